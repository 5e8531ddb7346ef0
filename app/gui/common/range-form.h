#pragma once

#include "widgets/scope.h"

G_BEGIN_DECLS

/* A popover that fixes the range of one lane, or makes it automatic again. */
#define SB_TYPE_RANGE_FORM (sb_range_form_get_type ())
G_DECLARE_FINAL_TYPE (SbRangeForm, sb_range_form, SB, RANGE_FORM, GtkPopover)

/* `at` is in the scope's coordinates. The form must have a parent in the same window. */
void sb_range_form_ask (SbRangeForm *self, SbScope *scope, guint lane, const GdkRectangle *at);

G_END_DECLS
