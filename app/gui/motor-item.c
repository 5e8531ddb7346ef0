#include "app/gui/motor-item.h"

#include <math.h>

/* Twenty minutes at 100 Hz. The session file keeps what is older. */
#define SERIES_CAPACITY 120000

struct _SbMotorItem
{
  GObject parent_instance;

  SbMotor motor;
  SbSeries *series[SB_N_CHANNELS];
  SbSeries *commands[SB_N_CHANNELS];
  double last_sample_s;
  gboolean overlaid;
};

G_DEFINE_FINAL_TYPE (SbMotorItem, sb_motor_item, G_TYPE_OBJECT)

enum
{
  PROP_OVERLAID = 1,
};

static guint changed_signal;

static void
sb_motor_item_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  if (id == PROP_OVERLAID)
    g_value_set_boolean (value, SB_MOTOR_ITEM (object)->overlaid);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
sb_motor_item_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  if (id == PROP_OVERLAID)
    SB_MOTOR_ITEM (object)->overlaid = g_value_get_boolean (value);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
sb_motor_item_finalize (GObject *object)
{
  SbMotorItem *self = SB_MOTOR_ITEM (object);

  for (guint i = 0; i < SB_N_CHANNELS; i++)
    {
      g_object_unref (self->series[i]);
      g_clear_object (&self->commands[i]);
    }

  G_OBJECT_CLASS (sb_motor_item_parent_class)->finalize (object);
}

static void
sb_motor_item_class_init (SbMotorItemClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->get_property = sb_motor_item_get_property;
  object_class->set_property = sb_motor_item_set_property;
  object_class->finalize = sb_motor_item_finalize;

  g_object_class_install_property (
      object_class, PROP_OVERLAID,
      g_param_spec_boolean ("overlaid", NULL, NULL, FALSE,
                            G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS));
  changed_signal = g_signal_new ("changed", SB_TYPE_MOTOR_ITEM, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
sb_motor_item_init (SbMotorItem *self)
{
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    self->series[i] = sb_series_new (SERIES_CAPACITY);
  self->last_sample_s = INFINITY;
}

SbMotorItem *
sb_motor_item_new (const SbMotor *motor)
{
  SbMotorItem *self = g_object_new (SB_TYPE_MOTOR_ITEM, NULL);

  self->motor = *motor;
  return self;
}

const SbMotor *
sb_motor_item_get_motor (SbMotorItem *self)
{
  return &self->motor;
}

SbSeries *
sb_motor_item_get_series (SbMotorItem *self, SbChannel channel)
{
  g_return_val_if_fail (channel < SB_N_CHANNELS, NULL);

  return self->series[channel];
}

SbSeries *
sb_motor_item_get_commands (SbMotorItem *self, SbChannel channel)
{
  g_return_val_if_fail (channel < SB_N_CHANNELS, NULL);

  return self->commands[channel];
}

guint
sb_motor_item_get_style (SbMotorItem *self)
{
  return self->motor.handle - 1;
}

gboolean
sb_motor_item_get_overlaid (SbMotorItem *self)
{
  return self->overlaid;
}

void
sb_motor_item_set_motor (SbMotorItem *self, const SbMotor *motor)
{
  self->motor = *motor;
  g_signal_emit (self, changed_signal, 0);
}

void
sb_motor_item_add_sample (SbMotorItem *self, double time_s, const SbSample *sample)
{
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    if (!isnan (sample->values[i]))
      sb_series_append (self->series[i], time_s, sample->values[i]);
  self->last_sample_s = time_s;
}

void
sb_motor_item_add_command (SbMotorItem *self, double time_s, SbChannel channel, double target)
{
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    if (self->commands[i] != NULL && (i != channel || isnan (target)))
      sb_series_end_hold (self->commands[i], time_s);
  if (isnan (target))
    return;
  if (self->commands[channel] == NULL)
    self->commands[channel] = sb_series_new (SERIES_CAPACITY);
  sb_series_append (self->commands[channel], time_s, target);
}

void
sb_motor_item_add_gap (SbMotorItem *self, double time_s)
{
  for (guint i = 0; self->last_sample_s < time_s && i < SB_N_CHANNELS; i++)
    sb_series_append_gap (self->series[i]);
}
