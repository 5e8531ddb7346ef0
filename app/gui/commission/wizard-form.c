#include "app/gui/commission/wizard-form.h"

#include "app/core/inventory/place.h"
#include "app/core/procedures/calibrate.h"
#include "app/core/procedures/encoder-check.h"
#include "app/core/procedures/readdress.h"
#include "app/core/procedures/zero.h"
#include "app/gui/common/fields.h"
#include "app/gui/common/remark.h"
#include "app/gui/common/util.h"

#include <glib/gi18n.h>
#include <math.h>

#define POWER_CYCLE_PATIENCE_US (5 * G_TIME_SPAN_MINUTE)

struct _SbWizardForm
{
  GtkBox parent_instance;

  SbConnection *connection; /* the window's */
  SbMotorItem *item;        /* the connection's */
  SbCommissionStep step;

  GtkWidget *address;
  AdwActionRow *id_row;
  GtkEditable *new_id;
  GtkDropDown *new_rate;
  GtkStringList *rate_names;
  GtkWidget *replace_row;
  GtkCheckButton *replace_profile;
  GtkWidget *encoder;
  GtkCheckButton *by_hand;
  GtkCheckButton *under_power;
  GtkWidget *zero;
  GtkCheckButton *zero_ram;
  GtkCheckButton *zero_rom;
  GtkCheckButton *zero_offset;
  GtkCheckButton *zero_restore;
  GtkEditable *offset;
  SbRemark *complaint;
};

G_DEFINE_FINAL_TYPE (SbWizardForm, sb_wizard_form, GTK_TYPE_BOX)

static guint activated_signal;

static GtkCheckButton *
get_zero_choice (SbWizardForm *self, SbZeroWay way)
{
  GtkCheckButton *const choices[SB_N_ZERO_WAYS] = { self->zero_ram, self->zero_rom,
                                                    self->zero_offset, self->zero_restore };

  return choices[way];
}

static void
offer (GtkCheckButton *choice, gboolean is_possible)
{
  gtk_widget_set_visible (gtk_widget_get_ancestor (GTK_WIDGET (choice), ADW_TYPE_ACTION_ROW),
                          is_possible);
}

static gboolean
read_id (SbWizardForm *self, guint *id)
{
  const SbMotor *motor = sb_motor_item_get_motor (self->item);
  double number;

  if (!sb_entry_read_number (self->new_id, &number, NULL) || number != round (number) ||
      !sb_id_range_has (motor->dialect.protocol->ids, number))
    return FALSE;
  *id = (guint) number;
  return TRUE;
}

/* Replacing a profile is offered only where there is that choice to make. */
static void
on_id_changed (SbWizardForm *self)
{
  g_autofree char *rival = NULL;
  guint id;

  if (self->item != NULL && read_id (self, &id))
    rival =
        sb_place_find_rival (sb_motor_item_get_motor (self->item),
                             sb_live_source_get_address (SB_LIVE_SOURCE (self->connection)), id);
  gtk_check_button_set_active (self->replace_profile, FALSE);
  gtk_widget_set_visible (self->replace_row, rival != NULL);
  sb_remark_show (self->complaint, SB_TONE_NEUTRAL, NULL);
}

static void
on_offset_changed (SbWizardForm *self)
{
  if (*gtk_editable_get_text (self->offset) != '\0')
    gtk_check_button_set_active (self->zero_offset, TRUE);
  gtk_widget_remove_css_class (GTK_WIDGET (self->offset), "error");
  sb_remark_show (self->complaint, SB_TONE_NEUTRAL, NULL);
}

static void
on_activate (SbWizardForm *self)
{
  g_signal_emit (self, activated_signal, 0);
}

static void
sb_wizard_form_class_init (SbWizardFormClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  activated_signal = g_signal_new ("activated", SB_TYPE_WIZARD_FORM, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 0);

  g_type_ensure (SB_TYPE_REMARK);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/commission/wizard-form.ui");
  gtk_widget_class_bind_template_child (widget_class, SbWizardForm, address);
  gtk_widget_class_bind_template_child (widget_class, SbWizardForm, id_row);
  gtk_widget_class_bind_template_child (widget_class, SbWizardForm, new_id);
  gtk_widget_class_bind_template_child (widget_class, SbWizardForm, new_rate);
  gtk_widget_class_bind_template_child (widget_class, SbWizardForm, rate_names);
  gtk_widget_class_bind_template_child (widget_class, SbWizardForm, replace_row);
  gtk_widget_class_bind_template_child (widget_class, SbWizardForm, replace_profile);
  gtk_widget_class_bind_template_child (widget_class, SbWizardForm, encoder);
  gtk_widget_class_bind_template_child (widget_class, SbWizardForm, by_hand);
  gtk_widget_class_bind_template_child (widget_class, SbWizardForm, under_power);
  gtk_widget_class_bind_template_child (widget_class, SbWizardForm, zero);
  gtk_widget_class_bind_template_child (widget_class, SbWizardForm, zero_ram);
  gtk_widget_class_bind_template_child (widget_class, SbWizardForm, zero_rom);
  gtk_widget_class_bind_template_child (widget_class, SbWizardForm, zero_offset);
  gtk_widget_class_bind_template_child (widget_class, SbWizardForm, zero_restore);
  gtk_widget_class_bind_template_child (widget_class, SbWizardForm, offset);
  gtk_widget_class_bind_template_child (widget_class, SbWizardForm, complaint);
  gtk_widget_class_bind_template_callback (widget_class, on_id_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_offset_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_activate);
}

static void
sb_wizard_form_init (SbWizardForm *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_drop_down_set_name (self->new_rate, _ ("New Bit Rate"));
}

