/* The motors of a bus, by their handles. None is ever taken out. */
#pragma once

#include "app/core/bus/node.h"

typedef struct SbNodeList SbNodeList;

SbNodeList *sb_node_list_new (SbBus *bus);
void sb_node_list_free (SbNodeList *self);

/* Gives the motor the next handle. The observers learn of it at its first change. */
SbNode *sb_node_list_add (SbNodeList *self, const SbMotor *motor);
guint sb_node_list_count (const SbNodeList *self);
SbNode *sb_node_list_get (const SbNodeList *self, guint handle);

/* The node that this unit already has on its ID; NULL for none. */
SbNode *sb_node_list_find_unit (const SbNodeList *self, const SbMotor *motor);
/* Retires the nodes of this unit on other IDs, and of the unit whose place it has taken. */
void sb_node_list_retire_others (SbNodeList *self, const SbMotor *motor);
/* The armed motor's handle, or 0. */
guint sb_node_list_find_armed (const SbNodeList *self);
