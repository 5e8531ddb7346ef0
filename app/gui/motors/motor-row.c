#include "app/gui/motors/motor-row.h"

#include "app/core/safety/travel.h"
#include "app/gui/common/util.h"
#include "app/gui/common/waveforms.h"
#include "proto/fault.h"
#include "widgets/palette.h"
#include "widgets/scope.h"

#include <glib/gi18n.h>
#include <math.h>

struct _SbMotorRow
{
  GtkListBoxRow parent_instance;

  SbSource *source;
  SbMotorItem *item;

  GtkDrawingArea *swatch;
  GtkLabel *title;
  GtkLabel *temperature;
  GtkLabel *model;
  GtkWidget *simulated;
  GtkWidget *armed;
  GtkLabel *condition;
  GtkLabel *faults;
  GtkCheckButton *overlay;
};

G_DEFINE_FINAL_TYPE (SbMotorRow, sb_motor_row, GTK_TYPE_LIST_BOX_ROW)

static void
draw_swatch (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  SbMotorRow *self = data;
  GdkRGBA color;

  sb_scope_get_style_color (sb_waveforms_get_style (sb_waveforms_get (self->item)),
                            adw_style_manager_get_dark (adw_style_manager_get_default ()), &color);
  gdk_cairo_set_source_rgba (cr, &color);
  sb_palette_add_mark (cr, sb_waveforms_get_style (sb_waveforms_get (self->item)), width / 2.0,
                       height / 2.0, MIN (width, height) / 2.4);
  cairo_fill (cr);
}

static const char *
describe_condition (const SbMotor *motor)
{
  if (motor->device.state == SB_DEVICE_ALARM)
    return _ ("Stop not confirmed: cut its power");
  if (motor->device.state == SB_DEVICE_STOPPING)
    return _ ("Stopping…");

  if (motor->device.calibrating)
    return _ ("Calibrating…");
  switch (motor->presence)
    {
    case SB_PRESENCE_SILENT:
      return _ ("Silent: check its power and wiring");
    case SB_PRESENCE_SHARED:
      return _ ("Two motors have this ID");
    case SB_PRESENCE_FOREIGN:
      return _ ("Another device has taken its ID: scan again");
    default:
      break;
    }
  if (!sb_motor_check_profile (motor, NULL))
    return _ ("Profile unknown: open it to mend that");
  if (motor->unit.is_doubtful)
    return _ ("Not recognised: scan again");
  return sb_motor_lacks_position (motor) ? _ ("Position unknown") : NULL;
}

static void
update_temperature (SbMotorRow *self)
{
  double temperature_c =
      sb_waveforms_get_present (self->source, self->item).values[SB_CHANNEL_TEMPERATURE];
  g_autofree char *text = NULL;

  if (!isnan (temperature_c))
    text = g_strdup_printf (_ ("%.0f °C"), temperature_c);
  sb_label_show_text (self->temperature, text);
}

static void
update (SbMotorRow *self)
{
  const SbMotor *motor = sb_motor_item_get_motor (self->item);
  const char *protocol = motor->dialect.protocol->name;
  g_autofree char *label = sb_motor_get_label (motor);
  g_autofree char *named = g_strdup_printf ("%u  %s", motor->id, motor->profile.name);
  g_autofree char *faults = sb_faults_to_text (motor->faults);
  g_autofree char *fault_line = g_strdup_printf (_ ("Fault: %s"), faults);
  g_autofree char *overlay = g_strdup_printf (_ ("Overlay %s"), label);
  g_autofree char *details =
      g_strdup_printf ("%s\n%s %s", label, protocol, sb_motor_get_serial (motor));

  sb_label_show_text (self->title, motor->profile.name[0] != '\0' ? named : label);
  sb_label_show_text (self->model,
                      motor->identity.model[0] != '\0' ? motor->identity.model : protocol);
  sb_label_show_text (self->condition, describe_condition (motor));
  sb_label_show_text (self->faults, motor->faults != 0 ? fault_line : NULL);
  gtk_widget_set_visible (self->simulated, motor->simulated);
  gtk_widget_set_visible (self->armed, motor->device.armed);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self), g_strchomp (details));
  sb_accessible_set_name (self, label);
  sb_accessible_set_name (self->overlay, overlay);
  update_temperature (self);
}

static void
sb_motor_row_finalize (GObject *object)
{
  g_clear_object (&SB_MOTOR_ROW (object)->source);
  g_clear_object (&SB_MOTOR_ROW (object)->item);

  G_OBJECT_CLASS (sb_motor_row_parent_class)->finalize (object);
}

static void
sb_motor_row_class_init (SbMotorRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_motor_row_finalize;

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/motors/motor-row.ui");
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, swatch);
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, title);
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, temperature);
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, model);
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, simulated);
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, armed);
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, condition);
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, faults);
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, overlay);
}

static void
sb_motor_row_init (SbMotorRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (self->swatch, draw_swatch, self, NULL);
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark",
                           G_CALLBACK (gtk_widget_queue_draw), self->swatch, G_CONNECT_SWAPPED);
}

GtkWidget *
sb_motor_row_new (SbSource *source, SbMotorItem *item)
{
  SbMotorRow *self = g_object_new (SB_TYPE_MOTOR_ROW, NULL);

  self->source = g_object_ref (source);
  self->item = g_object_ref (item);
  g_object_bind_property (sb_waveforms_get (item), "overlaid", self->overlay, "active",
                          G_BINDING_SYNC_CREATE | G_BINDING_BIDIRECTIONAL);
  g_signal_connect_object (item, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (source, "tick", G_CALLBACK (update_temperature), self,
                           G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}

SbMotorItem *
sb_motor_row_get_item (SbMotorRow *self)
{
  return self->item;
}
