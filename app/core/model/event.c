#include "app/core/model/event.h"

#include "app/core/model/wording.h"

#include <math.h>

const char *
sb_event_kind_get_name (SbEventKind kind)
{
  static const char *const names[] = {
    [SB_EVENT_LINK_LOST] = "link-lost",
    [SB_EVENT_LINK_BACK] = "link-back",
    [SB_EVENT_MOTOR_SILENT] = "motor-silent",
    [SB_EVENT_EXPECTED_SILENCE] = "expected-silence",
    [SB_EVENT_MOTOR_BACK] = "motor-back",
    [SB_EVENT_FAULTS] = "faults",
    [SB_EVENT_STOP] = "stop",
    [SB_EVENT_STOPPED] = "stopped",
    [SB_EVENT_STOP_ESCALATED] = "stop-escalated",
    [SB_EVENT_STOP_UNCONFIRMED] = "stop-unconfirmed",
    [SB_EVENT_WRITE] = "write",
    [SB_EVENT_RESTART] = "restart",
    [SB_EVENT_RESTARTED] = "restarted",
    [SB_EVENT_POSITION] = "position",
    [SB_EVENT_CHECK] = "check",
    [SB_EVENT_ARMED] = "armed",
    [SB_EVENT_DISARMED] = "disarmed",
    [SB_EVENT_COMMAND] = "command",
    [SB_EVENT_SWITCH] = "switch",
    [SB_EVENT_TRIP] = "trip",
    [SB_EVENT_BUSY] = "busy",
    [SB_EVENT_WARNING] = "warning",
    [SB_EVENT_CALIBRATION] = "calibration",
    [SB_EVENT_ENCODER_CHECK] = "encoder-check",
    [SB_EVENT_ZERO] = "zero",
    [SB_EVENT_READDRESS] = "readdress",
    [SB_EVENT_CLEAR] = "clear",
    [SB_EVENT_NOTE] = "note",
    [SB_EVENT_DROPPED] = "dropped",
  };

  return names[kind];
}

SbEvent
sb_event_make (SbEventKind kind, const SbMotor *motor, const SbReasons *reasons)
{
  SbEvent self = { .kind = kind, .reasons = *reasons, .old_value = NAN, .new_value = NAN };

  if (motor != NULL)
    {
      self.motor = motor->handle;
      self.motor_id = motor->id;
      g_strlcpy (self.motor_name, motor->profile.name, sizeof self.motor_name);
    }
  return self;
}

SbEvent
sb_motor_make_faults_event (const SbMotor *self)
{
  SbEvent event =
      sb_event_make (SB_EVENT_FAULTS, self,
                     SB_REASONS (self->faults != 0 ? "faults" : "faults-gone", { self->faults }));

  event.new_value = self->faults;
  return event;
}

void
sb_event_set_text (SbEvent *self, const char *text)
{
  self->reasons = *SB_REASONS ("text", .texts = { text });
}

char *
sb_event_describe (const SbEvent *self)
{
  g_autofree char *text = sb_reasons_describe (&self->reasons);
  g_autofree char *label = sb_format_motor_label (self->motor_id, self->motor_name);

  return self->motor_id != 0 ? g_strdup_printf ("%s: %s", label, text) : g_steal_pointer (&text);
}
