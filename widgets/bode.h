#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Gain and phase over frequency, for several curves. A point's tooltip gives its values. */
#define SB_TYPE_BODE (sb_bode_get_type ())
G_DECLARE_FINAL_TYPE (SbBode, sb_bode, SB, BODE, GtkWidget)

/* Finite, and by rising frequency. */
typedef struct
{
  double hz;
  double gain_db;
  double phase_deg;
  char doubt[120]; /* why it is greyed out; empty if it is not */
} SbBodePoint;

void sb_bode_clear (SbBode *self);
/* Keeps a reference to `points`. `bandwidth_hz` is marked unless it is NAN. The last is on top. */
void sb_bode_add_curve (SbBode *self,
                        const char *name,
                        guint style,
                        GArray *points,
                        double bandwidth_hz);

/* An SbPictureFunc. */
void sb_bode_draw_picture (GtkWidget *widget, cairo_t *cr, int width, int height, int scale);

G_END_DECLS
