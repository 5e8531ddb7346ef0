#include "app/gui/shell/status-bar.h"

#include "app/gui/common/util.h"

#include <glib/gi18n.h>

struct _SbStatusBar
{
  AdwBin parent_instance;

  GtkLabel *samples;
  GtkLabel *round_trip;
  GtkLabel *errors;
};

G_DEFINE_FINAL_TYPE (SbStatusBar, sb_status_bar, ADW_TYPE_BIN)

static void
show_errors (SbStatusBar *self, const SbBusStats *stats)
{
  gulong n_errors = stats->timeouts + stats->stale + stats->garbled;
  g_autofree char *count =
      g_strdup_printf (ngettext ("%lu error", "%lu errors", n_errors), n_errors);
  /* Translators: the first is "3 errors". */
  g_autofree char *detailed =
      g_strdup_printf (_ ("%s: %lu unanswered, %lu late, %lu garbled"), count,
                       (gulong) stats->timeouts, (gulong) stats->stale, (gulong) stats->garbled);

  sb_label_show_text (self->errors, n_errors > 0 ? detailed : count);
}

void
sb_status_bar_update (SbStatusBar *self, SbLiveSource *source)
{
  g_autofree char *samples = NULL;
  g_autofree char *round_trip = NULL;
  SbBusStats stats;

  gtk_widget_set_visible (GTK_WIDGET (self), source != NULL);
  if (source == NULL)
    return;
  stats = sb_live_source_get_stats (source);
  samples = g_strdup_printf (_ ("%.0f samples/s"), sb_live_source_get_samples_per_s (source));
  if (stats.linked && stats.round_trip_us > 0)
    round_trip = g_strdup_printf (_ ("%.1f ms round trip"), stats.round_trip_us / 1000);

  sb_label_show_text (self->samples, samples);
  sb_label_show_text (self->round_trip, round_trip);
  show_errors (self, &stats);
}

static void
sb_status_bar_class_init (SbStatusBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_css_name (widget_class, "figures");
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/shell/status-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, SbStatusBar, samples);
  gtk_widget_class_bind_template_child (widget_class, SbStatusBar, round_trip);
  gtk_widget_class_bind_template_child (widget_class, SbStatusBar, errors);
}

static void
sb_status_bar_init (SbStatusBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
