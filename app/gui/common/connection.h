#pragma once

#include "app/core/bus/trace.h"
#include "app/core/service/worker.h"
#include "app/core/session/outcomes.h"
#include "app/gui/common/motor-item.h"
#include "app/gui/common/replay.h"
#include "app/gui/common/scanner.h"

#include <gio/gio.h>

G_BEGIN_DECLS

/* An open bus, or the replay of one, as the window sees it from the main loop.
 *
 * Signals:
 *   event (const SbEvent *)  as a pointer that lasts for the emission
 *   changed ()               a motor, the list of motors, the link or the scanner has changed
 *   tick ()                  twice a second, for figures that are always changing
 *   closed ()                the worker is gone, and no job of it will be done */
#define SB_TYPE_CONNECTION (sb_connection_get_type ())
G_DECLARE_FINAL_TYPE (SbConnection, sb_connection, SB, CONNECTION, GObject)

typedef enum
{
  SB_ACCESS_TALK,
  SB_ACCESS_LISTEN,
  SB_ACCESS_REPLAY,
} SbAccess;

/* Starts recording, and sends nothing until the first scan. */
SbConnection *sb_connection_open (const SbAddress *address, gboolean listens_only, GError **error);
/* Its motors and its time follow the playhead. It never has a worker. */
SbConnection *sb_connection_new_replay (SbReplay *replay);
/* Sees a stop through, and completes the session file. Not to be called from one of the
 * connection's own signals, or from a job's `done`. */
void sb_connection_close (SbConnection *self);

SbAccess sb_connection_get_access (SbConnection *self);
/* NULL for a live one. */
SbReplay *sb_connection_get_replay (SbConnection *self);
/* Of a replay, whoever shows it fills it. */
SbTrace *sb_connection_get_trace (SbConnection *self);
SbMedium sb_connection_get_medium (SbConnection *self);
/* Now, or at the playhead. */
SbSample sb_connection_get_sample (SbConnection *self, SbMotorItem *item);

/* While a wizard is at work or a power cycle is awaited, whatever else is asked of the bus would
 * wait, and then surprise. */
gboolean sb_connection_is_occupied (SbConnection *self);
void sb_connection_set_occupied (SbConnection *self, gboolean occupied);
/* The motor whose check of ROM waits for a power cycle; NULL, or a handle of 0, for none. */
SbMotorItem *sb_connection_get_awaited (SbConnection *self);
void sb_connection_set_awaited (SbConnection *self, guint handle);
/* Shows a note that the session has been given. Its time is the session's. */
void sb_connection_add_note (SbConnection *self, const SbEvent *note);

/* NULL once it is closed, and for a replay. */
SbScheduler *sb_connection_get_scheduler (SbConnection *self);
/* SbMotorItem, in the order of their IDs; without those that are gone. */
GListModel *sb_connection_get_motors (SbConnection *self);
/* NULL for a handle of 0. Finds those that are gone too. */
SbMotorItem *sb_connection_find_motor (SbConnection *self, guint handle);
/* Of that motor's unit, in this connection. Their records have no text. */
const SbWizardOutcomes *sb_connection_get_outcomes (SbConnection *self, const SbMotor *motor);
SbScanner *sb_connection_get_scanner (SbConnection *self);
/* With the rate that is in force. */
const SbAddress *sb_connection_get_address (SbConnection *self);

/* Takes in the newest samples. Whoever draws them calls this on every frame. */
void sb_connection_dispatch (SbConnection *self);

/* Converts from the bus's time to seconds since the connection began. */
double sb_connection_to_seconds (SbConnection *self, gint64 time_us);
double sb_connection_get_elapsed_s (SbConnection *self);

/* Over all motors, and about the last second. */
double sb_connection_get_samples_per_s (SbConnection *self);
/* Why the link is lost; NULL while it is up. */
const char *sb_connection_get_link_loss (SbConnection *self);
/* Whether the scans have found nothing, be it a motor or not. */
gboolean sb_connection_is_empty (SbConnection *self);
/* The worst of any motor's. */
SbDeviceState sb_connection_get_worst_state (SbConnection *self);
/* Or calibrating. NULL if none is. */
const SbMotor *sb_connection_find_armed (SbConnection *self);

/* NULL if there was no place for the file. */
const char *sb_connection_get_session_path (SbConnection *self);
/* NULL while all is being recorded. */
char *sb_connection_describe_recording_trouble (SbConnection *self);

G_END_DECLS
