#include "app/gui/sessions/replay-page.h"

#include "app/core/service/replay.h"
#include "app/gui/common/fact-grid.h"
#include "app/gui/common/gain-grid.h"
#include "app/gui/common/page.h"
#include "app/gui/common/util.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

struct _SbReplayPage
{
  AdwBin parent_instance;

  SbReplay *replay;  /* the window's */
  SbMotorItem *item; /* the replay's */
  gint64 shown_us;   /* of the parameters */
  GArray *shown;     /* SbStanding; or NULL */

  GtkLabel *motor;
  GtkLabel *caption;
  SbGainGrid *gains;
  GtkWidget *unsaved;
  GtkLabel *note;
  GtkWidget *others_heading;
  GtkListBox *others;
  SbFactGrid *facts;
};

static void sb_replay_page_iface_init (SbPageInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (SbReplayPage,
                               sb_replay_page,
                               ADW_TYPE_BIN,
                               G_IMPLEMENT_INTERFACE (SB_TYPE_PAGE, sb_replay_page_iface_init))

/* One parameter, as its cell or its row puts it. */
typedef struct
{
  const SbParameter *parameter;
  char *value;
  char *name;  /* for screen readers */
  char *state; /* sentences */
  gboolean is_unsaved;
  gboolean is_known;
  gboolean is_presumed;
} Words;

static Words
describe (const SbStanding *const pair[SB_N_STORES], const SbMotor *motor)
{
  const SbStanding *ram = pair[SB_STORE_RAM];
  const SbStanding *rom = pair[SB_STORE_ROM];
  Words words = { (ram != NULL ? ram : rom)->parameter };
  const SbStanding *home = words.parameter->registers[SB_STORE_RAM].block != 0 ? ram : rom;
  g_autofree char *stored =
      rom != NULL && !isnan (rom->value) ? sb_standing_format (rom, motor, rom->value) : NULL;
  g_autoptr (GString) state = g_string_new (NULL);

  words.value =
      home != NULL ? sb_standing_format (home, motor, home->value) : g_strdup (_ ("unknown"));
  words.name = g_strdup_printf (_ ("%s in %s: %s"), sb_parameter_get_label (words.parameter),
                                home != NULL && home == rom ? _ ("ROM") : _ ("RAM"), words.value);
  words.is_known = home != NULL && !isnan (home->value);
  words.is_presumed = home != NULL && home->is_presumed && !isnan (home->value);
  if (home == ram && ram != NULL && !isnan (ram->value))
    words.is_unsaved =
        stored != NULL ? !g_str_equal (stored, words.value) &&
                             (rom->write == NULL || (ram->write != NULL && ram->write > rom->write))
                       : ram->write != NULL && islessgreater (ram->before, ram->value);
  if (words.is_presumed)
    g_string_append_printf (state, "%s ", _ ("As last written, not read back."));
  if (stored != NULL && home != rom)
    {
      g_autofree char *written = g_strdup_printf (_ ("%s (last written)"), stored);

      g_string_append_printf (state, _ ("In ROM: %s."), rom->is_presumed ? written : stored);
    }
  words.state = g_strdup (g_strchomp (state->str));
  return words;
}

static GtkWidget *
make_value (const Words *words)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 4);
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", words->is_known ? words->value : "—",
                                   "xalign", 1.0, "hexpand", TRUE, NULL);
  g_autofree char *tooltip = g_strjoin ("\n", words->name, words->state, NULL);

  if (words->is_unsaved)
    gtk_box_append (GTK_BOX (box),
                    g_object_new (GTK_TYPE_IMAGE, "icon-name", "sb-unsaved-symbolic", "pixel-size",
                                  12, "css-classes", (const char *[]){ "warning", NULL }, NULL));
  gtk_box_append (GTK_BOX (box), label);
  gtk_widget_add_css_class (label, "numeric");
  sb_accessible_set_name (label, words->name);
  sb_widget_explain (box, g_strchomp (tooltip));
  return box;
}

static void
add_parameter (SbReplayPage *self, const Words *words)
{
  GtkWidget *value = make_value (words);
  g_autofree char *subtitle = g_markup_escape_text (words->state, -1);
  GtkWidget *row;

  if (sb_parameter_is_gain (words->parameter))
    {
      gtk_widget_add_css_class (value, "replay-gain");
      g_object_set (gtk_widget_get_last_child (value), "ellipsize", PANGO_ELLIPSIZE_END,
                    "max-width-chars", 1, NULL);
      sb_gain_grid_add (self->gains, words->parameter, value);
      return;
    }
  row = g_object_new (ADW_TYPE_ACTION_ROW, "title", sb_parameter_get_label (words->parameter),
                      "subtitle", subtitle, NULL);
  gtk_widget_set_hexpand (value, FALSE);
  adw_action_row_add_suffix (ADW_ACTION_ROW (row), value);
  gtk_list_box_append (self->others, row);
}

