#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* The colour and shape of a trace, 16 px wide, to stand beside its name. It is a decoration, which
 * screen readers skip. Its one property is "style", a guint. */
#define SB_TYPE_SWATCH (sb_swatch_get_type ())
G_DECLARE_FINAL_TYPE (SbSwatch, sb_swatch, SB, SWATCH, GtkWidget)

void sb_swatch_set_style (SbSwatch *self, guint style);

G_END_DECLS
