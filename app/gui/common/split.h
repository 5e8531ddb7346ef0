#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Content with a pane at one edge. The line between them can be dragged, the pane keeps its size
 * while the window's changes, and both that size and its hiding are remembered.
 *
 * Properties, of which all but `revealed` are set once, by a template:
 *   content, pane  the two widgets
 *   edge           a GtkPositionType
 *   key            the name that it is remembered by
 *   label          the pane's name; with one, the status bar has a button that hides it
 *   size           the pane's, in pixels, until it is dragged; with 0, what the pane asks for, up
 *                  to two fifths
 *   narrow-size    if not 0, the same for a narrow window, which then has a memory of its own
 *   min-content    content that can shrink to nothing does so, rather than get fewer pixels
 *   revealed       whether the pane shows */
#define SB_TYPE_SPLIT (sb_split_get_type ())
G_DECLARE_FINAL_TYPE (SbSplit, sb_split, SB, SPLIT, GtkWidget)

GtkPositionType sb_split_get_edge (SbSplit *self);
/* NULL for a pane that cannot be hidden. */
const char *sb_split_get_label (SbSplit *self);
void sb_split_set_revealed (SbSplit *self, gboolean revealed);

G_END_DECLS
