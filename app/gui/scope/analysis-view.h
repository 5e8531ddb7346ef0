#pragma once

#include "app/core/service/source.h"
#include "widgets/scope.h"

G_BEGIN_DECLS

/* The spectrum or the X-Y plot of a scope's selection: what is between its cursors, or else in its
 * view. The setting scope-plot says which, or hides it. It is idle while it does not show. */
#define SB_TYPE_ANALYSIS_VIEW (sb_analysis_view_get_type ())
G_DECLARE_FINAL_TYPE (SbAnalysisView, sb_analysis_view, SB, ANALYSIS_VIEW, GtkBox)

/* Once, with a scope that lasts as long as the view. */
void sb_analysis_view_set_scope (SbAnalysisView *self, SbScope *scope);
/* Either may be NULL. */
void sb_analysis_view_set_motor (SbAnalysisView *self, SbSource *source, SbMotorItem *item);

G_END_DECLS
