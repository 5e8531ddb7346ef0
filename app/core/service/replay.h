/* A session that is being looked at again. Its motors and its time follow a playhead, which a
 * dispatch moves on while it plays. It has no bus and can reach none.
 *
 * Signals:
 *   moved ()               the playhead has moved, or begun or ceased to
 *   comparison-changed ()  see sb_replay_compare() */
#pragma once

#include "app/core/service/source.h"
#include "app/core/session/snapshot.h"

G_BEGIN_DECLS

#define SB_TYPE_REPLAY (sb_replay_get_type ())
G_DECLARE_FINAL_TYPE (SbReplay, sb_replay, SB, REPLAY, SbSource)

/* Takes `snapshot`. The playhead is at its end. */
SbReplay *sb_replay_new (SbSnapshot *snapshot);

/* Its file is closed again. */
const SbSession *sb_replay_get_session (SbReplay *self);
const SbTimeline *sb_replay_get_timeline (SbReplay *self);
/* Of the whole session, for every motor. */
const SbHistory *sb_replay_get_overview (SbReplay *self);
const SbRecentRuns *sb_replay_get_runs (SbReplay *self);
/* Above 0. */
double sb_replay_get_end_s (SbReplay *self);

double sb_replay_get_playhead_s (SbReplay *self);
gint64 sb_replay_get_playhead_us (SbReplay *self);
void sb_replay_seek (SbReplay *self, double time_s);

gboolean sb_replay_is_playing (SbReplay *self);
/* At the end, it starts over. */
void sb_replay_set_playing (SbReplay *self, gboolean playing);
double sb_replay_get_speed (SbReplay *self);
void sb_replay_set_speed (SbReplay *self, double speed);

/* A second recording, laid over this one. */
typedef struct
{
  SbReplay *other; /* NULL for none */
  double offset_s; /* is added to its times */
} SbComparison;

/* Not if only one of the two has times, or the other has no samples. */
gboolean sb_replay_can_compare (SbReplay *self, SbReplay *other, GError **error);
/* Takes a reference to `other`, which may be NULL. */
void sb_replay_compare (SbReplay *self, SbReplay *other, double offset_s);
SbComparison sb_replay_get_comparison (SbReplay *self);
/* The other recording's motor of the same ID, or NULL. Of several, that on the same bus, and then
 * that with the most samples. */
SbMotorItem *sb_replay_find_counterpart (SbReplay *self, guint handle);
/* The session's name, or else its file's. */
char *sb_replay_dup_name (SbReplay *self);

G_END_DECLS
