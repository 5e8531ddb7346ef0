#include "app/gui/shell/status-bar.h"

#include "app/core/service/live-source.h"
#include "app/core/service/replay.h"
#include "app/gui/common/util.h"

#include <glib/gi18n.h>

struct _SbStatusBar
{
  AdwBin parent_instance;

  GtkLabel *samples;
  GtkLabel *round_trip;
  GtkLabel *errors;
  GtkLabel *replay;
  SbPaneButtons *pane_buttons;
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

static void
show_traffic (SbStatusBar *self, SbLiveSource *source)
{
  g_autofree char *samples = NULL;
  g_autofree char *round_trip = NULL;
  SbBusStats stats;

  stats = sb_live_source_get_stats (source);
  samples = g_strdup_printf (_ ("%.0f samples/s"), sb_live_source_get_samples_per_s (source));
  if (stats.linked && stats.round_trip_us > 0)
    round_trip = g_strdup_printf (_ ("%.1f ms round trip"), stats.round_trip_us / 1000);

  sb_label_show_text (self->samples, samples);
  sb_label_show_text (self->round_trip, round_trip);
  show_errors (self, &stats);
}

static char *
describe_replay (SbReplay *replay)
{
  const SbSession *session = sb_replay_get_session (replay);
  g_autofree char *file = g_filename_display_basename (session->path);

  return g_strdup_printf (session->timed ? _ ("Replay of %s. No bus is connected.")
                                         : _ ("Replay of %s, which has no times, by sample number. "
                                              "No bus is connected."),
                          session->name != NULL ? session->name : file);
}

void
sb_status_bar_update (SbStatusBar *self, SbSource *source)
{
  g_autofree char *replay = SB_IS_REPLAY (source) ? describe_replay (SB_REPLAY (source)) : NULL;

  gtk_widget_set_visible (GTK_WIDGET (self), source != NULL);
  sb_label_show_text (self->replay, replay);
  if (SB_IS_LIVE_SOURCE (source))
    show_traffic (self, SB_LIVE_SOURCE (source));
  else
    {
      sb_label_show_text (self->samples, NULL);
      sb_label_show_text (self->round_trip, NULL);
      sb_label_show_text (self->errors, NULL);
    }
}

SbPaneButtons *
sb_status_bar_get_pane_buttons (SbStatusBar *self)
{
  return self->pane_buttons;
}

static void
sb_status_bar_class_init (SbStatusBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (SB_TYPE_PANE_BUTTONS);

  gtk_widget_class_set_css_name (widget_class, "figures");
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/shell/status-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, SbStatusBar, samples);
  gtk_widget_class_bind_template_child (widget_class, SbStatusBar, round_trip);
  gtk_widget_class_bind_template_child (widget_class, SbStatusBar, errors);
  gtk_widget_class_bind_template_child (widget_class, SbStatusBar, replay);
  gtk_widget_class_bind_template_child (widget_class, SbStatusBar, pane_buttons);
}

static void
sb_status_bar_init (SbStatusBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
