#pragma once

#include "app/core/service/replay.h"
#include "widgets/scope.h"

G_BEGIN_DECLS

/* While it lasts, a scope shows a replay, and keeps the playhead in view: playing scrolls the view,
 * zooming stays with the playhead, and panning pushes it along at the edge. Only the samples about
 * the view are in memory, so that is also what keeps the readings at the playhead true. */
#define SB_TYPE_PLAYHEAD (sb_playhead_get_type ())
G_DECLARE_FINAL_TYPE (SbPlayhead, sb_playhead, SB, PLAYHEAD, GObject)

SbPlayhead *sb_playhead_new (SbReplay *replay, SbScope *scope);

G_END_DECLS
