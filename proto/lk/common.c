#include "proto/lk/common.h"

#include "proto/fault.h"

#define LK_CLEAR_FAULTS 0x9B
#define SUPPLY_MIN_V 6
#define SUPPLY_MAX_V 70

const SbLayout sb_lk_old_status = { LK_BODY_BYTES,
                                    { SB_FIELD (TEMPERATURE_C, 0, SB_I8, 1),
                                      SB_FIELD (VOLTAGE_V, 2, SB_U16, 10),
                                      SB_FIELD (FAULT_BYTE, 6, SB_U8, 1) } };

const SbLayout sb_lk_new_status = {
  LK_BODY_BYTES,
  { SB_FIELD (TEMPERATURE_C, 0, SB_I8, 1), SB_FIELD (VOLTAGE_V, 1, SB_I16, 100),
    SB_FIELD (SUPPLY_CURRENT_A, 3, SB_I16, 100), SB_FIELD (STATE_BYTE, 5, SB_U8, 1),
    SB_FIELD (FAULT_BYTE, 6, SB_U8, 1) },
  SB_LK_NEW_STATUS
};

const SbLayout sb_lk_motion = {
  LK_BODY_BYTES,
  { SB_FIELD (TEMPERATURE_C, 0, SB_I8, 1), SB_FIELD (EFFORT, 1, SB_I16, 1),
    SB_FIELD (SPEED_DPS, 3, SB_I16, 1), SB_FIELD (ENCODER, 5, SB_U16, 1) }
};

const SbLayout sb_lk_phases = {
  LK_BODY_BYTES,
  { SB_FIELD (TEMPERATURE_C, 0, SB_I8, 1), SB_FIELD (PHASE_A, 1, SB_I16, 1),
    SB_FIELD (PHASE_B, 3, SB_I16, 1), SB_FIELD (PHASE_C, 5, SB_I16, 1) }
};

static gboolean
is_supply (const guint8 *bytes, double counts_per_volt)
{
  double voltage_v = sb_number_read (SB_U16, bytes) / counts_per_volt;

  return voltage_v >= SUPPLY_MIN_V && voltage_v <= SUPPLY_MAX_V;
}

guint
sb_lk_list_plausible_layouts (const guint8 *body)
{
  guint traits = 0;

  if (body[1] == 0 && body[4] == 0 && body[5] == 0 && is_supply (body + 2, 10))
    traits |= SB_LK_OLD_STATUS;
  if (is_supply (body + 1, 100))
    traits |= SB_LK_NEW_STATUS;
  return traits;
}

void
sb_lk_classify_status (guint traits, const SbPacket *packet, guint fallback, SbMessage *reply)
{
  guint plausible;

  if ((packet->code != LK_READ_STATUS && packet->code != LK_CLEAR_FAULTS) ||
      packet->length != LK_BODY_BYTES || (traits & LK_STATUS_TRAITS) != 0)
    return;
  plausible = sb_lk_list_plausible_layouts (packet->body);
  reply->traits = plausible == 0 || plausible == LK_STATUS_TRAITS ? fallback : plausible;
}

void
sb_lk_interpret (guint traits, SbMessage *reply)
{
  const guint old_faults = SB_FAULT_UNDER_VOLTAGE | SB_FAULT_OVER_TEMPERATURE;
  double state = sb_message_get (reply, SB_FIELD_STATE_BYTE);

  /* The manual has 00 and 10; an MHF5010 was logged with 30 and 20. */
  if (state == 0x00 || state == 0x30)
    reply->state = SB_STATE_ON;
  else if (state == 0x10 || state == 0x20)
    reply->state = SB_STATE_OFF;

  if (!sb_message_has (reply, SB_FIELD_FAULT_BYTE))
    return;
  /* The newer firmware's eight bits are the first of SbFault. */
  reply->faults = (guint) reply->values[SB_FIELD_FAULT_BYTE];
  if (!(traits & SB_LK_NEW_STATUS) && (reply->faults & ~old_faults) != 0)
    reply->faults = (reply->faults & old_faults) | SB_FAULT_UNDOCUMENTED;
}
