#include "app/core/procedures/step.h"

#include "app/core/motion/watch.h"
#include "app/core/parameters/memory.h"
#include "proto/error.h"

#include <glib/gi18n.h>

#define BEFORE_US 150000
#define STILL_DPS 15
#define STILL_US 100000
#define STILL_PATIENCE_US 5000000
#define LOOK_PERIOD_US 5000
/* As little in the way as the envelope allows, with room to overshoot. */
#define CAP_SHARE 0.9

static const struct
{
  SbMode mode;
  SbChannel channel;
  double duration_s;
} loops[SB_N_LOOPS] = {
  { SB_MODE_SPEED, SB_CHANNEL_SPEED, 1.5 },
  { SB_MODE_TO, SB_CHANNEL_ANGLE, 1.5 },
  /* A free shaft soon gets too fast. */
  { SB_MODE_TORQUE, SB_CHANNEL_EFFORT, 0.1 },
};

typedef struct
{
  SbBus *bus;
  const SbMotor *motor;
  const SbStepOptions *options;
  SbRun *run;
  SbStepLimits limits;
  GArray *samples;
} Step;

gboolean
sb_motor_has_loop (const SbMotor *motor, SbLoop loop)
{
  return sb_motor_has_mode (motor, loops[loop].mode);
}

double
sb_loop_get_usual_duration_s (SbLoop loop)
{
  return loops[loop].duration_s;
}

SbMotion
sb_step_get_motion (const SbStepOptions *options, const SbMotor *motor, double from)
{
  double max_dps = sb_envelope_get (&motor->envelope, SB_BOUND_SPEED, sb_motor_get_ratio (motor));

  return (SbMotion){ loops[options->loop].mode, from + options->size,
                     options->loop == SB_LOOP_POSITION ? CAP_SHARE * max_dps : 0,
                     .cap_only_lowers = TRUE };
}

static gboolean
find_origin (SbBus *bus, guint handle, const SbStepOptions *options, double *from, GError **error)
{
  SbSample sample;

  *from = options->continues ? options->from : 0;
  if (options->continues || options->loop != SB_LOOP_POSITION)
    return TRUE;
  if (!sb_bus_read_sample (bus, handle, &sample, error))
    return FALSE;
  *from = sample.values[SB_CHANNEL_ANGLE] / sb_motor_get_ratio (sb_bus_get_motor (bus, handle));
  return TRUE;
}

gboolean
sb_step_preview (SbBus *bus,
                 guint handle,
                 const SbStepOptions *options,
                 SbMove *move,
                 GError **error)
{
  const SbMotor *motor = sb_bus_get_motor (bus, handle);
  double duration_s = options->duration_s;

  if (!sb_motor_has_loop (motor, options->loop))
    g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                 _ ("This motor has no %s loop that can be commanded."),
                 sb_loop_get_name (options->loop));
  else if (!isfinite (options->size) || options->size == 0)
    g_set_error_literal (error, SB_ERROR, SB_ERROR_REFUSED,
                         _ ("A step needs a size other than 0."));
  else if (duration_s != 0 &&
           !(duration_s >= SB_STEP_MIN_DURATION_S && duration_s <= SB_STEP_MAX_DURATION_S))
    g_set_error (error, SB_ERROR, SB_ERROR_REFUSED, _ ("A step lasts from %g to %d s."),
                 SB_STEP_MIN_DURATION_S, SB_STEP_MAX_DURATION_S);
  else
    {
      SbMotion motion = sb_step_get_motion (options, motor, options->continues ? options->from : 0);

      if (motion.mode == SB_MODE_TO && !options->continues)
        motion.mode = SB_MODE_BY;
      return sb_drive_preview (bus, handle, &motion, move, error);
    }
  return FALSE;
}

static void
note_limit (double *limit, double value)
{
  if (value > 0)
    *limit = fmin (*limit, value);
}

static void
note_setting (Step *self, const SbParameter *parameter, const SbValue *value)
{
  SbGearing gearing = sb_motor_get_gearing (self->motor);
  double number = sb_parameter_to_value (parameter, &gearing, value->basis);
  const char *name = parameter->meaning->name;
  gboolean is_speed = self->options->loop == SB_LOOP_SPEED;
  SbRun *run = self->run;

  if (parameter->meaning->group <= SB_GROUP_CURRENT_LOOP && !isnan (number) &&
      run->n_gains < SB_RUN_MAX_GAINS)
    run->gains[run->n_gains++] = (SbGain){ parameter, value->basis, value->state != SB_VALUE_READ };
  else if (self->options->loop == SB_LOOP_CURRENT)
    return;
  else if (g_str_equal (name, "limit.torque"))
    note_limit (&self->limits.max_current_a, number);
  else if (g_str_equal (name, "ramp.speed") && is_speed)
    note_limit (&self->limits.max_slope_per_s, number);
  else if (g_str_equal (name, "limit.speed") ||
           (g_str_equal (name, SB_POSITION_SPEED) && !is_speed))
    note_limit (is_speed ? &self->limits.max_value : &self->limits.max_slope_per_s, number);
}

static gboolean
read_settings (Step *self, GError **error)
{
  g_autoptr (SbMemory) memory = sb_memory_open (self->bus, self->motor->handle, error);

  for (guint i = 0; memory != NULL && i < memory->parameters->len; i++)
    {
      const SbParameter *parameter = memory->parameters->pdata[i];

      /* Asking for what the firmware may lack could hold a square wave up. */
      if (!parameter->slots[SB_STORE_RAM].optional)
        {
          SbValue value = sb_memory_get_value (memory, parameter, SB_STORE_RAM);

          note_setting (self, parameter, &value);
        }
    }
  return memory != NULL && sb_memory_check (memory, error);
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  Step *self = data;

  if (sample->motor == self->motor->handle)
    g_array_append_vals (self->samples, sample, 1);
}

