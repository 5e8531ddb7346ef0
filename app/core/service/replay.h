/* A session that is being looked at again. Its motors and its time follow a playhead, which a
 * dispatch moves on while it plays. It has no bus and can reach none.
 *
 * Signals:
 *   moved ()  the playhead has moved, or begun or ceased to */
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
/* The time of the nearest event before or after the playhead; NAN for none. */
double sb_replay_find_event_s (SbReplay *self, gboolean forwards);

gboolean sb_replay_is_playing (SbReplay *self);
/* At the end, it starts over. */
void sb_replay_set_playing (SbReplay *self, gboolean playing);
double sb_replay_get_speed (SbReplay *self);
void sb_replay_set_speed (SbReplay *self, double speed);

G_END_DECLS
