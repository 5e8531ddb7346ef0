/* The gains that a tuning changes: what they were, what they are, and the way back. Only RAM is
 * ever written. */
#pragma once

#include "app/core/analysis/gain-search.h"
#include "app/core/procedures/loop.h"

typedef struct
{
  const SbParameter *kp;
  const SbParameter *ki; /* NULL for a loop without one */
  SbGainPair first;
  SbGainPair present;
  gboolean touched; /* since it last had its first gains for certain */
} SbTunedLoop;

/* A plain value. */
typedef struct
{
  guint motor;
  SbTunedLoop loops[SB_LOOP_POSITION + 1];
  gboolean presumed; /* the drive cannot read its gains from RAM */
} SbLoopGains;

/* Only reads. Takes the speed loop, and the position loop too if that is `loop`. */
gboolean
sb_loop_gains_read (SbLoopGains *self, SbBus *bus, guint handle, SbLoop loop, GError **error);
/* For an armed motor. */
gboolean
sb_loop_gains_set (SbLoopGains *self, SbBus *bus, SbLoop loop, SbGainPair gains, GError **error);
/* After a restart, when RAM holds what ROM does. */
void sb_loop_gains_touch_all (SbLoopGains *self);

/* Puts the first gains back, even after a stop or a cancellation, and waits a few seconds for a
 * motor that is silent. The error says in full what is left for the user to do. */
gboolean sb_loop_gains_restore (SbLoopGains *self, SbBus *bus, GError **error);

gboolean sb_loop_gains_are_first (const SbLoopGains *self);
gboolean sb_loop_gains_are_touched (const SbLoopGains *self);
/* SbEdit, for the present gains of the loops that were touched. */
GArray *sb_loop_gains_list_edits (const SbLoopGains *self);
/* Of the loops that were touched, as `set` takes them: "speed.kp=40 speed.ki=30". */
char *sb_loop_gains_to_text (const SbLoopGains *self, const SbMotor *motor, gboolean first);
