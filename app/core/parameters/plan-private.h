/* What making a plan and running it share. */
#pragma once

#include "app/core/parameters/plan.h"
#include "app/core/parameters/shadow.h"

/* NOLINTBEGIN(bugprone-macro-parentheses): `change` is declared */
#define FOR_EACH_CHANGE(change, plan)                                                              \
  for (SbChange *change = (SbChange *) (plan)->changes->data;                                      \
       (plan)->changes->len > 0 &&                                                                 \
       (change) < &g_array_index ((plan)->changes, SbChange, (plan)->changes->len);                \
       (change)++)
/* NOLINTEND(bugprone-macro-parentheses) */

SbPlan *
sb_plan_draft (SbShadow *shadow, SbStore store, const SbEdit *edits, guint n_edits, GError **error);
SbChange *sb_plan_find (const SbPlan *self, const SbParameter *parameter);
void sb_plan_add_notes (SbPlan *self, SbShadow *shadow);
/* The block that a factory reset replaces; 0 when there is no such command. */
guint8 sb_motor_get_factory_block (const SbMotor *motor);

/* Refuses limits that would cross, and orders their writes so that they never do. */
gboolean sb_plan_check_angle_limits (SbPlan *self, SbShadow *shadow, GError **error);
/* A sentence with the lowest angle that a restart will bring, or NULL if that is no surprise. */
char *sb_plan_warn_of_lowest_angle (const SbPlan *self, SbShadow *shadow);
/* Leaves it in the shadow file, so that the check after the restart reports it. */
void sb_plan_note_lowest_angle (const SbPlan *self, SbShadow *shadow);

/* Refuses a new ID that is taken, or that two motors would get. */
gboolean sb_plan_check_new_id (SbPlan *self, SbBus *bus, GError **error);
/* A sentence with the ID and rate that a restart will bring, or NULL if they stay. */
char *sb_plan_describe_move (const SbPlan *self);

/* What came of sending a plan's blocks. */
typedef struct
{
  SbDelivery deliveries[G_MAXUINT8 + 1];
  GError *failure; /* the first, after which nothing more was sent */
} SbDispatch;

SbDelivery sb_dispatch_get_delivery (const SbDispatch *self, const SbRegister *reg);

/* The block as it is, with the plan's changes in it. */
SbBlock sb_plan_patch_block (const SbPlan *self, SbShadow *shadow, guint8 id);
void sb_plan_send_blocks (SbPlan *self, SbShadow *shadow, SbDispatch *dispatch);
/* Reads the motor afresh, and sets the results. */
void sb_plan_read_back (SbPlan *self, SbShadow *shadow, const SbDispatch *dispatch);

gboolean sb_plan_write_ram (SbPlan *self, SbShadow *shadow, GError **error);
gboolean sb_plan_write_rom (SbPlan *self, SbShadow *shadow, GError **error);
gboolean sb_plan_reset_factory (SbPlan *self, SbShadow *shadow, GError **error);

/* An event for each value that was sent. */
void sb_plan_report (const SbPlan *self, SbBus *bus);
/* Fails unless every change took; the message says which did. Takes `cause`, which may be NULL. */
gboolean sb_plan_conclude (const SbPlan *self, GError *cause, GError **error);
