#include "app/core/service/test-runner.h"

#include "app/core/service/parameter-editor.h"

#include <glib/gi18n.h>

struct _SbTestRunner
{
  GObject parent_instance;

  SbManualControl *control;
  SbParameterEditor *editor; /* the selected motor's */
  GCancellable *waiting;     /* while `test` waits for the edits */
  SbTest test;
};

G_DEFINE_FINAL_TYPE (SbTestRunner, sb_test_runner, G_TYPE_OBJECT)

static guint changed_signal;

typedef struct
{
  SbTestRunner *runner;
  GCancellable *cancellable;
} Wait;

gboolean
sb_motor_has_test (const SbMotor *motor, SbTestKind kind, SbLoop loop)
{
  return sb_motor_has_loop (motor, loop) &&
         (kind == SB_TEST_STEP || sb_loop_check_slower_than_bus (loop, NULL));
}

static void
emit_changed (SbTestRunner *self)
{
  g_signal_emit (self, changed_signal, 0);
}

static void
call_off (SbTestRunner *self)
{
  g_cancellable_cancel (self->waiting);
  g_clear_object (&self->waiting);
}

static void
begin (SbTestRunner *self)
{
  const SbTest *test = &self->test;

  if (test->kind == SB_TEST_STEP)
    sb_manual_control_step (
        self->control,
        &(SbStepOptions){ test->loop, test->size, test->duration_s, .returns = test->returns },
        test->repeats);
  else if (test->kind == SB_TEST_SWEEP)
    sb_manual_control_sweep (self->control,
                             &(SbSweepOptions){ test->loop, test->size, test->travel_deg });
  else
    sb_manual_control_autotune (self->control,
                                &(SbAutotuneOptions){ test->loop, test->size, test->style });
}

static void
on_applied (GObject *editor, GAsyncResult *result, gpointer data)
{
  g_autofree Wait *wait = data;
  g_autoptr (SbTestRunner) self = wait->runner;
  g_autoptr (GCancellable) cancellable = wait->cancellable;
  g_autoptr (GError) error = NULL;
  gboolean took = sb_parameter_editor_apply_finish (SB_PARAMETER_EDITOR (editor), result, &error);

  if (g_cancellable_is_cancelled (cancellable))
    return;
  g_clear_object (&self->waiting);
  if (took)
    begin (self);
  else
    {
      g_autofree char *text = g_strdup_printf (_ ("The test was not run. %s"), error->message);

      sb_manual_control_set_status (self->control, SB_TONE_FAILURE, text);
    }
  emit_changed (self);
}

void
sb_test_runner_run (SbTestRunner *self, const SbTest *test)
{
  Wait wait;

  if (!sb_test_runner_can_run (self))
    return;
  self->test = *test;
  self->waiting = g_cancellable_new ();
  wait = (Wait){ g_object_ref (self), g_object_ref (self->waiting) };
  sb_parameter_editor_apply_async (self->editor, on_applied, g_memdup2 (&wait, sizeof wait));
  sb_manual_control_set_status (self->control, SB_TONE_NEUTRAL, NULL);
}

void
sb_test_runner_apply_edits (SbTestRunner *self)
{
  if (self->editor != NULL)
    sb_parameter_editor_apply_async (self->editor, NULL, NULL);
}

static gboolean
is_test (SbActivity activity)
{
  return activity == SB_ACTIVITY_STEP || activity == SB_ACTIVITY_WAVE ||
         activity == SB_ACTIVITY_TEST;
}

void
sb_test_runner_end (SbTestRunner *self)
{
  SbActivity activity = sb_manual_control_get_activity (self->control);

  call_off (self);
  if (is_test (activity))
    sb_manual_control_release (self->control, activity);
  emit_changed (self);
}

SbTestState
sb_test_runner_get_state (SbTestRunner *self)
{
  if (self->waiting != NULL)
    return SB_TEST_APPLYING;
  if (is_test (sb_manual_control_get_activity (self->control)))
    return SB_TEST_RUNNING;
  return sb_test_runner_get_offer (self) != NULL ? SB_TEST_OFFERING : SB_TEST_IDLE;
}

gboolean
sb_test_runner_can_run (SbTestRunner *self)
{
  return sb_test_runner_get_state (self) == SB_TEST_IDLE &&
         sb_manual_control_can_move (self->control);
}

gboolean
sb_test_runner_has_edits (SbTestRunner *self)
{
  return self->editor != NULL && sb_parameter_editor_has_pending (self->editor);
}

/* NULL unless a test is running. */
static SbOperation *
get_running (SbTestRunner *self)
{
  return sb_test_runner_get_state (self) == SB_TEST_RUNNING
             ? sb_manual_control_get_operation (self->control)
             : NULL;
}

const SbAutotuneProgress *
sb_test_runner_get_tuning (SbTestRunner *self)
{
  SbOperation *operation = get_running (self);

  return SB_IS_AUTOTUNE_OPERATION (operation)
             ? sb_autotune_operation_get_progress (SB_AUTOTUNE_OPERATION (operation))
             : NULL;
}

