#pragma once

#include <adwaita.h>

G_BEGIN_DECLS

/* The SbPage that has a live, sortable row for every motor. Choosing a row activates
 * workspace.select-motor. */
#define SB_TYPE_MOTOR_TABLE (sb_motor_table_get_type ())
G_DECLARE_FINAL_TYPE (SbMotorTable, sb_motor_table, SB, MOTOR_TABLE, AdwBin)

G_END_DECLS