static void
fill_address (SbWizardForm *self, const SbMotor *motor, const SbParameter *rate)
{
  const SbProtocol *protocol = motor->dialect.protocol;
  g_autofree char *range =
      g_strdup_printf (_ ("From %u to %u"), protocol->ids.min, protocol->ids.max);

  adw_action_row_set_subtitle (self->id_row,
                               motor->identity.has_id_switches ? _ ("Set by DIP switches") : range);
  gtk_widget_set_sensitive (GTK_WIDGET (self->new_id), !motor->identity.has_id_switches);
  sb_entry_set_number (self->new_id, motor->id);
  on_id_changed (self);
  gtk_string_list_splice (self->rate_names, 0,
                          g_list_model_get_n_items (G_LIST_MODEL (self->rate_names)),
                          (const char *const[]){ _ ("Unchanged"), NULL });
  for (guint i = 0; i <= (guint) rate->max; i++)
    gtk_string_list_take (self->rate_names,
                          sb_medium_format_bitrate (protocol->medium, rate->choices[i]));
}

void
sb_wizard_form_set_motor (SbWizardForm *self, SbConnection *connection, SbMotorItem *item)
{
  const SbMotor *motor = item != NULL ? sb_motor_item_get_motor (item) : NULL;

  self->connection = connection;
  self->item = item;
  if (motor == NULL)
    return;
  if (sb_motor_get_bitrate_parameter (motor) != NULL)
    fill_address (self, motor, sb_motor_get_bitrate_parameter (motor));
  offer (self->under_power, sb_motor_can_check_under_power (motor));
  gtk_check_button_set_active (self->by_hand, TRUE);
  for (SbZeroWay way = 0; way < SB_N_ZERO_WAYS; way++)
    offer (get_zero_choice (self, way), sb_motor_can_zero (motor, way));
  gtk_editable_set_text (self->offset, "");
  gtk_check_button_set_active (self->zero_rom, TRUE);
}

void
sb_wizard_form_set_step (SbWizardForm *self, SbCommissionStep step)
{
  gboolean has_address =
      step == SB_COMMISSION_ADDRESS && self->item != NULL &&
      sb_motor_get_bitrate_parameter (sb_motor_item_get_motor (self->item)) != NULL;

  if (step != self->step)
    sb_remark_show (self->complaint, SB_TONE_NEUTRAL, NULL);
  self->step = step;
  gtk_widget_set_visible (self->address, has_address);
  gtk_widget_set_visible (self->encoder, step == SB_COMMISSION_ENCODER);
  gtk_widget_set_visible (self->zero, step == SB_COMMISSION_ZERO);
  gtk_widget_set_visible (GTK_WIDGET (self), has_address || step == SB_COMMISSION_ENCODER ||
                                                 step == SB_COMMISSION_ZERO);
}

static SbWizard *
complain (SbWizardForm *self, GtkEditable *entry, const char *text)
{
  sb_remark_show (self->complaint, SB_TONE_FAILURE, text);
  gtk_widget_add_css_class (GTK_WIDGET (entry), "error");
  gtk_widget_grab_focus (GTK_WIDGET (entry));
  return NULL;
}

static SbWizard *
make_readdress_wizard (SbWizardForm *self, const SbMotor *motor)
{
  SbIdRange ids = motor->dialect.protocol->ids;
  guint choice = gtk_drop_down_get_selected (self->new_rate);
  SbReaddressOptions options = {
    .bitrate = choice > 0 ? sb_motor_get_bitrate_parameter (motor)->choices[choice - 1] : 0,
    .patience_us = POWER_CYCLE_PATIENCE_US,
    .replaces_profile = gtk_check_button_get_active (self->replace_profile),
  };
  g_autofree char *advice =
      g_strdup_printf (_ ("Enter a whole number from %u to %u as the ID."), ids.min, ids.max);

  if (!read_id (self, &options.id))
    return complain (self, self->new_id, advice);
  if (options.id == motor->id && choice == 0)
    return complain (self, self->new_id, _ ("Enter a new ID, or choose a new bit rate."));
  return sb_readdress_wizard_new (motor->handle, &options);
}

static SbWizard *
make_zero_wizard (SbWizardForm *self, const SbMotor *motor)
{
  SbZeroOptions options = { SB_ZERO_ROM, .seeks_mark = TRUE,
                            .patience_us = POWER_CYCLE_PATIENCE_US };

  for (SbZeroWay way = 0; way < SB_N_ZERO_WAYS; way++)
    if (gtk_check_button_get_active (get_zero_choice (self, way)))
      options.way = way;
  if (options.way == SB_ZERO_OFFSET && !sb_entry_read_number (self->offset, &options.offset, NULL))
    return complain (self, self->offset, _ ("Enter the offset in encoder counts."));
  return sb_zero_wizard_new (motor->handle, &options);
}

SbWizard *
sb_wizard_form_make_wizard (SbWizardForm *self)
{
  const SbMotor *motor = sb_motor_item_get_motor (self->item);

  sb_remark_show (self->complaint, SB_TONE_NEUTRAL, NULL);
  switch (self->step)
    {
    case SB_COMMISSION_ADDRESS:
      return make_readdress_wizard (self, motor);
    case SB_COMMISSION_CALIBRATION:
      return sb_calibrate_wizard_new (motor->handle);
    case SB_COMMISSION_ENCODER:
      return sb_encoder_wizard_new (motor->handle, gtk_check_button_get_active (self->under_power));
    case SB_COMMISSION_ZERO:
      return make_zero_wizard (self, motor);
    default:
      g_return_val_if_reached (NULL);
    }
}