double
sb_test_runner_get_fraction (SbTestRunner *self)
{
  return get_running (self) != NULL ? sb_operation_get_fraction (get_running (self)) : -1;
}

char *
sb_test_runner_describe (SbTestRunner *self)
{
  const SbAutotuneProgress *tuning = sb_test_runner_get_tuning (self);
  SbOperation *operation = get_running (self);
  double fraction = sb_test_runner_get_fraction (self);

  if (self->waiting != NULL)
    return g_strdup (sb_test_runner_has_edits (self) ? _ ("Applying the changes…")
                                                     : _ ("Starting…"));
  if (operation == NULL)
    return NULL;
  if (tuning != NULL)
    return tuning->phase == SB_AUTOTUNE_SEARCHING
               ? g_strdup_printf (_ ("Trial %u"), tuning->n_trials)
               : g_strdup (sb_autotune_phase_describe (tuning->phase));
  if (sb_operation_get_status (operation) != NULL)
    return g_strdup (sb_operation_get_status (operation));
  if (SB_IS_STEP_OPERATION (operation))
    return g_strdup (_ ("Stepping…"));
  return fraction >= 0 ? g_strdup_printf (_ ("Sweeping: %.0f %% done"), 100 * fraction)
                       : g_strdup (_ ("Starting…"));
}

const SbAutotune *
sb_test_runner_get_offer (SbTestRunner *self)
{
  SbOperation *operation = sb_manual_control_get_operation (self->control);

  return SB_IS_AUTOTUNE_OPERATION (operation) &&
                 sb_operation_get_question (operation) == SB_QUESTION_KEEP_GAINS
             ? sb_autotune_operation_get_result (SB_AUTOTUNE_OPERATION (operation))
             : NULL;
}

/* So that the write can be undone like any other, whichever motor is selected by then. */
static void
pass_write_on (SbOperation *test, GParamSpec *pspec, SbParameterEditor *editor)
{
  const SbPlan *write = sb_operation_get_state (test) == SB_OPERATION_ENDED
                            ? sb_autotune_operation_get_write (SB_AUTOTUNE_OPERATION (test))
                            : NULL;

  if (write != NULL)
    sb_parameter_editor_note_plan (editor, write);
}

void
sb_test_runner_answer_offer (SbTestRunner *self, gboolean keep)
{
  SbOperation *test = sb_manual_control_get_operation (self->control);

  if (sb_test_runner_get_offer (self) == NULL)
    return;
  /* The write must not wait behind a check, and then come as a surprise. */
  if (keep && sb_parameter_editor_is_busy (self->editor))
    {
      sb_manual_control_set_status (
          self->control, SB_TONE_FAILURE,
          _ ("The motor is busy, so nothing was written. Try again when it is done."));
      return;
    }
  sb_manual_control_set_status (self->control, SB_TONE_NEUTRAL, NULL);
  g_signal_connect_object (test, "notify::state", G_CALLBACK (pass_write_on), self->editor,
                           G_CONNECT_DEFAULT);
  sb_operation_answer (test, SB_QUESTION_KEEP_GAINS, keep);
}

SbManualControl *
sb_test_runner_get_control (SbTestRunner *self)
{
  return self->control;
}

static void
set_editor (SbTestRunner *self, SbParameterEditor *editor)
{
  if (self->editor == editor)
    return;
  call_off (self);
  if (self->editor != NULL)
    g_signal_handlers_disconnect_by_data (self->editor, self);
  g_set_object (&self->editor, editor);
  if (editor != NULL)
    g_signal_connect_object (editor, "changed", G_CALLBACK (emit_changed), self, G_CONNECT_SWAPPED);
}

static void
on_control_changed (SbTestRunner *self)
{
  SbMotorItem *item = sb_manual_control_get_item (self->control);

  set_editor (self, item != NULL ? sb_parameter_editor_get (
                                       sb_manual_control_get_connection (self->control), item)
                                 : NULL);
  /* Arming it again does not bring the test back, and nor does the end of a jog. */
  if (!sb_manual_control_is_armed (self->control) ||
      sb_manual_control_get_activity (self->control) != SB_ACTIVITY_NONE)
    call_off (self);
  emit_changed (self);
}

static void
sb_test_runner_finalize (GObject *object)
{
  SbTestRunner *self = SB_TEST_RUNNER (object);

  set_editor (self, NULL);
  g_object_unref (self->control);

  G_OBJECT_CLASS (sb_test_runner_parent_class)->finalize (object);
}

static void
sb_test_runner_class_init (SbTestRunnerClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_test_runner_finalize;
  changed_signal = g_signal_new ("changed", SB_TYPE_TEST_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
sb_test_runner_init (SbTestRunner *self)
{
}

SbTestRunner *
sb_test_runner_new (SbManualControl *control)
{
  SbTestRunner *self = g_object_new (SB_TYPE_TEST_RUNNER, NULL);

  self->control = g_object_ref (control);
  g_signal_connect_object (control, "changed", G_CALLBACK (on_control_changed), self,
                           G_CONNECT_SWAPPED);
  on_control_changed (self);
  return self;
}
