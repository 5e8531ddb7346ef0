#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* A needle on a circle of degrees, with 0 at the top. Its ring shows which stretches have been
 * passed, and where there are flaws. */
#define SB_TYPE_DIAL (sb_dial_get_type ())
G_DECLARE_FINAL_TYPE (SbDial, sb_dial, SB, DIAL, GtkWidget)

/* NAN hides the needle. The text stands in the centre. */
void sb_dial_set_angle (SbDial *self, double angle_deg, const char *text);
/* One flag for each of @n_sectors equal sectors; with 0 there is no ring. Clears the flaws. */
void sb_dial_set_ring (SbDial *self, const guint8 *passed, guint n_sectors);
/* A hollow mark is told from a solid one without colour. */
void sb_dial_add_flaw (SbDial *self, double from_deg, double width_deg, gboolean is_hollow);

G_END_DECLS
