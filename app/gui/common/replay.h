#pragma once

#include "app/core/session/history.h"
#include "app/core/session/timeline.h"
#include "app/gui/common/run-shelf.h"

#include <glib-object.h>

G_BEGIN_DECLS

/* A session that is being looked at again, and its playhead. It has no bus and can reach none.
 * Times are in seconds, or for a log without times in samples.
 *
 * Signals:
 *   moved ()    the playhead has moved, or begun or ceased to
 *   changed ()  it has passed an event, or there is a new note */
#define SB_TYPE_REPLAY (sb_replay_get_type ())
G_DECLARE_FINAL_TYPE (SbReplay, sb_replay, SB, REPLAY, GObject)

#define SB_REPLAY_OVERVIEW_COLUMNS 1000

/* Reads the file, and so belongs on a thread of its own. */
SbReplay *sb_replay_load (const char *path, GError **error);

/* Its file is closed again. */
const SbSession *sb_replay_get_session (SbReplay *self);
const SbTimeline *sb_replay_get_timeline (SbReplay *self);
/* Of the whole session, for every motor. */
const SbHistory *sb_replay_get_overview (SbReplay *self);
const SbRunShelf *sb_replay_get_runs (SbReplay *self);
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
/* Moves the playhead by the time that has passed. Whoever draws calls this on every frame. */
void sb_replay_advance (SbReplay *self);

/* Shows a note that the file has been given. */
void sb_replay_add_note (SbReplay *self, const SbEvent *note);

G_END_DECLS
