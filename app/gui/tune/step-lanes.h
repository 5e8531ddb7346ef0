/* Lays steps over each other in a scope: a lane for each loop, and their currents under those. */
#pragma once

#include "app/gui/common/run-item.h"
#include "widgets/scope.h"

G_BEGIN_DECLS

/* `steps` are SbRunItem, the oldest first. */
void sb_step_lanes_add (SbScope *scope, GPtrArray *steps);

G_END_DECLS
