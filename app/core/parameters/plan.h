/* A write to one motor: shown, sent, read back and recorded. Only what is named changes. */
#pragma once

#include "app/core/parameters/edit.h"

typedef enum
{
  SB_RESULT_PLANNED,
  SB_RESULT_NEEDLESS, /* the motor has that value already */
  SB_RESULT_READ_BACK,
  SB_RESULT_UNVERIFIED, /* accepted, in a store that cannot be read */
  SB_RESULT_FAILED,
  SB_RESULT_UNKNOWN, /* sent, but nothing tells whether it took */
  SB_RESULT_NOT_SENT,
} SbResult;

typedef struct
{
  const SbParameter *parameter;
  gboolean named; /* otherwise the drive saves it along with one that is, and ROM may differ */
  SbValue old;
  double raw; /* NAN for a factory value, until it is known */
  SbResult result;
  double found; /* raw, as read afterwards; NAN if it was not */
} SbChange;

typedef struct
{
  SbMotor motor;
  SbStore store;
  gboolean is_factory_reset;
  gboolean is_witness; /* plants one, or takes it back */
  GArray *changes;     /* SbChange */
  GPtrArray *notes;    /* translated sentences to show with the plan */
  char *caveat;        /* the notes on what a restart will change, to show again with the result */
  char *backup_path;   /* of the backup taken before ROM was written */
} SbPlan;

/* Refuses what would cut the motor off from its bus for good. Every plan does so too. */
gboolean sb_edit_check_reachable (const SbEdit *self, const SbMotor *motor, GError **error);

/* Only reads. What the motor cannot take is SB_ERROR_REFUSED. */
SbPlan *sb_plan_make (SbBus *bus,
                      guint handle,
                      SbStore store,
                      const SbEdit *edits,
                      guint n_edits,
                      GError **error);
SbPlan *sb_plan_make_factory_reset (SbBus *bus, guint handle, GError **error);
gboolean sb_motor_has_factory_reset (const SbMotor *motor);
void sb_plan_free (SbPlan *self);

/* Whether running it would send nothing. */
gboolean sb_plan_is_needless (const SbPlan *self);
/* Whether it changes where the motor listens, so that a scan must find it after a restart. */
gboolean sb_plan_moves_motor (const SbPlan *self);

/* Whether it writes ROM, so that it cannot be sent without a `backup_path`. */
gboolean sb_plan_needs_backup (const SbPlan *self);
/* Fills in every change's result, and fails unless all of them took. ROM is never sent twice, and
 * if the motor's values there are no longer those that the plan shows, it is SB_ERROR_REFUSED. */
gboolean sb_plan_send (SbPlan *self, SbBus *bus, GError **error);
/* Marks whatever is still planned as not sent. */
void sb_plan_abandon (SbPlan *self);

/* Whether the motor has the new value, as far as it can tell. */
gboolean sb_change_holds (const SbChange *self);

/* For scripts. */
const char *sb_result_get_name (SbResult result);
/* These are translated plain text: "unreadable", "60", and "did not take: it is still 40". */
char *sb_change_describe_old (const SbChange *self, const SbPlan *plan);
char *sb_change_describe_new (const SbChange *self, const SbPlan *plan);
char *sb_change_describe_result (const SbChange *self, const SbPlan *plan);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbPlan, sb_plan_free)
