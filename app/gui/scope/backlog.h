#pragma once

#include "app/core/service/source.h"

G_BEGIN_DECLS

/* Keeps the motors' waveforms filled, from the session file, for whatever stretch is in view. So
 * the scope scrolls through a whole session, live or replayed, in the same memory.
 *
 * Signals:
 *   filled ()  the waveforms have new contents */
#define SB_TYPE_BACKLOG (sb_backlog_get_type ())
G_DECLARE_FINAL_TYPE (SbBacklog, sb_backlog, SB, BACKLOG, GObject)

/* The source owns the result. */
SbBacklog *sb_backlog_get (SbSource *source);

/* Cheap while the waveforms will do. `items` are SbMotorItem; `lead_s` is how far the view is about
 * to move on. */
void
sb_backlog_follow (SbBacklog *self, GPtrArray *items, double from_s, double to_s, double lead_s);

G_END_DECLS
