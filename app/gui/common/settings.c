#include "app/gui/common/settings.h"

#include "app/core/base/installation.h"

#include <glib/gi18n.h>

/* The build folder's goes first, and a copy that is installed outside the system's paths last. */
static GSettingsSchema *
find_schema (void)
{
  g_autofree char *built = sb_installation_find_folder ((const char *const[]){ "../../data", NULL },
                                                        "gschemas.compiled");
  g_autofree char *spare = sb_installation_find_folder (
      (const char *const[]){ "../share/servobench", NULL }, "gschemas.compiled");
  GSettingsSchemaSource *system = g_settings_schema_source_get_default ();
  GSettingsSchema *schema = built == NULL && system != NULL
                                ? g_settings_schema_source_lookup (system, SB_APP_ID, TRUE)
                                : NULL;
  GSettingsSchemaSource *own;

  if (schema != NULL || (built == NULL && spare == NULL))
    return schema;
  own = g_settings_schema_source_new_from_directory (built != NULL ? built : spare, NULL, FALSE,
                                                     NULL);
  if (own == NULL)
    return NULL;
  schema = g_settings_schema_source_lookup (own, SB_APP_ID, FALSE);
  g_settings_schema_source_unref (own);
  return schema;
}

GSettings *
sb_settings_get (void)
{
  static GSettings *settings;
  g_autoptr (GSettingsSchema) schema = settings == NULL ? find_schema () : NULL;

  if (schema != NULL)
    settings = g_settings_new_full (schema, NULL, NULL);
  return settings;
}

GSettings *
sb_settings_get_layout (void)
{
  static GSettings *layout;
  g_autoptr (GSettingsSchema) schema = NULL;

  if (layout != NULL)
    return layout;
  g_object_get (sb_settings_get (), "settings-schema", &schema, NULL);
  layout = g_settings_new_full (schema, NULL, NULL);
  g_settings_delay (layout);
  return layout;
}

static gboolean
is_chosen (const char *key, const char *choice)
{
  g_autofree char *value = g_settings_get_string (sb_settings_get (), key);

  return g_str_equal (value, choice);
}

SbPlotUnit
sb_settings_get_plot_unit (SbChannel channel)
{
  if (channel == SB_CHANNEL_SPEED && is_chosen ("speed-unit", "rpm"))
    return (SbPlotUnit){ _ ("rpm"), 60.0 / 360, 1 };
  if (channel == SB_CHANNEL_SPEED && is_chosen ("speed-unit", "radps"))
    return (SbPlotUnit){ "rad/s", G_PI / 180, 2 };
  if (channel == SB_CHANNEL_ANGLE && is_chosen ("angle-unit", "radians"))
    return (SbPlotUnit){ "rad", G_PI / 180, 2 };
  if (channel == SB_CHANNEL_ANGLE && is_chosen ("angle-unit", "turns"))
    return (SbPlotUnit){ _ ("turns"), 1.0 / 360, 3 };
  return (SbPlotUnit){ NULL, 1, 0 };
}
