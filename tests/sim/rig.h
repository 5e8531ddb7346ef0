/* A bench with one noiseless motor at ID 1, and a link to it on a simulated clock. */
#pragma once

#include "proto/sim/sim-link.h"
#include "tests/support/frames.h"

#define MS ((gint64) 1000)
#define SECONDS (1000 * MS)

typedef struct
{
  SbClock *clock;
  SbSimBench *bench;
  SbSimMotor *motor;
  SbLink *link;
} Rig;

Rig *rig_new (const char *kind);
/* Takes the bench. The motor is its first at ID 1. */
Rig *rig_new_on (SbSimBench *bench);
void rig_free (Rig *self);

void rig_send (Rig *self, const char *request);
/* The next frame within the time, as text; "" if there is none. */
char *rig_receive (Rig *self, gint64 timeout_us);
/* Sends, and lets 20 ms pass. Returns whatever came, with " | " between frames. */
char *rig_ask (Rig *self, const char *request);
/* The same, when the reply is of no interest. */
void rig_tell (Rig *self, const char *request);

/* The signed little-endian field of the one reply to a request. */
gint64 rig_read (Rig *self, const char *request, guint start, guint size);

void rig_wait (Rig *self, gint64 duration_us);
SbSimState rig_state (Rig *self);

#define assert_text(call, expected)                                                                \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autofree char *actual_text = (call);                                                         \
    g_assert_cmpstr (actual_text, ==, expected);                                                   \
  }                                                                                                \
  G_STMT_END

#define assert_reply(rig, request, reply) assert_text (rig_ask (rig, request), reply)
#define assert_echoed(rig, request) assert_reply (rig, request, request)
#define assert_value(rig, store, name, expected)                                                   \
  g_assert_cmpfloat (sb_sim_motor_get_value ((rig)->motor, store, name), ==, expected)

/* Sends a command, and checks a member of the state once the motor has settled. */
#define assert_settles(rig, request, member, expected)                                             \
  G_STMT_START                                                                                     \
  {                                                                                                \
    rig_tell (rig, request);                                                                       \
    rig_wait (rig, 5 * SECONDS);                                                                   \
    g_assert_cmpfloat_with_epsilon (rig_state (rig).member, expected, 0.05);                       \
  }                                                                                                \
  G_STMT_END

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Rig, rig_free)
