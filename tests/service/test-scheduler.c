/* Operations on a scheduler, in simulated time. */
#include "app/core/service/scheduler.h"
#include "tests/core/rig.h"

#include <string.h>

#define SLICE_US (10 * MS)

G_DECLARE_FINAL_TYPE (Task, task, TEST, TASK, SbOperation)

struct _Task
{
  SbOperation parent_instance;

  SbOperationStage stage;
  GString *story; /* a letter for each stage that has run */
  gboolean has_ended;
  GError *error;
};

G_DEFINE_FINAL_TYPE (Task, task, SB_TYPE_OPERATION)

typedef struct
{
  Rig *rig;
  SbScheduler *scheduler;
  GString *news;
  guint n_samples;
} Fixture;

static gboolean
note (SbOperation *self, char letter)
{
  g_string_append_c (TEST_TASK (self)->story, letter);
  return TRUE;
}

static gboolean
preview_task (SbOperation *self, SbBus *bus, GError **error)
{
  return note (self, 'p');
}

static gboolean
run_task (SbOperation *self, SbBus *bus, GError **error)
{
  return note (self, 'r') && TEST_TASK (self)->stage (self, bus, error);
}

static void
task_finalize (GObject *object)
{
  g_string_free (TEST_TASK (object)->story, TRUE);
  g_clear_error (&TEST_TASK (object)->error);
  G_OBJECT_CLASS (task_parent_class)->finalize (object);
}

static void
task_class_init (TaskClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = task_finalize;
  SB_OPERATION_CLASS (klass)->preview = preview_task;
  SB_OPERATION_CLASS (klass)->run = run_task;
}

static void
task_init (Task *self)
{
  self->story = g_string_new (NULL);
}

static gboolean
spin (SbOperation *self, SbBus *bus, GError **error)
{
  return sb_control_arm (bus, 1, error) &&
         sb_control_command (bus, 1, &(SbMotion){ SB_MODE_SPEED, 100 }, NULL, error);
}

static gboolean
wait_long (SbOperation *self, SbBus *bus, GError **error)
{
  return sb_bus_run (bus, 3600 * (gint64) SECOND, error);
}

static gboolean
tidy_up (SbOperation *self, SbBus *bus, GError **error)
{
  return sb_bus_run (bus, 50 * MS, error) && note (self, 't');
}

static gboolean
ask_again (SbOperation *self, SbBus *bus, GError **error)
{
  sb_operation_ask (self, spin, tidy_up);
  return TRUE;
}

static gboolean
keep_spinning (SbOperation *self, SbBus *bus, GError **error)
{
  sb_operation_continue (self, keep_spinning, tidy_up);
  return spin (self, bus, error) && sb_control_wait (bus, 1, 100 * MS, error);
}

static gboolean
report (SbOperation *self, SbBus *bus, GError **error)
{
  for (guint i = 0; i <= 100; i++)
    {
      sb_operation_report (self, i / 100.0, i < 50 ? "a" : "b");
      sb_bus_run (bus, MS, NULL);
      if (i == 75)
        sb_bus_report_run (bus, &(SbRun){ .motor = 1 }, NULL);
    }
  return TRUE;
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  ((Fixture *) data)->n_samples++;
}

static void
on_run (const SbRun *run, GArray *points, gpointer data)
{
  g_string_append_printf (((Fixture *) data)->news, "run %u, ", run->number);
}

static void
on_progress (SbOperation *operation, GParamSpec *pspec, Fixture *self)
{
  g_string_append_printf (self->news, "%s %g, ", sb_operation_get_status (operation),
                          sb_operation_get_fraction (operation));
}

static void
on_ended (GObject *object, GAsyncResult *result, gpointer data)
{
  TEST_TASK (object)->has_ended = TRUE;
  sb_operation_run_finish (SB_OPERATION (object), result, &TEST_TASK (object)->error);
}

static void
run (Fixture *self, gint64 duration_us)
{
  for (gint64 us = 0; us < duration_us; us += SLICE_US)
    {
      sb_scheduler_advance (self->scheduler, SLICE_US);
      sb_scheduler_dispatch (self->scheduler);
      while (g_main_context_iteration (NULL, FALSE))
        ;
    }
}

