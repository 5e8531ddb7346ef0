#pragma once

#include "app/core/service/source.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* A motor's faults in words, with their likely causes, above its supply, temperature and identity.
 */
#define SB_TYPE_MOTOR_HEALTH (sb_motor_health_get_type ())
G_DECLARE_FINAL_TYPE (SbMotorHealth, sb_motor_health, SB, MOTOR_HEALTH, GtkBox)

/* With an `item` of NULL it hides. */
void sb_motor_health_show (SbMotorHealth *self, SbSource *source, SbMotorItem *item);

G_END_DECLS
