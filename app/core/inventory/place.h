/* Finds what is stored for a place on a bus, by whichever name its adapter is reached. */
#pragma once

#include "app/core/model/motor.h"

typedef enum
{
  SB_ADAPTER_SAME,
  SB_ADAPTER_OTHER,
  SB_ADAPTER_ABSENT, /* it may be this one, under a name that it had before */
} SbAdapterMatch;

/* The name that is likeliest to find the adapter again; empty for the simulator. */
char *sb_place_name_adapter (const SbAddress *address);
/* Of the adapter that has that name. */
SbAdapterMatch sb_place_match_adapter (const char *name, const SbAddress *address);

/* The key that follows from the address as it was given: by serial number where the motor has one,
 * and otherwise by its place on the bus. */
char *sb_place_make_key (const SbMotor *motor, const SbAddress *address);
/* The key of the profile that is stored for it, or else the one to store it under. */
char *sb_place_find_key (const SbMotor *motor, const SbAddress *address);
/* The key of a profile that it would find on that ID, in place of its own; or NULL. */
char *sb_place_find_rival (const SbMotor *motor, const SbAddress *address, guint id);
/* The keys of the profiles for its protocol and ID on adapters that are absent. */
GStrv sb_place_list_orphans (const SbMotor *motor, const SbAddress *address);
/* Whether a profile of its protocol is stored under any serial number. */
gboolean sb_place_has_serial_profiles (const SbMotor *motor);
