/* An operation that moves a motor for a while, and then stops it. */
#pragma once

#include "app/core/operations/operation.h"
#include "app/core/safety/control.h"

G_BEGIN_DECLS

#define SB_TYPE_MOTION_OPERATION (sb_motion_operation_get_type ())
G_DECLARE_DERIVABLE_TYPE (SbMotionOperation, sb_motion_operation, SB, MOTION_OPERATION, SbOperation)

struct _SbMotionOperationClass
{
  SbOperationClass parent_class;
};

/* It is for a motor that is armed, and leaves it armed, unless this is called before it starts.
 * Then it arms the motor once it is confirmed, and ends by disarming it and seeing the stop
 * through.
 */
void sb_motion_operation_set_arms (SbMotionOperation *self);

/* Its preview: what will happen, in translated sentences. */
const char *sb_motion_operation_get_plan (SbMotionOperation *self);
/* Whether a setting that was borrowed for it could not be put back. An event has warned of that. */
gboolean sb_motion_operation_owes_setting (SbMotionOperation *self);

/* For the stages of subclasses */

/* Takes `plan`. FALSE if that is NULL. */
gboolean sb_motion_operation_set_plan (SbMotionOperation *self, char *plan);
/* Refuses a move that is no longer the one that was `shown`, which may be NULL. */
gboolean sb_motion_operation_begin (SbMotionOperation *self,
                                    SbBus *bus,
                                    const SbMove *shown,
                                    GError **error);
/* `*error` is the motion's own, or NULL; an unconfirmed stop takes its place. TRUE without one. */
gboolean sb_motion_operation_end (SbMotionOperation *self, SbBus *bus, GError **error);

G_END_DECLS
