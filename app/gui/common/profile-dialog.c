#include "app/gui/common/profile-dialog.h"

#include "app/core/base/text.h"
#include "app/core/model/vitals.h"
#include "app/core/operations/check-unit.h"
#include "app/core/operations/mend-profile.h"
#include "app/core/service/connection.h"
#include "app/gui/common/util.h"

#include <glib/gi18n.h>

struct _SbProfileDialog
{
  AdwWindow parent_instance;

  SbLiveSource *source;
  SbMotorItem *item;
  SbMotor opened; /* as it was when the fields were filled */
  gboolean saving;
  char *failure; /* of the last try */

  AdwWindowTitle *heading;
  GtkLabel *identity;
  GtkWidget *fields;
  GtkWidget *unit_fields;
  GtkEditable *serial;
  AdwActionRow *claim_row;
  GtkDropDown *claim;
  GtkWidget *mend_buttons;
  GtkWidget *adopt_button;
  GtkLabel *rescaling;
  GtkEditable *name;
  AdwActionRow *series_row;
  GtkDropDown *series;
  AdwActionRow *ratio_row;
  GtkEditable *ratio;
  GtkButton *offer_button;
  AdwActionRow *encoder_row;
  GtkEditable *encoder;
  AdwActionRow *torque_row;
  GtkEditable *torque_constant;
  GtkLabel *problem;
  GtkWidget *save_button;
};

G_DEFINE_FINAL_TYPE (SbProfileDialog, sb_profile_dialog, ADW_TYPE_WINDOW)

/* The drop-down has “Not set”, and then the protocol's series. */
static void
offer_series (SbProfileDialog *self, const SbMotor *motor)
{
  const SbSeries *table = motor->dialect.protocol->series;
  g_autoptr (GtkStringList) labels = gtk_string_list_new ((const char *[]){ _ ("Not set"), NULL });
  guint selected = 0;

  for (guint i = 0; table != NULL && table[i].name != NULL; i++)
    {
      gtk_string_list_append (labels, table[i].label);
      if (&table[i] == motor->profile.series)
        selected = i + 1;
    }
  gtk_drop_down_set_model (self->series, G_LIST_MODEL (labels));
  gtk_drop_down_set_selected (self->series, selected);
  gtk_widget_set_visible (GTK_WIDGET (self->series_row), table != NULL);
}

static const SbSeries *
get_series (SbProfileDialog *self)
{
  guint selected = gtk_drop_down_get_selected (self->series);

  if (selected == 0 || selected == GTK_INVALID_LIST_POSITION)
    return NULL;
  return &self->opened.dialect.protocol->series[selected - 1];
}

/* Takes every field that is sound, marks the rest, and reports the first of those. */
static gboolean
read_profile (SbProfileDialog *self, SbProfile *profile, GError **error)
{
  const struct
  {
    const char *key;
    GtkEditable *entry;
  } fields[] = { { "name", self->name },
                 { "ratio", self->ratio },
                 { "encoder-bits", self->encoder },
                 { "torque-constant", self->torque_constant } };
  gboolean sound = TRUE;

  *profile = (SbProfile){ .series = get_series (self) };
  for (guint i = 0; i < G_N_ELEMENTS (fields); i++)
    {
      g_autofree char *text = g_strstrip (g_strdup (gtk_editable_get_text (fields[i].entry)));

      if (sb_profile_set (profile, fields[i].key, text, sound ? error : NULL))
        gtk_widget_remove_css_class (GTK_WIDGET (fields[i].entry), "error");
      else
        {
          gtk_widget_add_css_class (GTK_WIDGET (fields[i].entry), "error");
          sound = FALSE;
        }
    }
  return sound;
}

