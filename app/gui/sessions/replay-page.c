#include "app/gui/sessions/replay-page.h"

#include "app/core/service/replay.h"
#include "app/gui/common/fact-grid.h"
#include "app/gui/common/page.h"
#include "app/gui/common/util.h"

#include <glib/gi18n.h>

struct _SbReplayPage
{
  AdwBin parent_instance;

  SbReplay *replay;  /* the window's */
  SbMotorItem *item; /* the replay's */
  gint64 shown_us;   /* of the parameters */

  GtkWidget *heading;
  SbFactGrid *parameters;
  GtkLabel *legend;
  SbFactGrid *facts;
};

static void sb_replay_page_iface_init (SbPageInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (SbReplayPage,
                               sb_replay_page,
                               ADW_TYPE_BIN,
                               G_IMPLEMENT_INTERFACE (SB_TYPE_PAGE, sb_replay_page_iface_init))

static char *
format_standing (const SbStanding *standing, const SbMotor *motor)
{
  g_autofree char *text =
      standing != NULL ? sb_standing_format (standing, motor, standing->value) : g_strdup ("–");

  return g_strconcat (text, standing != NULL && standing->is_presumed ? " *" : "", NULL);
}

static void
show_parameters (SbReplayPage *self, const GArray *standings)
{
  gboolean has_presumed = FALSE;
  int row = 0;

  if (standings->len > 0)
    sb_fact_grid_set_row (self->parameters, row++, (const char *const[]){ "", "RAM", "ROM", NULL });
  for (guint next = 0; next < standings->len;)
    {
      const SbStanding *pair[SB_N_STORES];
      g_autofree char *ram = NULL;
      g_autofree char *rom = NULL;

      next = sb_standings_take_pair (standings, next, pair);
      ram = format_standing (pair[SB_STORE_RAM], sb_motor_item_get_motor (self->item));
      rom = format_standing (pair[SB_STORE_ROM], sb_motor_item_get_motor (self->item));
      has_presumed |= g_str_has_suffix (ram, "*") || g_str_has_suffix (rom, "*");
      sb_fact_grid_set_row (
          self->parameters, row++,
          (const char *const[]){ pair[pair[SB_STORE_RAM] == NULL]->parameter->info->name, ram, rom,
                                 NULL });
    }
  sb_fact_grid_truncate (self->parameters, row);
  sb_label_show_text (self->legend, self->item == NULL ? NULL
                                    : row == 0     ? _ ("None had been read or written by then.")
                                    : has_presumed ? _ ("*: as last written, not read back.")
                                                   : NULL);
}

static void
update (SbReplayPage *self)
{
  SbReplay *replay = self->replay;
  g_autoptr (GArray) standings = NULL;

  if (self->shown_us == sb_replay_get_playhead_us (replay))
    return;
  self->shown_us = sb_replay_get_playhead_us (replay);
  standings = self->item != NULL ? sb_timeline_list_standings (sb_replay_get_timeline (replay),
                                                               sb_motor_item_get_motor (self->item),
                                                               self->shown_us)
                                 : g_array_new (FALSE, FALSE, sizeof (SbStanding));
  gtk_widget_set_visible (self->heading, self->item != NULL);
  show_parameters (self, standings);
}

static void
show_facts (SbReplayPage *self, const SbSession *session)
{
  g_autoptr (GDateTime) start =
      session->started_unix_us != 0
          ? g_date_time_new_from_unix_local (session->started_unix_us / G_USEC_PER_SEC)
          : NULL;
  g_autofree char *started = sb_format_date (start);
  g_autofree char *file = g_filename_display_name (session->path);
  g_autofree char *samples = g_strdup_printf ("%" G_GINT64_FORMAT, session->n_samples);
  g_autofree char *frames = g_strdup_printf ("%" G_GINT64_FORMAT, session->n_frames);
  g_autofree char *dropped = sb_session_describe_loss (session);
  const char *const rows[][3] = {
    { _ ("Name"), session->name }, { _ ("Notes"), session->annotation },
    { _ ("Bus"), session->bus },   { _ ("Started"), started },
    { _ ("Samples"), samples },    { _ ("Frames"), frames },
    { _ ("Dropped"), dropped },    { _ ("File"), file }
  };
  int row = 0;

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++)
    if (rows[i][1] != NULL)
      sb_fact_grid_set_row (self->facts, row++, rows[i]);
  sb_fact_grid_truncate (self->facts, row);
}

static void
sb_replay_page_set_motor (SbPage *page, SbSource *source, SbMotorItem *item)
{
  SbReplayPage *self = SB_REPLAY_PAGE (page);
  SbReplay *replay = SB_REPLAY (source);
  gboolean is_new = replay != self->replay;

  self->replay = replay;
  self->item = item;
  self->shown_us = -1;
  if (replay == NULL)
    return;
  if (is_new)
    {
      g_signal_connect_object (replay, "tick", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
      show_facts (self, sb_replay_get_session (replay));
    }
  update (self);
}

static void
sb_replay_page_iface_init (SbPageInterface *iface)
{
  iface->source_type = SB_TYPE_REPLAY;
  iface->set_motor = sb_replay_page_set_motor;
}

static void
sb_replay_page_class_init (SbReplayPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (SB_TYPE_FACT_GRID);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/sessions/replay-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SbReplayPage, heading);
  gtk_widget_class_bind_template_child (widget_class, SbReplayPage, parameters);
  gtk_widget_class_bind_template_child (widget_class, SbReplayPage, legend);
  gtk_widget_class_bind_template_child (widget_class, SbReplayPage, facts);
}

static void
sb_replay_page_init (SbReplayPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
