#include "app/gui/common/motor-health.h"

#include "app/gui/common/fact-grid.h"
#include "app/gui/common/plan-details.h"
#include "app/gui/common/remark.h"
#include "app/gui/common/util.h"
#include "app/gui/common/waveforms.h"
#include "proto/fault.h"

#include <glib/gi18n.h>
#include <math.h>

struct _SbMotorHealth
{
  GtkBox parent_instance;

  GtkLabel *title;
  SbRemark *faults;
  SbFactGrid *vitals;
};

G_DEFINE_FINAL_TYPE (SbMotorHealth, sb_motor_health, GTK_TYPE_BOX)

static void
show_faults (SbMotorHealth *self, const SbMotor *motor, const SbSample *sample)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint fault = 1; fault <= motor->faults; fault <<= 1)
    if (motor->faults & fault)
      {
        g_autofree char *label = sb_faults_to_text (fault);

        g_string_append_printf (text, "%s%s. %s", text->len > 0 ? "\n" : "", label,
                                sb_fault_get_advice (fault));
      }
  if (motor->faults != 0)
    sb_remark_show (self->faults, SB_TONE_FAILURE, text->str);
  else if (!sb_motor_reports_faults (motor))
    sb_remark_show (self->faults, SB_TONE_NEUTRAL, _ ("This firmware cannot report faults."));
  /* The supply comes in the same reply. */
  else if (isnan (sample->values[SB_CHANNEL_VOLTAGE]))
    sb_remark_show (self->faults, SB_TONE_NEUTRAL,
                    _ ("Its status has not been heard, so its faults are unknown."));
  else
    sb_remark_show (self->faults, SB_TONE_SUCCESS, _ ("No faults."));
}

void
sb_motor_health_show (SbMotorHealth *self, SbSource *source, SbMotorItem *item)
{
  g_autofree char *title = NULL;
  SbVital vitals[SB_MAX_VITALS];
  const SbMotor *motor;
  SbSample sample;

  gtk_widget_set_visible (GTK_WIDGET (self), item != NULL);
  if (item == NULL)
    return;
  motor = sb_motor_item_get_motor (item);
  sample = sb_waveforms_get_present (source, item);
  title = sb_motor_get_title (motor);
  sb_label_show_text (self->title, title);
  show_faults (self, motor, &sample);
  sb_fact_grid_show_vitals (self->vitals, vitals, sb_vitals_list (motor, &sample, vitals));
}

static void
sb_motor_health_class_init (SbMotorHealthClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (SB_TYPE_FACT_GRID);
  g_type_ensure (SB_TYPE_REMARK);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/common/motor-health.ui");
  gtk_widget_class_bind_template_child (widget_class, SbMotorHealth, title);
  gtk_widget_class_bind_template_child (widget_class, SbMotorHealth, faults);
  gtk_widget_class_bind_template_child (widget_class, SbMotorHealth, vitals);
}

static void
sb_motor_health_init (SbMotorHealth *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
