#include "app/core/model/sample.h"
#include "app/core/base/text.h"

const char *
sb_event_kind_get_name (SbEventKind kind)
{
  static const char *const names[] = {
    [SB_EVENT_LINK_LOST] = "link-lost",
    [SB_EVENT_LINK_BACK] = "link-back",
    [SB_EVENT_MOTOR_SILENT] = "motor-silent",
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

void
sb_event_set_text (SbEvent *self, const char *text)
{
  sb_text_copy (self->text, text, sizeof self->text);
}
