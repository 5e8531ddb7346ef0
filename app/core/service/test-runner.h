/* Runs tests on the selected motor, always on the values that the user sees: what has been typed
 * is first written and read back, and if that fails, nothing moves.
 *
 * Signals:
 *   changed ()  as the control's, and also when the typed edits have */
#pragma once

#include "app/core/service/manual-control.h"

G_BEGIN_DECLS

#define SB_TYPE_TEST_RUNNER (sb_test_runner_get_type ())
G_DECLARE_FINAL_TYPE (SbTestRunner, sb_test_runner, SB, TEST_RUNNER, GObject)

typedef enum
{
  SB_TEST_STEP,
  SB_TEST_SWEEP,
  SB_TEST_AUTOTUNE,
  SB_N_TEST_KINDS,
} SbTestKind;

/* In the output shaft's units. What its kind has no use for is ignored. */
typedef struct
{
  SbTestKind kind;
  SbLoop loop;
  double size;
  double duration_s; /* these three are a step's */
  gboolean returns;
  gboolean repeats;  /* as a square wave, until it is ended */
  double travel_deg; /* a sweep's */
  SbStyle style;     /* a tuning's */
} SbTest;

typedef enum
{
  SB_TEST_IDLE,
  SB_TEST_APPLYING, /* the edits, before it begins */
  SB_TEST_RUNNING,
  SB_TEST_OFFERING, /* better gains, to keep or discard */
} SbTestState;

gboolean sb_motor_has_test (const SbMotor *motor, SbTestKind kind, SbLoop loop);

SbTestRunner *sb_test_runner_new (SbManualControl *control);
SbManualControl *sb_test_runner_get_control (SbTestRunner *self);

SbTestState sb_test_runner_get_state (SbTestRunner *self);
gboolean sb_test_runner_can_run (SbTestRunner *self);
/* Whether a run would first write something. */
gboolean sb_test_runner_has_edits (SbTestRunner *self);

/* Does nothing unless it can run. Any disarming before the edits are in place calls the test off,
 * and so does selecting another motor. What goes wrong becomes the control's status. */
void sb_test_runner_run (SbTestRunner *self, const SbTest *test);
/* For a square wave, which takes them up between its steps. */
void sb_test_runner_apply_edits (SbTestRunner *self);
/* Stops the motor, and leaves it armed. */
void sb_test_runner_end (SbTestRunner *self);

/* What it is doing, translated; NULL unless it is applying or running. */
char *sb_test_runner_describe (SbTestRunner *self);
/* From 0 to 1, or -1 when unknown. */
double sb_test_runner_get_fraction (SbTestRunner *self);
/* NULL unless a tuning is running. */
const SbAutotuneProgress *sb_test_runner_get_tuning (SbTestRunner *self);

/* NULL unless it is offering. */
const SbAutotune *sb_test_runner_get_offer (SbTestRunner *self);
void sb_test_runner_answer_offer (SbTestRunner *self, gboolean keep);

G_END_DECLS