/* A loop that rings never gets there, and its step is worth seeing all the same. */
static gboolean
await_stillness (Step *self, GError **error)
{
  gint64 start_us = sb_bus_now_us (self->bus);
  gint64 moved_us = start_us;

  for (gint64 now_us = start_us;
       now_us - moved_us < STILL_US && now_us - start_us < STILL_PATIENCE_US;
       now_us = sb_bus_now_us (self->bus))
    {
      g_array_set_size (self->samples, 0);
      if (!sb_drive_wait (self->bus, self->motor->handle, LOOK_PERIOD_US, error))
        return FALSE;
      for (guint i = 0; i < self->samples->len; i++)
        if (fabs (g_array_index (self->samples, SbSample, i).values[SB_CHANNEL_SPEED]) > STILL_DPS)
          moved_us = now_us;
    }
  return TRUE;
}

static gboolean
bring_to_rest (Step *self, GError **error)
{
  guint handle = self->motor->handle;
  SbSample sample;

  if (!sb_bus_read_sample (self->bus, handle, &sample, error))
    return FALSE;
  /* One that stands still is left as it is: it may be holding a load. */
  if (fabs (sample.values[SB_CHANNEL_SPEED]) <= STILL_DPS && !self->motor->driven)
    return TRUE;
  return sb_drive_command (self->bus, handle, &(SbMotion){ SB_MODE_SPEED }, NULL, error) &&
         await_stillness (self, error);
}

static gboolean
excite (Step *self, GError **error)
{
  const SbStepOptions *options = self->options;
  guint handle = self->motor->handle;
  SbRun *run = self->run;
  SbMotion motion;
  SbMove move;

  if (!options->continues && !bring_to_rest (self, error))
    return FALSE;
  g_array_set_size (self->samples, 0);
  if (!sb_drive_wait (self->bus, handle,
                      MIN (BEFORE_US, (gint64) (run->duration_s * G_USEC_PER_SEC / 4)), error) ||
      !find_origin (self->bus, handle, options, &run->from, error))
    return FALSE;
  motion = sb_step_get_motion (options, self->motor, run->from);
  if (!sb_drive_command (self->bus, handle, &motion, &move, error))
    return FALSE;

  run->to = motion.target;
  /* Its reply takes the same way back as the samples do, so the adapter's delay cancels out. */
  run->time_us = move.time_us;
  note_limit (&self->limits.max_slope_per_s, motion.cap_dps);
  if (sb_message_has (&move.request, SB_FIELD_EFFORT_CAP) &&
      sb_motor_get_parameter (self->motor, "limit.torque") != NULL)
    note_limit (&self->limits.max_current_a, self->motor->envelope.bounds[SB_BOUND_CURRENT]);
  return sb_drive_wait (self->bus, handle, (gint64) (run->duration_s * G_USEC_PER_SEC), error);
}

static GArray *
analyse (Step *self)
{
  GArray *points = g_array_new (FALSE, FALSE, sizeof (SbStepPoint));
  SbChannel channel = loops[self->options->loop].channel;
  SbRun *run = self->run;
  SbChannelInfo info;

  sb_motor_describe_channel (self->motor, channel, &info);
  for (guint i = 0; i < self->samples->len; i++)
    {
      const SbSample *sample = &g_array_index (self->samples, SbSample, i);
      SbStepPoint point = { (double) (sample->time_us - run->time_us) / G_USEC_PER_SEC,
                            sample->values[channel] * info.factor };

      if (!isnan (point.value))
        g_array_append_val (points, point);
      if (point.time_s >= 0)
        run->peak_current_a =
            fmax (run->peak_current_a, fabs (sb_sample_get_current_a (sample, self->motor)));
    }
  self->limits.peak_current_a = run->peak_current_a;
  run->figures = sb_step_analyse ((SbStepPoint *) points->data, points->len, run->from, run->to,
                                  &self->limits);
  return points;
}

GArray *
sb_step_run (SbBus *bus, guint handle, const SbStepOptions *options, SbRun *run, GError **error)
{
  static const SbObserver observer = { .sample = on_sample };
  g_autoptr (GArray) samples = g_array_new (FALSE, FALSE, sizeof (SbSample));
  Step self = {
    bus, sb_bus_get_motor (bus, handle), options, run, SB_STEP_LIMITS_UNKNOWN, samples
  };
  GArray *points = NULL;
  gboolean done;
  SbMove move;

  *run = (SbRun){ handle, options->loop, .peak_current_a = NAN,
                  .duration_s = options->duration_s != 0 ? options->duration_s
                                                         : loops[options->loop].duration_s };
  sb_bus_add_observer (bus, &observer, &self);
  sb_drive_set_focus (bus, handle);
  done = sb_drive_wait (bus, handle, 0, error) &&
         sb_step_preview (bus, handle, options, &move, error) && read_settings (&self, error) &&
         excite (&self, error);
  sb_drive_set_focus (bus, 0);
  sb_bus_remove_observer (bus, &self);

  if (!done)
    {
      sb_drive_release (bus, handle);
      return NULL;
    }
  points = analyse (&self);
  sb_bus_report_run (bus, run);
  return points;
}