/* What has not been touched claims nothing. */
static gboolean
read_claim (SbProfileDialog *self, SbClaim *claim, GError **error)
{
  g_autofree char *label = g_strstrip (g_strdup (gtk_editable_get_text (self->serial)));

  /* The drop-down lists the claims in the order of their enumeration. */
  *claim = (SbClaim){ gtk_drop_down_get_selected (self->claim) };
  return *label == '\0' || g_str_equal (label, self->opened.unit.label) ||
         sb_claim_set_label (claim, label, error);
}

static char *
describe_series (const SbMotor *motor)
{
  const char *name = motor->identity.series != NULL ? motor->identity.series->label : NULL;
  gboolean chosen = motor->profile.series != NULL;

  if (name != NULL)
    return g_strdup_printf (_ ("The motor reports %s"), name);
  return g_strdup (
      chosen ? _ ("Sets the scale of the current")
             : _ ("The motor does not report it, so the scale of the current is assumed"));
}

static char *
describe_ratio (const SbMotor *motor)
{
  if (sb_motor_reports_output (motor))
    return g_strdup (_ ("This motor already reports angles and speeds at the output shaft"));
  if (motor->profile.ratio > 0)
    return g_strdup (_ ("Angles and speeds are shown at the output shaft"));
  return g_strdup (_ ("Such as 6:1. Without it, angles and speeds are shown at the rotor"));
}

static char *
describe_encoder (const SbMotor *motor)
{
  SbMotor untold = *motor;
  SbScales scales;

  untold.profile.encoder_bits = 0;
  untold.measured_encoder_bits = 0;
  scales = sb_motor_get_scales (&untold);

  if (!scales.encoder_assumed)
    return g_strdup_printf (_ ("%u bits, fixed by the protocol"), scales.encoder_bits);
  if (motor->measured_encoder_bits > 0)
    return g_strdup_printf (_ ("%u bits, measured as the motor turned"),
                            motor->measured_encoder_bits);
  if (motor->profile.encoder_bits > 0)
    return g_strdup (_ ("Not measured yet"));
  return g_strdup_printf (_ ("%u bits are assumed until the motor has turned"),
                          scales.encoder_bits);
}

static char *
describe_torque_constant (const SbMotor *motor)
{
  double output_nm_per_a = sb_motor_get_output_nm_per_a (motor);

  if (sb_motor_get_scales (motor).effort != SB_EFFORT_IQ)
    return g_strdup (_ ("Not used, because this motor does not report iq"));
  if (isnan (output_nm_per_a))
    return g_strdup (_ ("Before the gears. Lets the scope show torque"));
  return g_strdup_printf (_ ("Gives %.4g N·m/A at the output shaft"), output_nm_per_a);
}

static void
explain (AdwActionRow *row, char *(*describe) (const SbMotor *), const SbMotor *motor)
{
  g_autofree char *text = describe (motor);

  adw_action_row_set_subtitle (row, text);
}

/* Shows where each value would come from, were the dialog saved now. */
static void
update (SbProfileDialog *self)
{
  SbMotor motor = *sb_motor_item_get_motor (self->item);
  gboolean is_known = sb_motor_check_profile (&motor, NULL);
  g_autoptr (GError) error = NULL;
  g_autofree char *rescaling = NULL;
  SbClaim claim;
  gboolean sound = sb_motor_check_profile (&motor, &error) &&
                   read_profile (self, &motor.profile, &error) && read_claim (self, &claim, &error);

  rescaling =
      sound ? sb_motor_describe_rescaling (sb_motor_item_get_motor (self->item), &motor) : NULL;
  gtk_widget_set_sensitive (self->save_button, sound && !self->saving);
  sb_label_show_text (self->problem,
                      self->failure != NULL || error == NULL ? self->failure : error->message);
  sb_label_show_text (self->rescaling, rescaling);
  gtk_widget_set_visible (self->fields, is_known);
  gtk_widget_set_visible (self->unit_fields, is_known && SB_IS_CONNECTION (self->source));
  gtk_widget_set_visible (self->mend_buttons, !is_known && SB_IS_CONNECTION (self->source));
  gtk_widget_set_sensitive (self->mend_buttons, !self->saving);
  gtk_widget_set_visible (self->adopt_button, motor.offered_key[0] != '\0');
  explain (self->series_row, describe_series, &motor);
  explain (self->ratio_row, describe_ratio, &motor);
  explain (self->encoder_row, describe_encoder, &motor);
  explain (self->torque_row, describe_torque_constant, &motor);
  gtk_widget_set_visible (GTK_WIDGET (self->offer_button),
                          is_known && motor.identity.ratio > 0 &&
                              motor.identity.ratio != motor.profile.ratio);
}

