/* On files: stores what differs between two motors' profiles and envelopes. */
#pragma once

#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_SAVE_PROFILE_OPERATION (sb_save_profile_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbSaveProfileOperation,
                      sb_save_profile_operation,
                      SB,
                      SAVE_PROFILE_OPERATION,
                      SbOperation)

SbOperation *sb_save_profile_operation_new (const SbMotor *before, const SbMotor *after);

G_END_DECLS
