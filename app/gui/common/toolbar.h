#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* A row of widgets, some of which leave when there is no room for them. A template adds the
 * children, of which one may expand; if none does, they keep to the end. */
#define SB_TYPE_TOOLBAR (sb_toolbar_get_type ())
G_DECLARE_FINAL_TYPE (SbToolbar, sb_toolbar, SB, TOOLBAR, GtkWidget)

void sb_toolbar_set_spacing (SbToolbar *self, int spacing);
/* Children give way in the order of these calls: one that can shrink does so, and another hides.
 * What they offer must also be in a menu, or on a key. */
void sb_toolbar_make_optional (SbToolbar *self, gpointer child);

G_END_DECLS
