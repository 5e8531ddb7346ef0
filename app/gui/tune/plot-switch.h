#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

typedef enum
{
  SB_PLOT_LIVE,
  SB_PLOT_RUNS,
} SbPlotKind;

/* Leads from one of Tune's two plots to the other. Each has one in its toolbar, which shows `own`
 * as chosen. */
GtkWidget *sb_plot_switch_new (SbPlotKind own);

G_END_DECLS
