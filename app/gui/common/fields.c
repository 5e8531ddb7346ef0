#include "app/gui/common/fields.h"

#include "app/core/base/text.h"
#include "app/gui/common/util.h"

#include <math.h>

#define MEMBER_KEY "sb-member"

gboolean
sb_entry_read_number (GtkEditable *entry, double *value, GError **error)
{
  g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (entry)));
  gboolean sound = sb_parse_number (text, value, error);

  sb_widget_set_css_class (GTK_WIDGET (entry), "error", !sound);
  return sound;
}

void
sb_entry_set_number (GtkEditable *entry, double value)
{
  g_autofree char *text = isnan (value) ? g_strdup ("") : sb_format_number (value);

  if (!g_str_equal (gtk_editable_get_text (entry), text))
    gtk_editable_set_text (entry, text);
}

double
sb_motor_share_speed_dps (const SbMotor *motor, double share)
{
  /* A wider envelope is no wish for a faster start. */
  double rotor_dps =
      fmin (motor->envelope.bounds[SB_BOUND_SPEED], motor->envelope.defaults[SB_BOUND_SPEED]);

  return MAX (round (rotor_dps * share / sb_motor_get_ratio (motor) * 10), 1) / 10;
}

void
sb_drop_down_offer (GtkDropDown *drop_down,
                    guint offered,
                    const char *(*get_label) (guint),
                    guint chosen)
{
  g_autoptr (GListStore) store = g_list_store_new (GTK_TYPE_STRING_OBJECT);
  guint position = 0;

  for (guint member = 0; offered >> member != 0; member++)
    if (offered & (1U << member))
      {
        g_autoptr (GtkStringObject) item = gtk_string_object_new (get_label (member));

        if (member == chosen)
          position = g_list_model_get_n_items (G_LIST_MODEL (store));
        g_object_set_data (G_OBJECT (item), MEMBER_KEY, GUINT_TO_POINTER (member));
        g_list_store_append (store, item);
      }
  gtk_drop_down_set_model (drop_down, G_LIST_MODEL (store));
  gtk_drop_down_set_selected (drop_down, position);
}

guint
sb_drop_down_get_member (GtkDropDown *drop_down)
{
  GObject *item = gtk_drop_down_get_selected_item (drop_down);

  return item != NULL ? GPOINTER_TO_UINT (g_object_get_data (item, MEMBER_KEY)) : 0;
}
