/* A bus on a simulated bench, in simulated time, with all that it reports kept for the test. */
#pragma once

#include "app/core/bus/scan.h"
#include "app/core/model/wording.h"
#include "app/core/procedures/write.h"
#include "app/core/safety/control.h"
#include "proto/error.h"
#include "tests/support/frames.h"

#define MS 1000
#define SECOND G_USEC_PER_SEC

typedef struct Rig Rig;
typedef void (*RigFunc) (Rig *rig);

struct Rig
{
  SbClock *clock;
  SbSimBench *bench;
  SbBus *bus;
  GCancellable *cancellable; /* the bus's */
  GArray *samples;
  GArray *events;
  SbSimMotor *motor; /* the first that was added */
  GArray *plans;
  gint64 timeout_us; /* the user's, from the next rig_reopen() */
};

/* Each test gets folders of its own. */
void rig_init_tests (int *argc, char ***argv);
/* Adds a test for each of the kinds, which are separated by spaces. */
void rig_add_for_kinds (const char *path, const char *kinds, GTestDataFunc test);

/* `motors` is like "1:lk-can 2:rmd-can". Nothing has been sent yet. */
Rig *rig_new (const char *motors);
Rig *rig_new_seeded (const char *motors, guint32 seed);
/* With one motor on ID 1, found, so that its handle is 1. */
Rig *rig_new_found (const char *kind);
void rig_free (Rig *self);
/* As the next run of the program would: the motors carry on, and are found again. */
void rig_reopen (Rig *self);
/* Its halves, without the scan. */
void rig_close_bus (Rig *self);
void rig_open_bus (Rig *self);

SbScan *rig_scan (Rig *self, SbScanOptions options);
void rig_find_all (Rig *self);
void rig_run (Rig *self, gint64 duration_us);

/* Has that happen at the bus's first turn after the delay, whatever is waiting then. */
void rig_after (Rig *self, gint64 delay_us, RigFunc func);
/* For rig_after(). */
void rig_unplug (Rig *self);
void rig_replug (Rig *self);
void rig_brown_out (Rig *self);

/* The frames sent since the last call, but for reads, one a line. */
char *rig_take_commands (Rig *self);
guint rig_count_events (const Rig *self, SbEventKind kind);
guint rig_count_samples (const Rig *self, guint handle);

/* For handle 1; `edits` is like "speed.kp=60 speed.ki=20". */
SbPlan *rig_plan (Rig *self, SbStore store, const char *edits, GError **error);
/* Asserts that it took. */
void rig_set (Rig *self, SbStore store, const char *edits);
SbValue rig_get (Rig *self, SbStore store, const char *name);

/* With one motor, found and armed; what that sent has been taken. */
Rig *rig_new_armed (const char *kind);
/* For handle 1, and asserts that it was taken. */
void rig_command (Rig *self, SbMotion motion);
void rig_set_bound (Rig *self, SbBound bound, const char *text);

/* In the test's own folder. */
char *rig_make_path (const char *name);
/* Of the first column of the first row. */
void assert_query (const char *path, const char *sql, const char *expected);

#define assert_commands(rig, expected)                                                             \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autofree char *commands = rig_take_commands (rig);                                           \
    g_assert_cmpstr (commands, ==, expected);                                                      \
  }                                                                                                \
  G_STMT_END

#define assert_contains(text, part)                                                                \
  G_STMT_START                                                                                     \
  {                                                                                                \
    if (strstr (text, part) == NULL)                                                               \
      g_assert_cmpstr (text, ==, part);                                                            \
  }                                                                                                \
  G_STMT_END

#define assert_says(reasons, part)                                                                 \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autofree char *words = sb_reasons_describe (reasons);                                        \
    assert_contains (words, part);                                                                 \
  }                                                                                                \
  G_STMT_END

#define assert_stored(rig, store, name, raw)                                                       \
  g_assert_cmpfloat (sb_sim_motor_get_value ((rig)->motor, store, name), ==, raw)

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Rig, rig_free)
