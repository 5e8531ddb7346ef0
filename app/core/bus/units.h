/* Which unit a motor on the bus is, and what is stored about it. */
#pragma once

#include "app/core/bus/bus.h"

typedef struct SbNode SbNode;

/* Gives a motor its key, its label as simulated, and what is stored about it. */
gboolean sb_bus_recall_motor (const SbBus *self, SbMotor *motor, GError **error);
/* Adds a motor that a scan has found, or brings its old entry up to date. */
SbNode *sb_bus_admit (SbBus *self, const SbMotor *found);
/* For one that is known to have left its ID. */
void sb_bus_retire_motor (SbBus *self, guint handle, guint successor);
