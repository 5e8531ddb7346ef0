/* Gives a motor a profile and an envelope for as long as its bus is open. Nothing is stored. */
#pragma once

#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_SET_PROFILE_OPERATION (sb_set_profile_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbSetProfileOperation,
                      sb_set_profile_operation,
                      SB,
                      SET_PROFILE_OPERATION,
                      SbOperation)

typedef enum
{
  SB_PART_PROFILE = 1 << 0,
  SB_PART_ENVELOPE = 1 << 1,
} SbProfileParts;

/* Both parts of `motor`. */
SbOperation *sb_set_profile_operation_new (const SbMotor *motor);
/* The same with no operation, and so with no wait. */
void sb_bus_set_profile_parts (SbBus *bus, const SbMotor *motor, SbProfileParts parts);

G_END_DECLS
