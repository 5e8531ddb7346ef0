#include "app/core/procedures/zero-reading.h"

#include "proto/codec.h"

/* At the rotor. A drive that lets go of its shaft may sink into the next notch of its cogging. */
#define ZERO_MAX_DEG 1.0

static gboolean
read_angle (SbBus *bus, const SbMotor *motor, double *angle_deg, GError **error)
{
  SbMessage reply;
  SbSample sample;

  if (sb_dialect_can (&motor->dialect, SB_OP_READ_ANGLE, 0))
    {
      if (!sb_bus_ask (bus, motor->handle, &(SbMessage){ SB_OP_READ_ANGLE }, &reply, error))
        return FALSE;
      *angle_deg = sb_message_get (&reply, SB_FIELD_ANGLE_DEG);
      return TRUE;
    }
  /* The bus counts the angle of a drive that gives nothing but its encoder. */
  if (!sb_bus_read_sample (bus, motor->handle, &sample, error))
    return FALSE;
  *angle_deg = sample.values[SB_CHANNEL_ANGLE];
  return TRUE;
}

gboolean
sb_zero_reading_take (SbZeroReading *self, SbBus *bus, guint handle, GError **error)
{
  const SbMotor *motor = sb_bus_get_motor (bus, handle);
  SbMessage request = { SB_OP_READ_ENCODER };
  SbMessage reply;

  if (!sb_dialect_can (&motor->dialect, request.op, 0))
    request.op = sb_motor_get_motion_read (motor);
  if (!sb_bus_ask (bus, handle, &request, &reply, error))
    return FALSE;
  *self = (SbZeroReading){ sb_message_get (&reply, SB_FIELD_ANGLE_DEG),
                           sb_message_get (&reply, SB_FIELD_ENCODER),
                           sb_message_get (&reply, SB_FIELD_ENCODER_RAW),
                           sb_message_get (&reply, SB_FIELD_ENCODER_OFFSET) };
  return !isnan (self->angle_deg) || read_angle (bus, motor, &self->angle_deg, error);
}

gboolean
sb_zero_reading_is_at (const SbZeroReading *self, double angle_deg)
{
  return fabs (self->angle_deg - angle_deg) <= ZERO_MAX_DEG;
}

gboolean
sb_zero_reading_is_in_turn_at (const SbZeroReading *self, double angle_deg)
{
  return fabs (remainder (self->angle_deg - angle_deg, 360)) <= ZERO_MAX_DEG;
}

/* Two readings of one place, which may lie on either side of the count's wrap. */
static gboolean
counts_agree (double a, double b)
{
  double turn = exp2 (MAX (ceil (log2 (MAX (a, b) + 1)), 12));

  return fabs (remainder (a - b, turn)) <= turn * ZERO_MAX_DEG / 360;
}

static SbConclusion
fail (const char **reason)
{
  *reason = "zero-not-stored";
  return SB_CONCLUSION_FAILED;
}

SbConclusion
sb_zero_reading_classify_mark (const SbZeroReading *self,
                               const SbZeroReading *before,
                               double new_offset,
                               const char **reason)
{
  gboolean reports_offset = !isnan (self->offset);

  if (reports_offset && !counts_agree (self->offset, new_offset))
    return fail (reason);
  if (sb_zero_reading_is_in_turn_at (self, 0))
    {
      *reason = "zero-stored";
      return SB_CONCLUSION_VERIFIED;
    }
  if (!reports_offset && sb_zero_reading_is_in_turn_at (self, before->angle_deg))
    return fail (reason);
  *reason = reports_offset ? "offset-off-mark" : "off-mark";
  return SB_CONCLUSION_UNVERIFIED;
}

SbConclusion
sb_zero_reading_classify_offset (const SbZeroReading *self, double new_offset, const char **reason)
{
  if (isnan (self->offset))
    {
      *reason = "offset-untold";
      return SB_CONCLUSION_UNVERIFIED;
    }
  if (self->offset != new_offset)
    return fail (reason);
  *reason = "offset-stored";
  return SB_CONCLUSION_VERIFIED;
}
