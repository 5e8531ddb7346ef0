/* A value in RAM that is made to differ from ROM, so that a restart shows however quick it is, and
 * a silence with no restart does not. It is only ever lowered, by the least that the wire allows,
 * so it moves nothing and loosens no limit. */
#pragma once

#include "app/core/parameters/values.h"

typedef struct
{
  const SbParameter *parameter; /* NULL when the motor has no value that can serve */
  double old_raw;
  double raw;
} SbWitness;

typedef enum
{
  SB_WITNESS_UNREAD,
  SB_WITNESS_IN_PLACE,
  SB_WITNESS_GONE,
} SbWitnessState;

/* Only reads. Refuses a motor that we are driving. */
gboolean sb_witness_choose (SbWitness *self, SbBus *bus, guint handle, GError **error);
/* If the motor does not read it back, `parameter` becomes NULL, which is no failure. */
gboolean sb_witness_plant (SbWitness *self, SbBus *bus, guint handle, GError **error);
SbWitnessState sb_witness_read (const SbWitness *self, SbBus *bus, guint handle);
/* Puts the old value back unless a restart has replaced it, even on a bus that is cancelled. If it
 * cannot, it says so in the session, and at the end of `failure`, which may be NULL. */
void sb_witness_remove (const SbWitness *self, SbBus *bus, guint handle, GError *failure);

/* Translated sentences, to be shown before it is planted: of this one, and of any. */
char *sb_witness_describe (const SbWitness *self, const SbMotor *motor);
const char *sb_witness_get_notice (void);
