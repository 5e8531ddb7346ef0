/* Requests whose sender waits for the reply. */
#include "app/core/bus/parts.h"
#include "app/core/model/wording.h"
#include "proto/error.h"

#define ASK_TIMEOUT_US 100000
/* Erasing flash can hold a motor up. */
#define WRITE_TIMEOUT_US 500000
#define READ_RETRIES 6
#define SAMPLE_TRIES 5
#define RETRY_MARGIN_US 15000

static gboolean
check_presence (const SbMotor *motor, GError **error)
{
  if (motor->presence == SB_PRESENCE_SHARED)
    sb_set_error (error, SB_ERROR_REFUSED, SB_REASONS ("id-shared", { motor->id }));
  else if (motor->presence == SB_PRESENCE_FOREIGN)
    sb_set_error (error, SB_ERROR_UNSUPPORTED, SB_REASONS ("id-foreign", { motor->id }));
  else if (motor->presence == SB_PRESENCE_GONE)
    sb_set_error (error, SB_ERROR_NOT_FOUND,
                  SB_REASONS ("motor-gone", { motor->id }, { motor->profile.name }));
  else
    return TRUE;
  return FALSE;
}

static void
explain (const SbBus *self, const SbMotor *motor, const SbTransaction *transaction, GError **error)
{
  gboolean sent = transaction->outcome == SB_OUTCOME_SILENT;

  if (!sb_bus_is_linked (self))
    {
      SbReasons loss = sb_error_get_reasons (sb_bus_get_wire (self)->loss);

      sb_set_error (error, sent ? SB_ERROR_NO_REPLY : SB_ERROR_LINK_LOST, &loss);
    }
  else if (sent)
    sb_set_error (error, SB_ERROR_NO_REPLY,
                  SB_REASONS ("no-reply", { motor->id }, { motor->profile.name }));
  else
    sb_set_error (error, SB_ERROR_QUEUE_FULL,
                  SB_REASONS ("cannot-send", { motor->id }, { motor->profile.name }));
}

static gboolean
writes_flash (SbOp op)
{
  return op == SB_OP_WRITE_ROM || op == SB_OP_STAGE_ROM || op == SB_OP_SAVE_STAGED ||
         op == SB_OP_FACTORY_RESET || op == SB_OP_ZERO_ROM || op == SB_OP_WRITE_OFFSET;
}

gboolean
sb_bus_ask (SbBus *self, guint handle, const SbMessage *request, SbMessage *reply, GError **error)
{
  const SbMotor *motor = sb_bus_get_motor (self, handle);
  gboolean is_slow = writes_flash (request->op);
  gint64 usual_us = is_slow ? WRITE_TIMEOUT_US : ASK_TIMEOUT_US;
  SbTransaction transaction = {
    motor->dialect,
    *request,
    handle,
    SB_PRIORITY_JOB,
    MAX (usual_us, sb_bus_choose_timeout_us (self, usual_us)),
    READ_RETRIES,
    RETRY_MARGIN_US + sb_transactions_get_patience_us (sb_bus_get_transactions (self)),
    .exclusive = is_slow && !sb_bus_get_transactions (self)->keeps_room
  };

  transaction.request.motor_id = motor->id;
  if (check_presence (motor, NULL))
    sb_units_note_request (sb_bus_get_units (self), handle, request);
  if (!check_presence (motor, error) ||
      !sb_transactions_submit (sb_bus_get_transactions (self), &transaction, error))
    return FALSE;
  sb_bus_await (self, &transaction);
  if (transaction.outcome != SB_OUTCOME_ANSWERED && transaction.outcome != SB_OUTCOME_SENT)
    {
      explain (self, motor, &transaction, error);
      return FALSE;
    }
  if (reply != NULL)
    *reply = transaction.reply;
  return check_presence (motor, error);
}

gboolean
sb_bus_probe_motor (SbBus *self, guint handle, GError **error)
{
  const SbMotor *motor = sb_bus_get_motor (self, handle);
  SbMessage request = { SB_OP_READ_STATUS };

  if (!sb_dialect_can (&motor->dialect, request.op, 0))
    request.op = sb_motor_get_motion_read (motor);
  return sb_bus_ask (self, handle, &request, NULL, error);
}

gboolean
sb_bus_read_sample (SbBus *self, guint handle, SbSample *sample, GError **error)
{
  SbNode *node = sb_bus_get_node (self, handle);
  SbOp motion = sb_motor_get_motion_read (sb_node_get_motor (node));
  gboolean has_angle = TRUE;

  if (motion == SB_OP_READ_MOTION && !sb_bus_probe_motor (self, handle, error))
    return FALSE;
  /* A poll that is lost meanwhile lets the sample go without its angle. */
  for (guint i = 0; i < SAMPLE_TRIES && has_angle; i++)
    {
      if (!sb_node_ask (node, motion, NULL, error))
        return FALSE;
      /* Without the angle, the rest is still worth having. */
      if (sb_node_wants_angle (node))
        has_angle = sb_node_ask (node, SB_OP_READ_ANGLE, NULL, NULL);
      sb_node_flush_sample (node);
      if (!isnan (sb_node_get_latest (node)->values[SB_CHANNEL_ANGLE]))
        break;
    }
  *sample = *sb_node_get_latest (node);
  return TRUE;
}
