#pragma once

#include "app/core/motor/motor.h"
#include "widgets/series.h"

G_BEGIN_DECLS

/* The window's view of one motor: the latest copy of what is known of it, and its history.
 *
 * Signals:
 *   changed ()  the SbMotor has changed: its profile, presence, faults or the like */
#define SB_TYPE_MOTOR_ITEM (sb_motor_item_get_type ())
G_DECLARE_FINAL_TYPE (SbMotorItem, sb_motor_item, SB, MOTOR_ITEM, GObject)

SbMotorItem *sb_motor_item_new (const SbMotor *motor);

const SbMotor *sb_motor_item_get_motor (SbMotorItem *self);
/* Raw values, by seconds since the connection began. */
SbSeries *sb_motor_item_get_series (SbMotorItem *self, SbChannel channel);

G_END_DECLS
