/* Keeps the computer awake, since a motor runs on unwatched while it sleeps. */
#pragma once

#include <glib.h>

typedef struct SbSuspendLock SbSuspendLock;

/* Asks logind to hold off suspend, the idle action and the lid switch until the lock is freed or
 * the process ends. It needs no main loop, and gives up after a second of silence.
 *
 * Where there is no system bus or no logind, the lock holds nothing, and that is no error.
 * A refusal fails with SB_ERROR_PERMISSION, and silence or any other answer with SB_ERROR_FAILED.
 * The message then serves as a warning. */
SbSuspendLock *sb_suspend_lock_new (GError **error);
void sb_suspend_lock_free (SbSuspendLock *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbSuspendLock, sb_suspend_lock_free)
