/* Keeps a motor's values in a file. */
#pragma once

#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_BACK_UP_OPERATION (sb_back_up_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbBackUpOperation, sb_back_up_operation, SB, BACK_UP_OPERATION, SbOperation)

/* Unless it `replaces`, an existing file is SB_ERROR_REFUSED. */
SbBackUpOperation *sb_back_up_operation_new (guint handle, const char *path, gboolean replaces);
const char *sb_back_up_operation_get_path (SbBackUpOperation *self);

G_END_DECLS
