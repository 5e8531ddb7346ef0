/* Owns the open buses, the session that records them all, and STOP. */
#pragma once

#include "app/core/service/connection.h"
#include "app/core/service/listener.h"

G_BEGIN_DECLS

#define SB_TYPE_WORKBENCH (sb_workbench_get_type ())
G_DECLARE_FINAL_TYPE (SbWorkbench, sb_workbench, SB, WORKBENCH, GObject)

SbWorkbench *sb_workbench_new (void);

/* The workbench keeps the result until that is closed. */
SbConnection *
sb_workbench_connect (SbWorkbench *self, const SbConnectionOptions *options, GError **error);
SbListener *
sb_workbench_listen (SbWorkbench *self, const SbListenerOptions *options, GError **error);
/* SbLiveSource, in the order in which they were opened. */
GListModel *sb_workbench_get_sources (SbWorkbench *self);

/* Records every bus from now on. While none is open the file waits for the first, which then fails
 * if the file does. */
gboolean sb_workbench_record (SbWorkbench *self, const char *path, SbFileMode mode, GError **error);
/* The same into the library. A file that cannot be made is only trouble. */
void sb_workbench_record_automatically (SbWorkbench *self);
/* NULL while all is being recorded, or nothing is meant to be. */
char *sb_workbench_describe_recording_trouble (SbWorkbench *self);

/* Stops every motor on every connection; see sb_scheduler_stop(). */
void sb_workbench_stop (SbWorkbench *self);
/* What to tell the user while a stop is not confirmed; otherwise NULL. */
char *sb_workbench_describe_alarm (SbWorkbench *self);

/* What goes before closing, which must not hide a stop that fails: disarms, and waits until each
 * stop is confirmed or has become an alarm. The callback may close the workbench. */
void sb_workbench_wind_down_async (SbWorkbench *self,
                                   GCancellable *cancellable,
                                   GAsyncReadyCallback callback,
                                   gpointer data);
/* An alarm is SB_ERROR_FAILED, and a cancellation G_IO_ERROR_CANCELLED. */
gboolean sb_workbench_wind_down_finish (SbWorkbench *self, GAsyncResult *result, GError **error);

/* Closes every source (see sb_source_close()) and completes the session; it is then as new. Fails
 * if anything was not recorded. `n_dropped` gets the count of those samples, if there was a
 * session, and may be NULL. */
gboolean sb_workbench_close (SbWorkbench *self, guint64 *n_dropped, GError **error);

G_END_DECLS