static Task *
start (Fixture *self, SbOperationStage stage, SbOperationFlags flags, gboolean confirmed)
{
  Task *task = sb_operation_new (task_get_type (), 1, flags);

  task->stage = stage;
  if (confirmed)
    sb_operation_confirm (SB_OPERATION (task));
  sb_scheduler_run_async (self->scheduler, SB_OPERATION (task), on_ended, NULL);
  return task;
}

static gboolean
is_driven (const Fixture *self)
{
  return sb_sim_motor_get_state (self->rig->motor).driven;
}

static void
set_up (Fixture *self, gconstpointer data)
{
  static const SbObserver observer = { .sample = on_sample, .run = on_run };

  self->rig = rig_new_found ("lk-can");
  self->news = g_string_new (NULL);
  sb_bus_set_rate (self->rig->bus, 500);
  self->scheduler = sb_scheduler_new (self->rig->bus, self->rig->clock, &observer, self);
}

static void
tear_down (Fixture *self, gconstpointer data)
{
  g_object_unref (self->scheduler);
  g_string_free (self->news, TRUE);
  rig_free (self->rig);
}

static void
test_confirmation (Fixture *self, gconstpointer data)
{
  g_autoptr (Task) task = start (self, ask_again, SB_OPERATION_MOTION, FALSE);
  SbOperation *operation = SB_OPERATION (task);

  run (self, 2 * SECOND);
  g_assert_cmpstr (task->story->str, ==, "p");
  sb_operation_answer (operation, SB_QUESTION_PREVIEW, TRUE);
  run (self, 100 * MS);
  g_assert_cmpuint (sb_operation_get_question (operation), ==, 2);

  /* A second click on the first dialog is no answer to the second. */
  sb_operation_answer (operation, SB_QUESTION_PREVIEW, TRUE);
  run (self, 100 * MS);
  g_assert_false (is_driven (self));
  sb_operation_answer (operation, 2, TRUE);
  run (self, 100 * MS);
  g_assert_true (is_driven (self) && task->has_ended);
  g_assert_no_error (task->error);
  g_assert_true (sb_operation_get_motor (operation)->device.armed);
}

static void
test_stop_voids_a_question (Fixture *self, gconstpointer data)
{
  g_autoptr (Task) moving = start (self, ask_again, SB_OPERATION_MOTION, TRUE);
  g_autoptr (Task) other = start (self, tidy_up, SB_OPERATION_STOPPABLE, FALSE);

  run (self, 100 * MS);
  sb_scheduler_stop (self->scheduler);
  sb_operation_answer (SB_OPERATION (moving), 2, TRUE);
  run (self, SECOND);
  g_assert_cmpstr (moving->story->str, ==, "prt");
  g_assert_false (is_driven (self));
  g_assert_cmpuint (sb_operation_get_question (SB_OPERATION (other)), ==, SB_QUESTION_PREVIEW);
}

static void
test_stop_cancels_what_waits (Fixture *self, gconstpointer data)
{
  g_autoptr (Task) first = start (self, wait_long, SB_OPERATION_OCCUPIES, TRUE);
  g_autoptr (Task) second = start (self, spin, SB_OPERATION_MOTION, TRUE);

  sb_sim_motor_spin (self->rig->motor, 100);
  run (self, 100 * MS);
  sb_scheduler_stop (self->scheduler);
  run (self, 2 * SECOND);
  g_assert_error (second->error, SB_ERROR, SB_ERROR_CANCELLED);
  g_assert_cmpstr (second->story->str, ==, "");

  /* Polling and stopping have gone on inside the first. */
  g_assert_false (is_driven (self) || first->has_ended);
  g_assert_cmpuint (self->n_samples, >, 500);
  g_assert_true (sb_scheduler_is_busy (self->scheduler));
  sb_operation_cancel (SB_OPERATION (first));
  run (self, 20 * MS);
  g_assert_error (first->error, SB_ERROR, SB_ERROR_CANCELLED);
  g_assert_false (sb_scheduler_is_busy (self->scheduler));
}

