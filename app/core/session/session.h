/* A session file, open for reading. Opening costs the same however long it is. It belongs to one
 * thread, and sees the file as it was at that moment. Times are the session's, from 0. */

#pragma once

#include "app/core/base/text.h"
#include "app/core/model/motor.h"
#include "app/core/session/schema.h"

#define SB_SESSION_MAX_MOTORS 10000

/* One bus, over all its connections. */
typedef struct
{
  char *name; /* as in "front=can:can0"; NULL for none */
  char *address;
  SbMedium medium;
  guint8 number; /* the `interface` of its frames */
  gint64 n_frames;
  gint64 n_dropped;
} SbSessionBus;

/* One unit, over all the connections that met it. Its handle is its place, from 1. */
typedef struct
{
  SbMotor motor; /* as it was last seen */
  gint64 n_samples;
  gint64 row; /* its last one in `motors` */
  char *bus;  /* on which it was last seen: the name, or else the address */
  guint8 bus_number;
} SbSessionMotor;

/* Text is printable UTF-8, and NULL when there is none. */
typedef struct
{
  char *path;
  char *name;
  char *annotation;
  char *bus;       /* for people: the first connection's, or all if it has several at once */
  SbMedium medium; /* the first connection's */
  gboolean has_several_buses; /* at once or by name, so that an ID alone does not name a motor */
  gboolean is_automatic;
  gboolean is_kept;
  gboolean timed;
  gint64 started_unix_us; /* 0 when unknown */
  gint64 duration_us;
  gint64 end_us; /* of the last row, which may have been nudged a little past the duration */
  gint64 n_samples;
  gint64 n_frames;
  gint64 n_events;
  gint64 n_dropped;
  gboolean is_cut_short; /* a connection was never closed, so more may be lost than is counted */
  GArray *motors;        /* SbSessionMotor */
  GArray *buses;         /* SbSessionBus, in the order in which they were first connected */

  /* For the readers of its tables. */
  sqlite3 *db;
  GHashTable *handles;     /* by the motors' rows */
  GHashTable *connections; /* the same */
} SbSession;

/* With `follows_ids`, a motor that was given a new ID stays one motor. Without, a session of one
 * connection has the handles that its bus had. */
SbSession *sb_session_open (const char *path, gboolean follows_ids, GError **error);
void sb_session_free (SbSession *self);

const SbMotor *sb_session_get_motor (const SbSession *self, guint handle);
/* As sb_motor_get_label(), with its bus if there are several. */
char *sb_session_get_motor_label (const SbSession *self, guint handle);
gboolean sb_session_has_medium (const SbSession *self, SbMedium medium);
/* The count of lost samples for people, or that it is not known. */
char *sb_session_describe_loss (const SbSession *self);
SbIdSet sb_session_list_ids (const SbSession *self);
/* Of the motor whose row that column names; 0 for none. */
guint sb_session_get_handle (const SbSession *self, sqlite3_stmt *row, int column);
/* The same for the `id` of that row's connection. */
int sb_session_get_connection (const SbSession *self, sqlite3_stmt *row, int column);
/* From a row that starts as one of `readings` does. Its motor is 0 if there is no such motor. */
SbSample sb_session_get_sample (const SbSession *self, sqlite3_stmt *row);
/* These two are from a row of `frames`. */
SbFrame sb_session_get_frame (sqlite3_stmt *row);
SbMedium sb_session_get_frame_medium (sqlite3_stmt *row);
/* The last `n_frames` up to that time, in order, as SbFrame. */
GArray *
sb_session_read_frames (const SbSession *self, gint64 until_us, guint n_frames, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbSession, sb_session_free)
