#include "app/core/procedures/step.h"

#include "app/core/bus/offload.h"
#include "app/core/procedures/response.h"
#include "app/core/safety/travel.h"
#include "app/core/safety/watch.h"
#include "proto/error.h"

#include <glib/gi18n.h>

typedef struct
{
  SbBus *bus;
  const SbMotor *motor;
  const SbStepOptions *options;
  SbRun *run;
  SbLoopLimits limits;
  GArray *samples;
} Step;

typedef struct
{
  const Step *step;
  SbMotor motor; /* a copy */
  GArray *points;
} Analysis;

double
sb_loop_get_usual_duration_s (SbLoop loop)
{
  /* Under a current, a free shaft soon gets too fast. */
  return loop == SB_LOOP_CURRENT ? 0.1 : 1.5;
}

SbMotion
sb_step_get_motion (const SbStepOptions *options, const SbMotor *motor, double from)
{
  return sb_loop_get_motion (options->loop, motor, from + options->size);
}

static gboolean
find_origin (SbBus *bus, guint handle, const SbStepOptions *options, double *from, GError **error)
{
  *from = options->continues ? options->from : 0;
  return options->continues || options->loop != SB_LOOP_POSITION ||
         sb_loop_read_angle_deg (bus, handle, from, error);
}

static double
get_duration_s (const SbStepOptions *options)
{
  return options->duration_s != 0 ? options->duration_s
                                  : sb_loop_get_usual_duration_s (options->loop);
}

gboolean
sb_step_check_travel (const SbStepOptions *options,
                      const SbMotor *motor,
                      const SbMove *move,
                      guint n_steps,
                      GError **error)
{
  double ratio = sb_motor_get_ratio (motor);
  double end_deg = sb_motor_get_travel_end (motor, move->target).angle_deg;
  double room_deg = copysign (1, move->target) * (end_deg - move->from.angle_deg);
  /* Every other step of a square wave is back to rest. */
  double needed_deg = fabs (move->target) * get_duration_s (options) * ceil (n_steps / 2.0) +
                      sb_braking_distance_deg (motor, move->target);
  SbTravelEnd end = sb_motor_get_travel_end (motor, move->target);

  if (move->channel != SB_CHANNEL_SPEED || move->target == 0 || !(needed_deg > room_deg))
    return TRUE;
  if (end.is_drives)
    return SB_REFUSE (error,
                      _ ("This step needs %.4g° of travel, but only %.4g° is available before the "
                         "drive’s own angle limit of %.6g°. Make it smaller or shorter."),
                      needed_deg / ratio, room_deg / ratio, end.angle_deg / ratio);
  return SB_REFUSE (error,
                    _ ("This step needs %.4g° of travel, but only %.4g° is available within the "
                       "safety envelope: the %s is %.6g°. Make it smaller or shorter."),
                    needed_deg / ratio, room_deg / ratio,
                    sb_travel_get_bound_display_name (move->target), end.angle_deg / ratio);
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

  if (!sb_motor_check_loop (motor, options->loop, error))
    return FALSE;
  if (!isfinite (options->size) || options->size == 0)
    g_set_error_literal (error, SB_ERROR, SB_ERROR_REFUSED,
                         _ ("A step needs a size other than 0."));
  else if (duration_s != 0 &&
           !(duration_s >= SB_STEP_MIN_DURATION_S && duration_s <= SB_STEP_MAX_DURATION_S))
    g_set_error (error, SB_ERROR, SB_ERROR_REFUSED, _ ("A step must last from %g to %d s."),
                 SB_STEP_MIN_DURATION_S, SB_STEP_MAX_DURATION_S);
  else
    {
      SbMotion motion = sb_step_get_motion (options, motor, options->continues ? options->from : 0);

      if (motion.mode == SB_MODE_TO && !options->continues)
        motion.mode = SB_MODE_BY;
      return sb_control_preview (bus, handle, &motion, move, error) &&
             sb_step_check_travel (options, motor, move, 1, error);
    }
  return FALSE;
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  Step *self = data;

  if (self->samples != NULL && sample->motor == self->motor->handle)
    g_array_append_vals (self->samples, sample, 1);
}

