#include "app/core/service/motor-item.h"

#include <math.h>

struct _SbMotorItem
{
  GObject parent_instance;

  SbMotor motor;
  SbSample sample;
  gboolean has_sample;
};

G_DEFINE_FINAL_TYPE (SbMotorItem, sb_motor_item, G_TYPE_OBJECT)

static guint changed_signal;

static void
sb_motor_item_class_init (SbMotorItemClass *klass)
{
  changed_signal = g_signal_new ("changed", SB_TYPE_MOTOR_ITEM, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
  /* Its SbValueCache emits this. */
  g_signal_new ("values-changed", SB_TYPE_MOTOR_ITEM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
}

static void
sb_motor_item_init (SbMotorItem *self)
{
  sb_motor_item_add_gap (self);
}

SbMotorItem *
sb_motor_item_new (const SbMotor *motor)
{
  SbMotorItem *self = g_object_new (SB_TYPE_MOTOR_ITEM, NULL);

  self->motor = *motor;
  self->sample.motor = motor->handle;
  return self;
}

const SbMotor *
sb_motor_item_get_motor (SbMotorItem *self)
{
  return &self->motor;
}

const SbSample *
sb_motor_item_get_sample (SbMotorItem *self)
{
  return &self->sample;
}

void
sb_motor_item_set_motor (SbMotorItem *self, const SbMotor *motor)
{
  self->motor = *motor;
  g_signal_emit (self, changed_signal, 0);
}

void
sb_motor_item_add_sample (SbMotorItem *self, const SbSample *sample)
{
  self->has_sample = TRUE;
  self->sample.time_us = sample->time_us;
  for (SbChannel channel = 0; channel < SB_N_CHANNELS; channel++)
    if (!isnan (sample->values[channel]))
      self->sample.values[channel] = sample->values[channel];
}

gboolean
sb_motor_item_add_gap (SbMotorItem *self)
{
  gboolean had_sample = self->has_sample;

  self->has_sample = FALSE;
  for (SbChannel channel = 0; channel < SB_N_CHANNELS; channel++)
    self->sample.values[channel] = NAN;
  return had_sample;
}
