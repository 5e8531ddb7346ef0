#include "app/gui/scope/channel-choice.h"

#include "app/gui/common/settings.h"
#include "app/gui/common/util.h"
#include "app/gui/common/waveforms.h"

#include <glib/gi18n.h>

static const struct
{
  const char *setting;
  guint track;
} choices[] = {
  { "effort", SB_CHANNEL_EFFORT },         { "speed", SB_CHANNEL_SPEED },
  { "angle", SB_CHANNEL_ANGLE },           { "speed-error", SB_TRACK_SPEED_ERROR },
  { "angle-error", SB_TRACK_ANGLE_ERROR }, { "temperature", SB_CHANNEL_TEMPERATURE },
  { "voltage", SB_CHANNEL_VOLTAGE },       { "supply-current", SB_CHANNEL_SUPPLY_CURRENT },
  { "phase-a", SB_CHANNEL_PHASE_A },       { "phase-b", SB_CHANNEL_PHASE_B },
  { "phase-c", SB_CHANNEL_PHASE_C },
};

struct _SbChannelChoice
{
  GtkBox parent_instance;

  const char *key;
  const char *settings[G_N_ELEMENTS (choices)]; /* of those on offer */
  gboolean is_updating;

  GtkLabel *label;
  GtkDropDown *drop_down;
  GtkStringList *names;
};

G_DEFINE_FINAL_TYPE (SbChannelChoice, sb_channel_choice, GTK_TYPE_BOX)

static guint changed_signal;

static gboolean
describe (SbMotorItem *item, guint track, SbChosenChannel *chosen)
{
  chosen->track = track;
  if (sb_waveforms_get_track (sb_waveforms_get (item), track) == NULL ||
      !sb_quantity_init (&chosen->quantity, sb_motor_item_get_motor (item),
                         sb_track_get_channel (track)))
    return FALSE;
  if (track == SB_TRACK_SPEED_ERROR || track == SB_TRACK_ANGLE_ERROR)
    sb_quantity_make_error (&chosen->quantity, sb_track_get_channel (track));
  return TRUE;
}

static void
on_selected (SbChannelChoice *self)
{
  const guint selected = gtk_drop_down_get_selected (self->drop_down);

  if (self->is_updating || selected == GTK_INVALID_LIST_POSITION)
    return;
  g_settings_set_string (sb_settings_get_layout (), self->key, self->settings[selected]);
  g_signal_emit (self, changed_signal, 0);
}

static void
sb_channel_choice_class_init (SbChannelChoiceClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  changed_signal = g_signal_new ("changed", SB_TYPE_CHANNEL_CHOICE, G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/scope/channel-choice.ui");
  gtk_widget_class_bind_template_child (widget_class, SbChannelChoice, label);
  gtk_widget_class_bind_template_child (widget_class, SbChannelChoice, drop_down);
  gtk_widget_class_bind_template_child (widget_class, SbChannelChoice, names);
  gtk_widget_class_bind_template_callback (widget_class, on_selected);
}

static void
sb_channel_choice_init (SbChannelChoice *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
sb_channel_choice_set_up (SbChannelChoice *self,
                          const char *key,
                          const char *label,
                          const char *name)
{
  self->key = key;
  gtk_label_set_text (self->label, label);
  sb_drop_down_set_name (self->drop_down, name);
}

/* Leaves alone what stays, since the list may be open. */
static void
offer (SbChannelChoice *self, const char *const *labels)
{
  const guint n_before = g_list_model_get_n_items (G_LIST_MODEL (self->names));
  guint same = 0;

  while (same < n_before &&
         g_strcmp0 (labels[same], gtk_string_list_get_string (self->names, same)) == 0)
    same++;
  if (same < n_before || labels[same] != NULL)
    gtk_string_list_splice (self->names, same, n_before - same, labels + same);
}

SbChosenChannel
sb_channel_choice_update (SbChannelChoice *self, SbMotorItem *item)
{
  g_autofree char *wanted = g_settings_get_string (sb_settings_get_layout (), self->key);
  const char *labels[G_N_ELEMENTS (choices) + 1] = { NULL };
  SbChosenChannel channels[G_N_ELEMENTS (choices)];
  guint n_channels = 0;
  guint selected = 0;

  /* Every motor has an angle, so there is at least one. */
  for (gsize i = 0; i < G_N_ELEMENTS (choices); i++)
    if (describe (item, choices[i].track, &channels[n_channels]))
      {
        if (g_str_equal (wanted, choices[i].setting))
          selected = n_channels;
        self->settings[n_channels] = choices[i].setting;
        labels[n_channels] = channels[n_channels].quantity.label;
        n_channels++;
      }
  self->is_updating = TRUE;
  offer (self, labels);
  gtk_drop_down_set_selected (self->drop_down, selected);
  self->is_updating = FALSE;
  return channels[selected];
}