static gboolean
excite (Step *self, GError **error)
{
  const SbStepOptions *options = self->options;
  guint handle = self->motor->handle;
  SbRun *run = self->run;
  gint64 before_us =
      MIN (SB_STEP_BEFORE_US, (gint64) (get_duration_s (options) * G_USEC_PER_SEC / 4));
  guint n_early = 0;
  SbMotion motion;
  SbMove move;

  run->duration_s = get_duration_s (options);
  if (!options->continues && !sb_loop_bring_to_rest (self->bus, handle, error))
    return FALSE;
  self->samples =
      sb_loop_new_record (self->bus, 2.0 * (double) before_us / G_USEC_PER_SEC + run->duration_s);
  if (!sb_control_wait (self->bus, handle, before_us, error) ||
      !find_origin (self->bus, handle, options, &run->from, error))
    return FALSE;
  motion = sb_step_get_motion (options, self->motor, run->from);
  if (!sb_control_command (self->bus, handle, &motion, &move, error))
    return FALSE;

  run->to = motion.target;
  /* Its reply takes the same way back as the samples do, so the adapter's delay cancels out. */
  run->time_us = move.time_us;
  while (n_early < self->samples->len &&
         g_array_index (self->samples, SbSample, n_early).time_us < run->time_us - before_us)
    n_early++;
  g_array_remove_range (self->samples, 0, n_early);
  sb_loop_limits_add_move (&self->limits, self->motor, &move);
  return sb_control_wait (self->bus, handle, (gint64) (run->duration_s * G_USEC_PER_SEC), error);
}

/* A stop meanwhile does not spoil the step, and whatever follows will meet it too. */
static gboolean
brake (const Step *self)
{
  return self->options->loop == SB_LOOP_POSITION ||
         sb_control_command (self->bus, self->motor->handle, &(SbMotion){ SB_MODE_SPEED }, NULL,
                             NULL);
}

static void
analyse (gpointer data)
{
  Analysis *self = data;
  const Step *step = self->step;
  g_auto (SbResponse) response = { 0 };

  sb_response_init (&response, step->run, &self->motor, step->samples, NULL);
  g_array_unref (step->samples);
  sb_response_evaluate (&response, &step->limits, step->run);
  self->points = g_steal_pointer (&response.plotted);
}

GArray *
sb_step_run (SbBus *bus, guint handle, const SbStepOptions *options, SbRun *run, GError **error)
{
  static const SbObserver observer = { .sample = on_sample };
  Step self = { bus, sb_bus_get_motor (bus, handle), options, run };
  Analysis analysis;
  gboolean done;
  SbMove move;

  sb_bus_add_observer (bus, &observer, &self);
  sb_control_set_focus (bus, handle);
  done = sb_control_wait (bus, handle, 0, error) &&
         sb_step_preview (bus, handle, options, &move, error) &&
         sb_loop_begin_run (bus, handle, options->loop, run, &self.limits, error) &&
         excite (&self, error);
  sb_bus_remove_observer (bus, &self);
  done = done && sb_loop_end_run (bus, handle, error);
  sb_control_set_focus (bus, 0);

  if (!done || options->releases || (options->returns && !brake (&self)))
    sb_control_release (bus, handle);
  if (!done)
    {
      g_clear_pointer (&self.samples, g_array_unref);
      return NULL;
    }
  analysis = (Analysis){ &self, *self.motor };
  sb_bus_offload (bus, analyse, &analysis);
  run->n_earlier_steps = options->n_earlier_steps;
  sb_bus_report_run (bus, run, analysis.points);
  return analysis.points;
}
