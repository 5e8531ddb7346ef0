/* What happened in a session, apart from its samples and frames, and the state that follows from
 * that at any moment. It outlives the session that it was read from. */

#pragma once

#include "app/core/session/record.h"
#include "app/core/session/session.h"

/* Of the events with the notes, of the parameters read, and of the runs. */
#define SB_TIMELINE_MAX_ROWS 500000

/* One parameter in one store. Values are in users' units, and NAN when unknown. */
typedef struct
{
  const SbParameter *parameter;
  SbStore store;
  double before; /* as it was first found */
  double value;
  gboolean is_presumed;  /* it was written, but cannot be read */
  const SbRecord *write; /* the latest, or NULL */
  const SbRecord *check; /* of that write, after a restart; or NULL */
} SbStanding;

/* A connection that met a motor. */
typedef struct
{
  gint64 time_us; /* of its start */
  guint motor;
  double offset; /* of the encoder; NAN if it was not read */
} SbVisit;

/* Each array is in the order of time. */
typedef struct
{
  GArray *records; /* the events and the notes */
  GArray *reads;   /* SbParameterRead */
  GStringChunk *texts;
  GArray *visits;
} SbTimeline;

SbTimeline *sb_timeline_read (const SbSession *session, GError **error);
/* Only as much as sb_wizard_outcomes_read() needs, which is little however long the session is. */
SbTimeline *sb_timeline_read_verdicts (const SbSession *session, GError **error);
void sb_timeline_free (SbTimeline *self);

/* The number of records up to that time. */
guint sb_timeline_count_until (const SbTimeline *self, gint64 time_us);
/* Gives the motor the faults, presence and arming that it had then. */
void sb_timeline_set_state (const SbTimeline *self, SbMotor *motor, gint64 time_us);
/* SbStanding, for what had been read or written by then. They point into the timeline. */
GArray *sb_timeline_list_standings (const SbTimeline *self, const SbMotor *motor, gint64 time_us);
/* Gives the next parameter's standings by store, one of which may be NULL, and returns the index
 * that follows them. */
guint
sb_standings_take_pair (const GArray *standings, guint index, const SbStanding *pair[SB_N_STORES]);
/* "60", "5.01 A" or "unknown". */
char *sb_standing_format (const SbStanding *self, const SbMotor *motor, double value);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbTimeline, sb_timeline_free)
