#pragma once

#include <adwaita.h>

G_BEGIN_DECLS

/* The SbPage of a replay: the selected motor's state and parameters at the playhead. */
#define SB_TYPE_REPLAY_PAGE (sb_replay_page_get_type ())
G_DECLARE_FINAL_TYPE (SbReplayPage, sb_replay_page, SB, REPLAY_PAGE, AdwBin)

G_END_DECLS
