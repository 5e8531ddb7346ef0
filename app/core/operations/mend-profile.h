/* Ends the trouble of a motor whose profile is not known. If it is another unit then, that becomes
 * its motor. */
#pragma once

#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_MEND_PROFILE_OPERATION (sb_mend_profile_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbMendProfileOperation,
                      sb_mend_profile_operation,
                      SB,
                      MEND_PROFILE_OPERATION,
                      SbOperation)

/* Unless it `adopts` the profile that is on offer, it starts from the defaults. */
SbOperation *sb_mend_profile_operation_new (guint handle, gboolean adopts);

G_END_DECLS