static void
set_number (GtkEditable *entry, double value)
{
  g_autofree char *text = sb_format_number (value);

  gtk_editable_set_text (entry, value > 0 ? text : "");
}

static void
take_offer (SbProfileDialog *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->ratio));
  set_number (self->ratio, sb_motor_item_get_motor (self->item)->identity.ratio);
}

/* FALSE after a failure, which it shows, and if the dialog has been closed meanwhile. */
static gboolean
finish (SbProfileDialog *self, GObject *operation, GAsyncResult *result)
{
  g_autoptr (GError) error = NULL;

  if (!gtk_widget_get_realized (GTK_WIDGET (self)) ||
      sb_source_is_closed (SB_SOURCE (self->source)))
    return FALSE;
  if (sb_operation_run_finish (SB_OPERATION (operation), result, &error))
    return TRUE;
  self->saving = FALSE;
  g_free (self->failure);
  self->failure = g_strdup (error->message);
  update (self);
  return FALSE;
}

static void
on_stored (GObject *operation, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbProfileDialog) self = data;

  if (finish (self, operation, result))
    gtk_window_destroy (GTK_WINDOW (self));
}

static void
store (SbProfileDialog *self)
{
  const SbMotor *before = sb_motor_item_get_motor (self->item);
  SbMotor motor = *before;

  read_profile (self, &motor.profile, NULL);
  /* The name that the field was filled with may be another unit's by now. */
  if (g_str_equal (motor.profile.name, self->opened.profile.name))
    g_strlcpy (motor.profile.name, before->profile.name, sizeof motor.profile.name);
  sb_live_source_save_profile_async (self->source, before, &motor, SB_PART_PROFILE, on_stored,
                                     g_object_ref (self));
}

static void
show_identity (SbProfileDialog *self, const SbMotor *motor)
{
  g_autoptr (GString) text = g_string_new (NULL);
  SbVital lines[SB_MAX_VITALS];
  guint n_lines = sb_vitals_list_identity (motor, lines);

  for (guint i = 0; i < n_lines; i++)
    g_string_append_printf (text, "%s%s: %s", i > 0 ? "\n" : "", lines[i].label, lines[i].text);
  sb_label_show_text (self->identity, text->str);
}

static void
fill (SbProfileDialog *self)
{
  const SbMotor *motor = sb_motor_item_get_motor (self->item);
  g_autofree char *label = sb_motor_get_label (motor);
  /* Translators: a gear ratio. */
  g_autofree char *offer =
      g_strdup_printf (_ ("Use %g:1 from the Model Name"), motor->identity.ratio);

  self->opened = *motor;
  adw_window_title_set_subtitle (self->heading, label);
  show_identity (self, motor);
  gtk_button_set_label (self->offer_button, offer);
  offer_series (self, motor);
  gtk_editable_set_text (self->name, motor->profile.name);
  gtk_editable_set_text (self->serial, motor->unit.label);
  gtk_widget_set_visible (GTK_WIDGET (self->claim_row), !sb_motor_reports_serial (motor));
  adw_action_row_set_subtitle (self->claim_row,
                               motor->unit.is_replacement
                                   ? _ ("Recognised as a replacement")
                                   : _ ("Recognised by its encoder offset and gains"));
  set_number (self->ratio, motor->profile.ratio);
  set_number (self->encoder, motor->profile.encoder_bits);
  set_number (self->torque_constant, motor->profile.torque_constant);
  update (self);
}

