#include "app/core/operations/step.h"

#include "app/core/operations/define.h"
#include "app/core/procedures/step-return.h"
#include "proto/error.h"

#include <glib/gi18n.h>

struct _SbStepOperation
{
  SbMotionOperation parent_instance;

  SbStepOptions options; /* of the next step */
  guint n_steps;
  gboolean returns;
  SbMove move;
  double origin_deg; /* to which it returns */
  GArray *runs;
};

static char *
describe_return (const SbStepOperation *self, const SbMotor *motor, double duration_s)
{
  double origin_deg = sb_step_return_find_origin_deg (motor, self->move.from.angle_deg /
                                                                 sb_motor_get_ratio (motor));

  if (self->n_steps == SB_STEPS_ENDLESS)
    return NULL;
  if (self->n_steps == 1)
    return g_strdup_printf (_ ("After %g s it returns to %.1f° and stops."), duration_s,
                            origin_deg);
  return g_strdup_printf (
      _ ("It makes %u steps back and forth, of %g s each, then returns to %.1f° and stops."),
      self->n_steps, duration_s, origin_deg);
}

static gboolean
preview (SbOperation *operation, SbBus *bus, GError **error)
{
  SbStepOperation *self = SB_STEP_OPERATION (operation);
  guint handle = sb_operation_get_handle (operation);
  const SbMotor *motor = sb_bus_get_motor (bus, handle);
  double duration_s = self->options.duration_s != 0
                          ? self->options.duration_s
                          : sb_loop_get_usual_duration_s (self->options.loop);
  g_autofree char *text = NULL;
  g_autofree char *ending = NULL;

  /* An endless wave is checked step by step, and one that returns gets no further than one step. */
  if (!sb_step_preview (bus, handle, &self->options, &self->move, error) ||
      (self->returns && !sb_step_return_check (motor, error)) ||
      (self->n_steps != SB_STEPS_ENDLESS && !self->returns &&
       !sb_step_check_travel (&self->options, motor, &self->move, self->n_steps, error)))
    return FALSE;
  text = sb_move_describe (&self->move, motor);
  if (self->returns)
    ending = describe_return (self, motor, duration_s);
  else if (self->n_steps == 1)
    ending = g_strdup_printf (_ ("It stops after %g s."), duration_s);
  else if (self->n_steps != SB_STEPS_ENDLESS)
    ending = g_strdup_printf (_ ("It makes %u steps back and forth, of %g s each, and then stops."),
                              self->n_steps, duration_s);
  return sb_motion_operation_set_plan (&self->parent_instance, g_strjoin (" ", text, ending, NULL));
}

static gboolean
break_off (SbOperation *operation, SbBus *bus, GError **error)
{
  g_set_error_literal (error, SB_ERROR, SB_ERROR_CANCELLED, _ ("Cancelled."));
  return sb_motion_operation_end (SB_MOTION_OPERATION (operation), bus, error);
}

/* A wave of position comes back by itself. */
static gboolean
returns_after_next (const SbStepOperation *self, gboolean is_last)
{
  return self->returns && (is_last || (self->options.loop != SB_LOOP_POSITION &&
                                       self->options.n_earlier_steps % 2 == 1));
}

static gboolean
go_back (SbStepOperation *self, SbBus *bus, const SbRun *run, GError **error)
{
  gboolean done;

  sb_operation_report (SB_OPERATION (self), NAN, _ ("Returning to the start…"));
  done = sb_step_return_run (bus, run, self->origin_deg, error);
  sb_operation_report (SB_OPERATION (self), NAN, NULL);
  return done;
}

/* Each step is a stage of its own, so that a write of gains can slip in between. */
static gboolean
take_step (SbOperation *operation, SbBus *bus, GError **error)
{
  SbStepOperation *self = SB_STEP_OPERATION (operation);
  SbStepOptions *options = &self->options;
  g_autoptr (GArray) points = NULL;
  gboolean is_last = options->n_earlier_steps + 1 == self->n_steps;
  SbRun run;

  options->returns = returns_after_next (self, is_last);
  options->releases = is_last && !options->returns;
  points = sb_step_run (bus, sb_operation_get_handle (operation), options, &run, error);
  if (points != NULL && self->n_steps != SB_STEPS_ENDLESS)
    g_array_append_val (self->runs, run);
  if (points == NULL || (options->returns && !go_back (self, bus, &run, error)) || is_last)
    return sb_motion_operation_end (&self->parent_instance, bus, error);

  options->continues = TRUE;
  options->from = run.to;
  options->size = -options->size;
  options->n_earlier_steps++;
  sb_operation_continue (operation, take_step, break_off);
  return TRUE;
}

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbStepOperation *self = SB_STEP_OPERATION (operation);

  if (!sb_motion_operation_begin (&self->parent_instance, bus, &self->move, error))
    return FALSE;
  if (self->returns &&
      !sb_step_return_prepare (bus, sb_operation_get_handle (operation), &self->origin_deg, error))
    return sb_motion_operation_end (&self->parent_instance, bus, error);
  return take_step (operation, bus, error);
}

static void
clear (SbStepOperation *self)
{
  g_array_unref (self->runs);
}

SB_DEFINE_OPERATION_OF (SB_TYPE_MOTION_OPERATION,
                        SbStepOperation,
                        sb_step_operation,
                        preview,
                        run,
                        clear)

SbOperation *
sb_step_operation_new (guint handle, const SbStepOptions *options, guint n_steps)
{
  SbStepOperation *self = sb_operation_new (SB_TYPE_STEP_OPERATION, handle, SB_OPERATION_MOTION);

  self->options = (SbStepOptions){ options->loop, options->size, options->duration_s };
  self->n_steps = n_steps;
  self->returns = options->returns;
  self->runs = g_array_new (FALSE, FALSE, sizeof (SbRun));
  return SB_OPERATION (self);
}

const GArray *
sb_step_operation_get_runs (SbStepOperation *self)
{
  return self->runs;
}
