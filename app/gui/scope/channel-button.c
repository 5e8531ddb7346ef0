#include "app/gui/scope/channel-button.h"

#include "app/core/service/connection.h"
#include "app/gui/common/settings.h"
#include "app/gui/common/util.h"
#include "app/gui/scope/lanes.h"

#define KEY "scope-channels"

/* By the names that the settings and the template give them. */
static const struct
{
  const char *name;
  guint channels;
} choices[] = {
  { "effort", SB_CHANNEL_BIT (SB_CHANNEL_EFFORT) },
  { "speed", SB_CHANNEL_BIT (SB_CHANNEL_SPEED) },
  { "angle", SB_CHANNEL_BIT (SB_CHANNEL_ANGLE) },
  { "temperature", SB_CHANNEL_BIT (SB_CHANNEL_TEMPERATURE) },
  { "voltage", SB_CHANNEL_BIT (SB_CHANNEL_VOLTAGE) },
  { "supply-current", SB_CHANNEL_BIT (SB_CHANNEL_SUPPLY_CURRENT) },
  { "phases", SB_PHASE_CHANNELS },
  { "error", SB_ERROR_CHANNELS },
};

struct _SbChannelButton
{
  AdwBin parent_instance;

  GtkCheckButton *checks[G_N_ELEMENTS (choices)];
  GtkWidget *separator;
  GtkWidget *limits;
  GtkWidget *envelope;
};

G_DEFINE_FINAL_TYPE (SbChannelButton, sb_channel_button, ADW_TYPE_BIN)

static guint changed_signal;

static void
on_toggled (SbChannelButton *self)
{
  const char *names[G_N_ELEMENTS (choices) + 1] = { NULL };

  for (guint i = 0, n = 0; i < G_N_ELEMENTS (choices); i++)
    if (gtk_check_button_get_active (self->checks[i]))
      names[n++] = choices[i].name;
  g_settings_set_strv (sb_settings_get_layout (), KEY, names);
  g_signal_emit (self, changed_signal, 0);
}

static void
sb_channel_button_class_init (SbChannelButtonClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  changed_signal = g_signal_new ("changed", SB_TYPE_CHANNEL_BUTTON, G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/scope/channel-button.ui");
  for (guint i = 0; i < G_N_ELEMENTS (choices); i++)
    gtk_widget_class_bind_template_child_full (widget_class, choices[i].name, FALSE, 0);
  gtk_widget_class_bind_template_child (widget_class, SbChannelButton, separator);
  gtk_widget_class_bind_template_child (widget_class, SbChannelButton, limits);
  gtk_widget_class_bind_template_child (widget_class, SbChannelButton, envelope);
}

static void
sb_channel_button_init (SbChannelButton *self)
{
  GSettings *layout = sb_settings_get_layout ();
  g_auto (GStrv) names = g_settings_get_strv (layout, KEY);

  gtk_widget_init_template (GTK_WIDGET (self));
  for (guint i = 0; i < G_N_ELEMENTS (choices); i++)
    {
      self->checks[i] = GTK_CHECK_BUTTON (gtk_widget_get_template_child (
          GTK_WIDGET (self), SB_TYPE_CHANNEL_BUTTON, choices[i].name));
      gtk_check_button_set_active (self->checks[i],
                                   g_strv_contains ((const char *const *) names, choices[i].name));
      g_signal_connect_swapped (self->checks[i], "toggled", G_CALLBACK (on_toggled), self);
    }
  g_settings_bind (layout, "scope-limits", self->limits, "active", G_SETTINGS_BIND_DEFAULT);
  g_settings_bind (layout, "scope-envelope", self->envelope, "active", G_SETTINGS_BIND_DEFAULT);
}

void
sb_channel_button_set_source (SbChannelButton *self, SbSource *source)
{
  gtk_widget_set_visible (self->separator, SB_IS_LIVE_SOURCE (source));
  gtk_widget_set_visible (self->limits, SB_IS_CONNECTION (source));
  gtk_widget_set_visible (self->envelope, SB_IS_LIVE_SOURCE (source));
}

guint
sb_channel_button_get_channels (SbChannelButton *self)
{
  guint channels = 0;

  for (guint i = 0; i < G_N_ELEMENTS (choices); i++)
    if (gtk_check_button_get_active (self->checks[i]))
      channels |= choices[i].channels;
  return channels;
}
