#include "app/gui/common/motor-item.h"

#include <math.h>

/* Under three minutes at 100 Hz. What is older comes back from the session file. */
#define WAVEFORM_CAPACITY 16384
/* On a crowded bus each motor gets fewer samples, and their memory adds up. */
#define N_ROOMY_MOTORS 8
/* More than the recorder can be behind, at the highest rate. */
#define N_RECENT 4096

typedef struct
{
  double time_s;
  gboolean follows_gap;
  double values[SB_N_CHANNELS];
} Recent;

struct _SbMotorItem
{
  GObject parent_instance;

  SbMotor motor;
  SbWaveform *waveform[SB_N_CHANNELS];
  SbWaveform *commands[SB_N_CHANNELS];
  double last_sample_s;
  gboolean in_gap;
  SbSample latest;
  Recent *recent; /* a ring, made with the first sample */
  guint64 n_recent;
  SbCoverage coverage;
  guint64 filled_at[SB_N_CHANNELS]; /* where each waveform began then */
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
      g_object_unref (self->waveform[i]);
      g_clear_object (&self->commands[i]);
    }

  g_free (self->recent);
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
    {
      self->waveform[i] = sb_waveform_new (WAVEFORM_CAPACITY);
      self->latest.values[i] = NAN;
    }
  self->last_sample_s = INFINITY;
  self->coverage = (SbCoverage){ -INFINITY, INFINITY, 0, -INFINITY };
}

SbMotorItem *
sb_motor_item_new (const SbMotor *motor)
{
  SbMotorItem *self = g_object_new (SB_TYPE_MOTOR_ITEM, NULL);

  self->motor = *motor;
  for (guint i = 0; motor->handle > N_ROOMY_MOTORS && i < SB_N_CHANNELS; i++)
    sb_waveform_set_capacity (self->waveform[i], WAVEFORM_CAPACITY / 2);
  return self;
}

const SbMotor *
sb_motor_item_get_motor (SbMotorItem *self)
{
  return &self->motor;
}

SbWaveform *
sb_motor_item_get_waveform (SbMotorItem *self, SbChannel channel)
{
  g_return_val_if_fail (channel < SB_N_CHANNELS, NULL);

  return self->waveform[channel];
}

SbWaveform *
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

static void
plot_gap (SbMotorItem *self)
{
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    sb_waveform_append_gap (self->waveform[i]);
}

static void
plot_recent (SbMotorItem *self, const Recent *recent)
{
  if (recent->follows_gap)
    plot_gap (self);
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    if (!isnan (recent->values[i]))
      sb_waveform_append (self->waveform[i], recent->time_s, recent->values[i]);
}

void
sb_motor_item_add_sample (SbMotorItem *self, double time_s, const SbSample *sample)
{
  Recent *recent;

  if (self->recent == NULL)
    self->recent = g_new (Recent, N_RECENT);
  recent = &self->recent[self->n_recent++ % N_RECENT];
  *recent = (Recent){ time_s, self->in_gap };
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    {
      recent->values[i] = sample->values[i];
      if (!isnan (sample->values[i]))
        self->latest.values[i] = sample->values[i];
    }
  plot_recent (self, recent);
  self->last_sample_s = time_s;
  self->in_gap = FALSE;
}

SbSample
sb_motor_item_get_sample (SbMotorItem *self, double time_s)
{
  SbSample sample = self->latest;

  for (guint i = 0; isfinite (time_s) && i < SB_N_CHANNELS; i++)
    sample.values[i] = sb_waveform_get_held (self->waveform[i], time_s);
  return sample;
}

SbCoverage
sb_motor_item_get_coverage (SbMotorItem *self)
{
  SbCoverage coverage = self->coverage;

  for (guint i = 0; i < SB_N_CHANNELS; i++)
    if (sb_waveform_get_begin (self->waveform[i]) > self->filled_at[i])
      coverage.from_s =
          MAX (coverage.from_s,
               sb_waveform_get_entry (self->waveform[i], sb_waveform_get_begin (self->waveform[i]))
                   .time_s);
  return coverage;
}

/* The samples that the file did not have yet, or else just the newest, to keep the trace alive. */
static void
plot_tail (SbMotorItem *self, double after_s)
{
  guint64 first = self->n_recent - MIN (self->n_recent, N_RECENT);

  if (first == 0 || self->recent[first % N_RECENT].time_s <= self->coverage.to_s)
    self->coverage.to_s = INFINITY;
  else
    first = self->n_recent - 1;
  if (first > 0 && self->recent[first % N_RECENT].time_s > after_s)
    plot_gap (self);
  for (guint64 i = first; i < self->n_recent; i++)
    if (self->recent[i % N_RECENT].time_s > after_s)
      plot_recent (self, &self->recent[i % N_RECENT]);
  if (self->in_gap)
    plot_gap (self);
}

void
sb_motor_item_fill (SbMotorItem *self, const SbHistory *history, SbCoverage coverage)
{
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    {
      sb_waveform_clear (self->waveform[i]);
      self->filled_at[i] = sb_waveform_get_begin (self->waveform[i]);
      sb_waveform_append_points (self->waveform[i],
                                 sb_history_get_points (history, self->motor.handle, i));
    }
  self->coverage = coverage;
  if (self->recent != NULL)
    plot_tail (self, (double) sb_history_get_end_us (history, self->motor.handle) / G_USEC_PER_SEC);
}

void
sb_waveform_append_points (SbWaveform *waveform, const GArray *points)
{
  for (guint i = 0; points != NULL && i < points->len; i++)
    sb_waveform_append (waveform, g_array_index (points, SbPoint, i).time_s,
                        g_array_index (points, SbPoint, i).value);
}

void
sb_motor_item_add_command (SbMotorItem *self, double time_s, SbChannel channel, double target)
{
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    if (self->commands[i] != NULL && (i != channel || isnan (target)))
      sb_waveform_end_hold (self->commands[i], time_s);
  if (isnan (target))
    return;
  if (self->commands[channel] == NULL)
    self->commands[channel] = sb_waveform_new (WAVEFORM_CAPACITY);
  sb_waveform_append (self->commands[channel], time_s, target);
}

void
sb_motor_item_add_gap (SbMotorItem *self, double time_s)
{
  if (self->last_sample_s >= time_s)
    return;
  self->in_gap = TRUE;
  plot_gap (self);
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    self->latest.values[i] = NAN;
}
