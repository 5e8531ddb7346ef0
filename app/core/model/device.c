#include "app/core/model/device.h"

#include <glib/gi18n.h>

static const char *const evidences[][2] = {
  [SB_EVIDENCE_NONE] = { NULL, NULL },
  [SB_EVIDENCE_RAM] = { "ram", N_ ("its RAM values were reset") },
  [SB_EVIDENCE_TURNS] = { "turns", N_ ("its turn count was cleared") },
  [SB_EVIDENCE_STATE] = { "state", N_ ("it came back switched off") },
  [SB_EVIDENCE_WORD] = { "word", N_ ("you confirmed it") },
};

gboolean
sb_device_is_commanded (const SbDevice *self)
{
  return (self->state == SB_DEVICE_MOVING || self->state == SB_DEVICE_HOLDING) &&
         !self->calibrating;
}

gboolean
sb_device_is_halting (const SbDevice *self)
{
  return self->state >= SB_DEVICE_STOPPING;
}

static gboolean
takes (const SbDevice *self, SbDeviceInput input)
{
  switch (input)
    {
    case SB_INPUT_ARM:
    case SB_INPUT_CALIBRATE:
      return self->state == SB_DEVICE_IDLE;
    case SB_INPUT_DISARM:
      return self->armed && !sb_device_is_commanded (self);
    case SB_INPUT_COMMAND:
      return self->armed;
    case SB_INPUT_ARRIVAL:
      return self->state == SB_DEVICE_MOVING && !self->calibrating;
    case SB_INPUT_STOP:
      return !sb_device_is_halting (self);
    case SB_INPUT_ALARM:
      return self->state == SB_DEVICE_STOPPING && !self->armed;
    default:
      return sb_device_is_halting (self) || self->calibrating;
    }
}

gboolean
sb_device_apply (SbDevice *self, SbDeviceInput input)
{
  if (!takes (self, input))
    return FALSE;

  switch (input)
    {
    case SB_INPUT_ARM:
      self->state = SB_DEVICE_ARMED;
      self->armed = TRUE;
      break;
    case SB_INPUT_DISARM:
      self->state = self->state == SB_DEVICE_ARMED ? SB_DEVICE_IDLE : self->state;
      self->armed = FALSE;
      break;
    case SB_INPUT_COMMAND:
    case SB_INPUT_CALIBRATE:
      self->state = SB_DEVICE_MOVING;
      self->driven = TRUE;
      break;
    case SB_INPUT_ARRIVAL:
      self->state = SB_DEVICE_HOLDING;
      break;
    case SB_INPUT_STOP:
      self->state = SB_DEVICE_STOPPING;
      break;
    case SB_INPUT_ALARM:
      self->state = SB_DEVICE_ALARM;
      break;
    default:
      self->state = self->armed ? SB_DEVICE_ARMED : SB_DEVICE_IDLE;
      self->driven = FALSE;
    }
  self->calibrating = input == SB_INPUT_CALIBRATE;
  return TRUE;
}

const char *
sb_evidence_get_name (SbEvidence evidence)
{
  return evidences[evidence][0];
}

SbEvidence
sb_evidence_from_name (const char *name)
{
  for (SbEvidence evidence = 0; evidence < G_N_ELEMENTS (evidences); evidence++)
    if (g_strcmp0 (evidences[evidence][0], name) == 0)
      return evidence;
  return SB_EVIDENCE_NONE;
}

const char *
sb_evidence_describe (SbEvidence evidence)
{
  return evidence != SB_EVIDENCE_NONE ? _ (evidences[evidence][1]) : NULL;
}
