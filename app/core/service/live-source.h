/* An open bus, which runs on a thread of its own. A workbench opens it.
 *
 * Properties:
 *   link-loss  why the link is lost, translated; NULL while it is up
 *   bitrate    the rate that is in force; 0 when unknown
 *   busy       whatever else is asked of the bus now would wait long, and then surprise */
#pragma once

#include "app/core/operations/set-profile.h"
#include "app/core/service/scheduler.h"
#include "app/core/service/source.h"
#include "app/core/session/recorder.h"

G_BEGIN_DECLS

#define SB_TYPE_LIVE_SOURCE (sb_live_source_get_type ())
G_DECLARE_DERIVABLE_TYPE (SbLiveSource, sb_live_source, SB, LIVE_SOURCE, SbSource)

struct _SbLiveSourceClass
{
  SbSourceClass parent_class;
};

typedef struct
{
  SbAddress address;
  gint64 timeout_us; /* see SbBusOptions */
  SbSimBench *bench; /* the same */
  SbClock *clock;    /* NULL for the real one; otherwise it must last until the source is closed */
} SbLiveOptions;

/* See sb_scheduler_run_async(). Once the source is closed, it ends as cancelled. */
void sb_live_source_run_async (SbLiveSource *self,
                               gpointer operation,
                               GAsyncReadyCallback callback,
                               gpointer data);
gboolean sb_live_source_is_busy (SbLiveSource *self);

/* Stores what differs between the two motors, and then gives the motor those parts of `after`, even
 * in the middle of another operation. It ends as an operation does. */
void sb_live_source_save_profile_async (SbLiveSource *self,
                                        const SbMotor *before,
                                        const SbMotor *after,
                                        SbProfileParts parts,
                                        GAsyncReadyCallback callback,
                                        gpointer data);

/* With the rate that is in force. */
const SbAddress *sb_live_source_get_address (SbLiveSource *self);
const char *sb_live_source_get_link_loss (SbLiveSource *self);
SbBusStats sb_live_source_get_stats (SbLiveSource *self);
/* Has the adapter asked for its state, which shows in the figures soon after. */
void sb_live_source_check_link (SbLiveSource *self);
/* Over all motors, and about the last second. */
double sb_live_source_get_samples_per_s (SbLiveSource *self);
/* Or calibrating. NULL if none is. */
const SbMotor *sb_live_source_find_armed (SbLiveSource *self);

/* On a simulated clock the bus runs only in here. It then dispatches, and ticks if that is due. */
void sb_live_source_advance (SbLiveSource *self, gint64 duration_us);

/* The rest is for subclasses and the workbench. */

/* Sends nothing. The caller may set the bus up until the start. */
SbBus *sb_live_source_open (SbLiveSource *self,
                            const SbLiveOptions *options,
                            gboolean listens_only,
                            GError **error);
gint64 sb_live_source_now_us (SbLiveSource *self);
/* Before the start or after it. `recorder` must last until the source is closed. */
void sb_live_source_record (SbLiveSource *self, SbRecorder *recorder);
/* `start_us` is the time that counts as 0. */
void sb_live_source_start (SbLiveSource *self, gint64 start_us);
SbScheduler *sb_live_source_get_scheduler (SbLiveSource *self);
/* Makes it busy for a reason that the scheduler does not know. */
void sb_live_source_set_reserved (SbLiveSource *self, gboolean is_reserved);

G_END_DECLS
