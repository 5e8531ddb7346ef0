#include "app/gui/tune/plot-switch.h"

#include "app/gui/tune/choice-bar.h"

#include <glib/gi18n.h>

static void
on_chosen (SbChoiceBar *bar, gpointer data)
{
  SbPlotKind own = GPOINTER_TO_UINT (data);

  sb_choice_bar_set_choice (bar, own);
  gtk_widget_activate_action (
      GTK_WIDGET (bar), own == SB_PLOT_LIVE ? "workspace.show-runs" : "workspace.show-live", NULL);
}

GtkWidget *
sb_plot_switch_new (SbPlotKind own)
{
  SbChoiceBar *bar =
      g_object_new (SB_TYPE_CHOICE_BAR, "hexpand", FALSE, "valign", GTK_ALIGN_CENTER, NULL);

  sb_choice_bar_add (bar, C_ ("plot", "Scope"), _ ("Show the Motor’s Readings over Time"));
  sb_choice_bar_add (bar, C_ ("plot", "Runs"), _ ("Compare the Ticked Runs"));
  sb_choice_bar_set_choice (bar, own);
  g_signal_connect (bar, "chosen", G_CALLBACK (on_chosen), GUINT_TO_POINTER (own));
  return GTK_WIDGET (bar);
}
