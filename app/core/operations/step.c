#include "app/core/operations/step.h"

#include "app/core/operations/define.h"
#include "proto/error.h"

#include <glib/gi18n.h>

struct _SbStepOperation
{
  SbMotionOperation parent_instance;

  SbStepOptions options; /* of the next step */
  guint n_steps;
  SbMove move;
  GArray *runs;
};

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

  /* An endless wave is checked step by step. */
  if (!sb_step_preview (bus, handle, &self->options, &self->move, error) ||
      (self->n_steps != SB_STEPS_ENDLESS &&
       !sb_step_check_travel (&self->options, motor, &self->move, self->n_steps, error)))
    return FALSE;
  text = sb_move_describe (&self->move, motor);
  if (self->n_steps == 1)
    ending = g_strdup_printf (_ ("It is stopped after %g s."), duration_s);
  else if (self->n_steps != SB_STEPS_ENDLESS)
    ending =
        g_strdup_printf (_ ("It steps there and back, %u steps of %g s each, and is then stopped."),
                         self->n_steps, duration_s);
  return sb_motion_operation_set_plan (&self->parent_instance, g_strjoin (" ", text, ending, NULL));
}

static gboolean
break_off (SbOperation *operation, SbBus *bus, GError **error)
{
  g_set_error_literal (error, SB_ERROR, SB_ERROR_CANCELLED, _ ("Cancelled."));
  return sb_motion_operation_end (SB_MOTION_OPERATION (operation), bus, error);
}

/* Each step is a stage of its own, so that a write of gains can slip in between. */
static gboolean
take_step (SbOperation *operation, SbBus *bus, GError **error)
{
  SbStepOperation *self = SB_STEP_OPERATION (operation);
  SbStepOptions *options = &self->options;
  g_autoptr (GArray) points = NULL;
  SbRun run;

  options->releases = options->n_earlier_steps + 1 == self->n_steps;
  points = sb_step_run (bus, sb_operation_get_handle (operation), options, &run, error);
  if (points != NULL && self->n_steps != SB_STEPS_ENDLESS)
    g_array_append_val (self->runs, run);
  if (points == NULL || options->releases)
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

  return sb_motion_operation_begin (&self->parent_instance, bus, &self->move, error) &&
         take_step (operation, bus, error);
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
  self->runs = g_array_new (FALSE, FALSE, sizeof (SbRun));
  return SB_OPERATION (self);
}

const GArray *
sb_step_operation_get_runs (SbStepOperation *self)
{
  return self->runs;
}
