#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Calls `pressed` once for each press of F8, wherever the focus is, while `widget` is in view. */
void sb_run_key_attach (GtkWidget *widget, void (*pressed) (GtkWidget *widget));

G_END_DECLS
