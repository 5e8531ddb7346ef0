/* Helpers for the entries and drop-downs that set up a motion. */
#pragma once

#include "app/core/model/motor.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Marks the entry while it holds no number. */
gboolean sb_entry_read_number (GtkEditable *entry, double *value, GError **error);
/* NAN empties it. */
void sb_entry_set_number (GtkEditable *entry, double value);
/* That share of the envelope's speed, as a round number to suggest. */
double sb_motor_share_speed_dps (const SbMotor *motor, double share);

/* A drop-down may offer some members of an enumeration: bit N of `offered` stands for member N. */
void sb_drop_down_offer (GtkDropDown *drop_down,
                         guint offered,
                         const char *(*get_label) (guint),
                         guint chosen);
/* 0 while nothing is offered. */
guint sb_drop_down_get_member (GtkDropDown *drop_down);

G_END_DECLS
