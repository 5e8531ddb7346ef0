#pragma once

#include "app/core/session/library.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* One session of the library, and what can be done with it. It activates win.open, and after a
 * change sessions.refresh. */
#define SB_TYPE_SESSION_ROW (sb_session_row_get_type ())
G_DECLARE_FINAL_TYPE (SbSessionRow, sb_session_row, SB, SESSION_ROW, AdwActionRow)

GtkWidget *sb_session_row_new (const SbLibraryEntry *entry);

G_END_DECLS
