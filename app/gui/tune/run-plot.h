#pragma once

#include "app/gui/common/run-log.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The ticked runs over each other, aligned at the step, with a lane for each loop and one for
 * their current; sweeps have a Bode plot. */
#define SB_TYPE_RUN_PLOT (sb_run_plot_get_type ())
G_DECLARE_FINAL_TYPE (SbRunPlot, sb_run_plot, SB, RUN_PLOT, GtkBox)

/* At the start of its toolbar; may be NULL. */
void sb_run_plot_set_prefix (SbRunPlot *self, GtkWidget *widget);
/* `log` may be NULL. */
void sb_run_plot_set_log (SbRunPlot *self, SbRunLog *log);

G_END_DECLS
