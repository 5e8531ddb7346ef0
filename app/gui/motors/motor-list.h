#pragma once

#include "app/core/service/source.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* All that the scans found. While there are motors, one is selected.
 *
 * Signals:
 *   selection-changed () */
#define SB_TYPE_MOTOR_LIST (sb_motor_list_get_type ())
G_DECLARE_FINAL_TYPE (SbMotorList, sb_motor_list, SB, MOTOR_LIST, AdwBin)

/* `source` may be NULL. */
void sb_motor_list_set_source (SbMotorList *self, SbSource *source);
/* Does nothing for a motor that is not listed. */
void sb_motor_list_select (SbMotorList *self, SbMotorItem *item);
SbMotorItem *sb_motor_list_get_selected (SbMotorList *self);

G_END_DECLS
