/* A bus on a thread of its own, with its recorder, for a program that must never wait for it.
 * Every function here is for the one thread that opened the worker. */
#pragma once

#include "app/core/bus/bus.h"

typedef struct SbWorker SbWorker;

/* Runs on the bus's thread. */
typedef void (*SbJobFunc) (SbBus *bus, gpointer data);
/* Runs in sb_worker_dispatch(). */
typedef void (*SbJobDoneFunc) (gpointer data);

/* Opens the link and sends nothing. `session_path`, which may be NULL, is a file to create. If
 * that fails the worker runs all the same, and sb_worker_describe_recording_trouble() says so. */
SbWorker *sb_worker_open (const SbBusOptions *options, const char *session_path, GError **error);
/* Cancels all jobs without calling their `done`, stops what was moved, and closes the session.
 * Not to be called from within sb_worker_dispatch(). */
void sb_worker_free (SbWorker *self);

/* Jobs run one at a time, in order, and may wait; polling and stopping go on meanwhile. `done` and
 * `destroy` may be NULL. Returns the job's number. */
guint sb_worker_submit (SbWorker *self,
                        SbJobFunc run,
                        SbJobDoneFunc done,
                        gpointer data,
                        GDestroyNotify destroy);
/* The same for a job that arms or moves a motor: any stop, release or disarming cancels it.
 * Motion is never queued: see sb_worker_hurry(). */
guint sb_worker_submit_motion (SbWorker *self,
                               SbJobFunc run,
                               SbJobDoneFunc done,
                               gpointer data,
                               GDestroyNotify destroy);
/* The same for one that only a stop of every motor cancels. */
guint sb_worker_submit_stoppable (SbWorker *self,
                                  SbJobFunc run,
                                  SbJobDoneFunc done,
                                  gpointer data,
                                  GDestroyNotify destroy);
/* Unless the job begins within 0.4 s, it is cancelled, and SB_EVENT_BUSY says so. */
void sb_worker_hurry (SbWorker *self, guint job);
/* The job still runs and is done, but on a cancelled bus. */
void sb_worker_cancel (SbWorker *self, guint job);

/* Runs at once, even in the middle of a job, and so must not wait. For the bus's setters. */
void sb_worker_call (SbWorker *self, SbJobFunc run, gpointer data, GDestroyNotify destroy);

/* See sb_bus_request_stop(). */
void sb_worker_stop_motors (SbWorker *self);
/* See sb_control_release() and sb_control_disarm(). Both act at once, even in the middle of a job.
 */
void sb_worker_release (SbWorker *self, guint handle);
void sb_worker_disarm (SbWorker *self, guint handle);

/* Readable when there is more to dispatch than a few samples, and often while a motor is driven:
 * an owner that then fails to dispatch for 0.7 s counts as frozen, and the motor is stopped. */
int sb_worker_get_fd (const SbWorker *self);
/* Gives `observer` the motors, frames, samples and events since the last call, and then
 * calls the `done` of the jobs that have ended. */
void sb_worker_dispatch (SbWorker *self, const SbObserver *observer, gpointer data);

/* The bus's time, which is g_get_monotonic_time(), when it was opened: the session's time 0. */
gint64 sb_worker_get_start_us (const SbWorker *self);
SbBusStats sb_worker_get_stats (SbWorker *self);
/* NULL while all is being recorded. */
char *sb_worker_describe_recording_trouble (SbWorker *self);
