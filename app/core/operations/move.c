#include "app/core/operations/move.h"

#include "app/core/operations/define.h"
#include "app/core/safety/travel.h"
#include "proto/error.h"

#include <glib/gi18n.h>

struct _SbMoveOperation
{
  SbMotionOperation parent_instance;

  SbMotion motion;
  double duration_s;
  SbMove move;
  double angle_deg;
};

static char *
describe_ending (const SbMoveOperation *self)
{
  if (self->duration_s > 0)
    return g_strdup_printf (_ ("It stops after %g s."), self->duration_s);
  return g_strdup (self->move.channel == SB_CHANNEL_ANGLE ? _ ("It stops when it gets there.")
                                                          : _ ("It runs until Ctrl+C."));
}

static gboolean
preview (SbOperation *operation, SbBus *bus, GError **error)
{
  SbMoveOperation *self = SB_MOVE_OPERATION (operation);
  guint handle = sb_operation_get_handle (operation);
  g_autofree char *text = NULL;
  g_autofree char *ending = NULL;

  if (!sb_control_preview (bus, handle, &self->motion, &self->move, error))
    return FALSE;
  text = sb_move_describe (&self->move, sb_bus_get_motor (bus, handle));
  ending = describe_ending (self);
  return sb_motion_operation_set_plan (&self->parent_instance, g_strjoin (" ", text, ending, NULL));
}

static void
follow (const SbMoveOperation *self, SbBus *bus, guint handle, GError **error)
{
  if (self->duration_s > 0)
    {
      if (sb_control_wait (bus, handle, (gint64) (self->duration_s * G_USEC_PER_SEC), error))
        sb_control_check_turning (bus, handle, error);
    }
  else if (self->move.channel == SB_CHANNEL_ANGLE)
    sb_control_await_arrival (bus, handle, error);
  else if (!sb_control_wait (bus, handle, SB_FOREVER, error) &&
           g_error_matches (*error, SB_ERROR, SB_ERROR_CANCELLED))
    g_clear_error (error);
}

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbMoveOperation *self = SB_MOVE_OPERATION (operation);
  guint handle = sb_operation_get_handle (operation);
  const SbMotor *motor = sb_bus_get_motor (bus, handle);
  SbSample sample;

  if (!sb_motion_operation_begin (&self->parent_instance, bus, &self->move, error))
    return FALSE;
  if (sb_control_command_shown (bus, handle, &self->move, error))
    follow (self, bus, handle, error);
  if (!sb_motion_operation_end (&self->parent_instance, bus, error))
    return FALSE;
  if (sb_bus_read_sample (bus, handle, &sample, NULL) && !sb_motor_lacks_position (motor))
    self->angle_deg = sample.values[SB_CHANNEL_ANGLE] / sb_motor_get_ratio (motor);
  return TRUE;
}

SB_DEFINE_OPERATION_OF (SB_TYPE_MOTION_OPERATION,
                        SbMoveOperation,
                        sb_move_operation,
                        preview,
                        run,
                        NULL)

SbOperation *
sb_move_operation_new (guint handle, const SbMotion *motion, double duration_s)
{
  SbMoveOperation *self = sb_operation_new (SB_TYPE_MOVE_OPERATION, handle, SB_OPERATION_MOTION);

  self->motion = *motion;
  self->duration_s = duration_s;
  self->angle_deg = NAN;
  return SB_OPERATION (self);
}

const SbMove *
sb_move_operation_get_move (SbMoveOperation *self)
{
  return &self->move;
}

double
sb_move_operation_get_angle_deg (SbMoveOperation *self)
{
  return self->angle_deg;
}