static void
set_item (SbProfileDialog *self, SbMotorItem *item)
{
  if (g_set_object (&self->item, item))
    g_signal_connect_object (item, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
}

/* A check or a mending may have turned the motor into another unit. */
static void
on_identified (GObject *operation, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbProfileDialog) self = data;

  if (!finish (self, operation, result))
    return;
  set_item (self, sb_source_get_item (SB_SOURCE (self->source),
                                      sb_operation_get_handle (SB_OPERATION (operation))));
  self->saving = SB_IS_CHECK_UNIT_OPERATION (operation);
  (self->saving ? store : fill) (self);
}

/* Takes `operation`. */
static void
identify (SbProfileDialog *self, SbOperation *operation)
{
  sb_live_source_run_async (self->source, operation, on_identified, g_object_ref (self));
  g_object_unref (operation);
}

static void
mend (SbProfileDialog *self, GtkWidget *button)
{
  self->saving = TRUE;
  update (self);
  identify (self, sb_mend_profile_operation_new (sb_motor_item_get_motor (self->item)->handle,
                                                 button == self->adopt_button));
}

static void
save (SbProfileDialog *self)
{
  SbClaim claim;

  if (!gtk_widget_get_sensitive (self->save_button) || !read_claim (self, &claim, NULL))
    return;
  self->saving = TRUE;
  update (self);
  if (claim.kind != SB_CLAIM_NONE || claim.label[0] != '\0')
    identify (self,
              sb_check_unit_operation_new (sb_motor_item_get_motor (self->item)->handle, &claim));
  else
    store (self);
}

static void
sb_profile_dialog_finalize (GObject *object)
{
  SbProfileDialog *self = SB_PROFILE_DIALOG (object);

  g_free (self->failure);
  g_clear_object (&self->item);
  g_clear_object (&self->source);

  G_OBJECT_CLASS (sb_profile_dialog_parent_class)->finalize (object);
}

static void
on_changed (SbProfileDialog *self)
{
  g_clear_pointer (&self->failure, g_free);
  if (self->item != NULL)
    update (self);
}

static void
sb_profile_dialog_class_init (SbProfileDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_profile_dialog_finalize;

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/common/profile-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, heading);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, identity);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, fields);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, unit_fields);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, serial);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, claim_row);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, claim);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, mend_buttons);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, adopt_button);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, rescaling);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, name);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, series_row);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, series);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, ratio_row);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, ratio);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, offer_button);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, encoder_row);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, encoder);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, torque_row);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, torque_constant);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, problem);
  gtk_widget_class_bind_template_child (widget_class, SbProfileDialog, save_button);
  gtk_widget_class_bind_template_callback (widget_class, on_changed);
  gtk_widget_class_bind_template_callback (widget_class, take_offer);
  gtk_widget_class_bind_template_callback (widget_class, save);
  gtk_widget_class_bind_template_callback (widget_class, mend);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
sb_profile_dialog_init (SbProfileDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_drop_down_set_name (self->series, _ ("Series"));
  sb_drop_down_set_name (self->claim, _ ("Unit"));
}

void
sb_profile_dialog_show (GtkWindow *parent, SbLiveSource *source, SbMotorItem *item)
{
  SbProfileDialog *self = g_object_new (SB_TYPE_PROFILE_DIALOG, "transient-for", parent, NULL);

  self->source = g_object_ref (source);
  set_item (self, item);
  g_signal_connect_object (source, "closed", G_CALLBACK (gtk_window_destroy), self,
                           G_CONNECT_SWAPPED);
  fill (self);
  gtk_window_present (GTK_WINDOW (self));
  gtk_widget_grab_focus (GTK_WIDGET (self->name));
}
