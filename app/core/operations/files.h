/* What the stages of operations on files share. */
#pragma once

#include "app/core/base/output.h"
#include "app/core/operations/operation.h"

/* Which sets the operation's fraction, and is cancelled with it. */
SbProgress sb_operation_make_progress (SbOperation *self);
/* If that session is being recorded, waits until its file has all that has been seen. */
void sb_await_recorder (const char *path);