static void
test_motion_is_not_queued (Fixture *self, gconstpointer data)
{
  g_autoptr (Task) first = start (self, wait_long, 0, TRUE);
  g_autoptr (Task) second = start (self, spin, SB_OPERATION_MOTION, TRUE);

  run (self, 500 * MS);
  g_assert_error (second->error, SB_ERROR, SB_ERROR_BUSY);
  sb_operation_cancel (SB_OPERATION (first));
  run (self, SECOND);
  g_assert_cmpuint (sb_sim_motor_get_state (self->rig->motor).commands, ==, 0);
}

static void
test_motion_that_must_wait_ends (Fixture *self, gconstpointer data)
{
  g_autoptr (Task) moving = start (self, keep_spinning, SB_OPERATION_MOTION, TRUE);
  g_autoptr (Task) brief = NULL;
  g_autoptr (Task) endless = NULL;

  run (self, 250 * MS);
  brief = start (self, tidy_up, 0, TRUE);
  run (self, SECOND);
  g_assert_true (brief->has_ended && is_driven (self));

  endless = start (self, wait_long, 0, TRUE);
  run (self, 600 * MS);
  g_assert_false (is_driven (self));
  sb_operation_cancel (SB_OPERATION (endless));
  run (self, 100 * MS);
  g_assert_error (moving->error, SB_ERROR, SB_ERROR_BUSY);
  g_assert_cmpstr (moving->story->str, ==, "prt");
}

static void
test_frozen_owner (Fixture *self, gconstpointer data)
{
  g_autoptr (Task) task = start (self, spin, SB_OPERATION_MOTION, TRUE);

  run (self, 2 * SECOND);
  sb_scheduler_advance (self->scheduler, 700 * MS);
  g_assert_true (is_driven (self));
  sb_scheduler_advance (self->scheduler, 200 * MS);
  g_assert_false (is_driven (self));
}

static void
test_closing (Fixture *self, gconstpointer data)
{
  g_autoptr (Task) asking = start (self, ask_again, 0, TRUE);
  g_autoptr (Task) moving = start (self, keep_spinning, SB_OPERATION_MOTION, TRUE);
  g_autoptr (Task) late = NULL;

  run (self, 250 * MS);
  g_assert_true (is_driven (self));
  sb_scheduler_close (self->scheduler);
  g_assert_false (is_driven (self));
  g_assert_cmpstr (asking->story->str, ==, "prt");

  late = start (self, spin, 0, TRUE);
  while (!asking->has_ended || !moving->has_ended || !late->has_ended)
    g_main_context_iteration (NULL, TRUE);
  g_assert_error (moving->error, SB_ERROR, SB_ERROR_CANCELLED);
  g_assert_error (late->error, SB_ERROR, SB_ERROR_CANCELLED);
}

static void
test_one_road (Fixture *self, gconstpointer data)
{
  g_autoptr (Task) task = start (self, report, 0, TRUE);

  g_signal_connect (task, "notify::fraction", G_CALLBACK (on_progress), self);
  sb_scheduler_advance (self->scheduler, 200 * MS);
  run (self, SLICE_US);
  g_assert_cmpstr (self->news->str, ==, "a 0, b 0.5, run 1, b 1, ");
  g_assert_true (task->has_ended);
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *path;
    void (*func) (Fixture *self, gconstpointer data);
  } tests[] = {
    { "/scheduler/confirmation", test_confirmation },
    { "/scheduler/stop-voids-a-question", test_stop_voids_a_question },
    { "/scheduler/stop-cancels-what-waits", test_stop_cancels_what_waits },
    { "/scheduler/motion-is-not-queued", test_motion_is_not_queued },
    { "/scheduler/motion-that-must-wait-ends", test_motion_that_must_wait_ends },
    { "/scheduler/frozen-owner", test_frozen_owner },
    { "/scheduler/closing", test_closing },
    { "/scheduler/one-road", test_one_road },
  };

  rig_init_tests (&argc, &argv);
  for (guint i = 0; i < G_N_ELEMENTS (tests); i++)
    g_test_add (tests[i].path, Fixture, NULL, set_up, tests[i].func, tear_down);
  return g_test_run ();
}
