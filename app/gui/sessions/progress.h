/* Shows an operation on files, which runs on a thread of its own so that Escape never waits for the
 * disk. */

#pragma once

#include "app/core/operations/operation.h"

#include <gtk/gtk.h>

/* `error` is NULL after a success. */
typedef void (*SbProgressDone) (GtkWindow *window,
                                SbOperation *operation,
                                const GError *error,
                                gpointer data);

/* Takes the operation and runs it. If it takes a while, a dialog shows `doing` with its progress.
 * If the window goes or has gone, it is cancelled and `done` is not called. `destroy` may be NULL.
 */
void sb_progress_run (GtkWindow *window,
                      SbOperation *operation,
                      const char *doing,
                      SbProgressDone done,
                      gpointer data,
                      GDestroyNotify destroy);

/* Shows the error, unless the user cancelled. TRUE if there is one. */
gboolean sb_progress_show_error (GtkWindow *window, const char *heading, const GError *error);
