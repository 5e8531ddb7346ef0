#pragma once

#include "app/core/service/source.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* One motor in the list. */
#define SB_TYPE_MOTOR_ROW (sb_motor_row_get_type ())
G_DECLARE_FINAL_TYPE (SbMotorRow, sb_motor_row, SB, MOTOR_ROW, GtkListBoxRow)

GtkWidget *sb_motor_row_new (SbSource *source, SbMotorItem *item, gboolean is_compact);
/* A compact row has only the ID, and a mark for trouble. */
void sb_motor_row_set_compact (SbMotorRow *self, gboolean is_compact);
SbMotorItem *sb_motor_row_get_item (SbMotorRow *self);

G_END_DECLS
