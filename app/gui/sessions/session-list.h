#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* The library's sessions, the newest first, and its size cap. Coming into view, it prunes the
 * library and lists it anew. */
#define SB_TYPE_SESSION_LIST (sb_session_list_get_type ())
G_DECLARE_FINAL_TYPE (SbSessionList, sb_session_list, SB, SESSION_LIST, GtkBox)

/* A brief one lists only the latest few, and leaves the cap to the full one. */
void sb_session_list_set_brief (SbSessionList *self);
/* Prunes in the background, and then lists. */
void sb_session_list_refresh (SbSessionList *self);
/* That session, which may be NULL, is in use and is not pruned. */
void sb_session_list_spare (SbSessionList *self, const char *path);

G_END_DECLS