static void
show_parameters (SbReplayPage *self, const SbMotor *motor)
{
  g_autoptr (GString) unsaved = g_string_new (NULL);
  g_autofree char *note = NULL;
  gboolean has_presumed = FALSE;
  gboolean has_others;

  sb_gain_grid_clear (self->gains);
  sb_list_box_clear (self->others);
  for (guint next = 0; next < self->shown->len;)
    {
      const SbStanding *pair[SB_N_STORES];
      Words words;

      next = sb_standings_take_pair (self->shown, next, pair);
      words = describe (pair, motor);
      add_parameter (self, &words);
      has_presumed |= words.is_presumed;
      if (words.is_unsaved)
        g_string_append_printf (unsaved, "%s%s", unsaved->len > 0 ? ", " : "",
                                sb_parameter_get_label (words.parameter));
      g_free (words.value);
      g_free (words.name);
      g_free (words.state);
    }
  note = unsaved->len > 0 ? g_strdup_printf (_ ("Not in ROM: %s"), unsaved->str) : NULL;
  sb_label_show_text (self->note, note);
  gtk_widget_set_visible (self->unsaved, note != NULL);
  sb_label_show_text (
      self->caption,
      motor == NULL ? _ ("Select a motor to see its gains and limits.")
      : self->shown->len == 0
          ? _ ("No parameter had been read or written by this time. Move the playhead further on.")
      : has_presumed ? _ ("The values at the playhead. Some are as last written, not read back.")
                     : _ ("The values at the playhead."));
  has_others = gtk_list_box_get_row_at_index (self->others, 0) != NULL;
  gtk_widget_set_visible (self->others_heading, has_others);
  gtk_widget_set_visible (GTK_WIDGET (self->others), has_others);
}

static gboolean
are_alike (const GArray *standings, const GArray *others)
{
  if (others == NULL || standings->len != others->len)
    return FALSE;
  for (guint i = 0; i < standings->len; i++)
    {
      const SbStanding *a = &g_array_index (standings, SbStanding, i);
      const SbStanding *b = &g_array_index (others, SbStanding, i);

      if (a->parameter != b->parameter || a->store != b->store || a->write != b->write ||
          a->is_presumed != b->is_presumed ||
          (a->value != b->value && !(isnan (a->value) && isnan (b->value))))
        return FALSE;
    }
  return TRUE;
}

static void
update (SbReplayPage *self)
{
  const SbMotor *motor = self->item != NULL ? sb_motor_item_get_motor (self->item) : NULL;
  g_autoptr (GArray) standings = NULL;
  g_autofree char *label = NULL;

  if (self->replay == NULL || !gtk_widget_get_mapped (GTK_WIDGET (self)) ||
      self->shown_us == sb_replay_get_playhead_us (self->replay))
    return;
  self->shown_us = sb_replay_get_playhead_us (self->replay);
  standings = motor != NULL ? sb_timeline_list_standings (sb_replay_get_timeline (self->replay),
                                                          motor, self->shown_us)
                            : g_array_new (FALSE, FALSE, sizeof (SbStanding));
  if (are_alike (standings, self->shown))
    return;
  g_clear_pointer (&self->shown, g_array_unref);
  self->shown = g_steal_pointer (&standings);
  label = motor != NULL ? sb_motor_get_label (motor) : NULL;
  sb_label_show_text (self->motor, label);
  show_parameters (self, motor);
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
  g_clear_pointer (&self->shown, g_array_unref);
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
sb_replay_page_finalize (GObject *object)
{
  g_clear_pointer (&SB_REPLAY_PAGE (object)->shown, g_array_unref);
  G_OBJECT_CLASS (sb_replay_page_parent_class)->finalize (object);
}

static void
sb_replay_page_class_init (SbReplayPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_replay_page_finalize;
  sb_load_style (SB_RESOURCE_PATH "/sessions/replay-page.css");
  g_type_ensure (SB_TYPE_FACT_GRID);
  g_type_ensure (SB_TYPE_GAIN_GRID);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/sessions/replay-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SbReplayPage, motor);
  gtk_widget_class_bind_template_child (widget_class, SbReplayPage, caption);
  gtk_widget_class_bind_template_child (widget_class, SbReplayPage, gains);
  gtk_widget_class_bind_template_child (widget_class, SbReplayPage, unsaved);
  gtk_widget_class_bind_template_child (widget_class, SbReplayPage, note);
  gtk_widget_class_bind_template_child (widget_class, SbReplayPage, others_heading);
  gtk_widget_class_bind_template_child (widget_class, SbReplayPage, others);
  gtk_widget_class_bind_template_child (widget_class, SbReplayPage, facts);
}

static void
sb_replay_page_init (SbReplayPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect (self, "map", G_CALLBACK (update), NULL);
}
