/* One motor of a source: the latest copy of what is known of it, and of what it has measured.
 *
 * Signals:
 *   changed ()  the SbMotor has changed: its profile, presence, faults or the like */
#pragma once

#include "app/core/model/motor.h"

#include <glib-object.h>

G_BEGIN_DECLS

#define SB_TYPE_MOTOR_ITEM (sb_motor_item_get_type ())
G_DECLARE_FINAL_TYPE (SbMotorItem, sb_motor_item, SB, MOTOR_ITEM, GObject)

/* Lives as long as the item, and changes with it. */
const SbMotor *sb_motor_item_get_motor (SbMotorItem *self);
/* The newest value of each channel; NAN for one that has had none since the last gap. */
const SbSample *sb_motor_item_get_sample (SbMotorItem *self);

/* The rest is for its source. */

SbMotorItem *sb_motor_item_new (const SbMotor *motor);
void sb_motor_item_set_motor (SbMotorItem *self, const SbMotor *motor);
void sb_motor_item_add_sample (SbMotorItem *self, const SbSample *sample);
/* FALSE if it has had no sample since the last gap. */
gboolean sb_motor_item_add_gap (SbMotorItem *self);

G_END_DECLS
