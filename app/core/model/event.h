/* Something that happened to a motor or a bus. It is put into words where it is shown. */
#pragma once

#include "app/core/model/motor.h"
#include "proto/reasons.h"

typedef enum
{
  SB_EVENT_LINK_LOST,
  SB_EVENT_LINK_BACK,
  SB_EVENT_MOTOR_SILENT,
  SB_EVENT_EXPECTED_SILENCE, /* during a restart that we asked for */
  SB_EVENT_MOTOR_BACK,
  SB_EVENT_FAULTS, /* they changed */
  SB_EVENT_STOP,   /* it was asked for */
  SB_EVENT_STOPPED,
  SB_EVENT_STOP_ESCALATED,
  SB_EVENT_STOP_UNCONFIRMED,
  SB_EVENT_WRITE,
  SB_EVENT_RESTART,   /* it was told to */
  SB_EVENT_RESTARTED, /* its `result` names the evidence */
  SB_EVENT_POSITION,  /* it was lost, carried over or confirmed */
  SB_EVENT_CHECK,     /* of ROM, after a restart */
  SB_EVENT_ARMED,
  SB_EVENT_DISARMED,
  SB_EVENT_COMMAND, /* a motion command begins or ends */
  SB_EVENT_SWITCH,  /* enable, off or the brake */
  SB_EVENT_TRIP,    /* the armed motor is stopped for cause */
  SB_EVENT_BUSY,    /* what had to happen at once was dropped, as another job had the bus */
  SB_EVENT_WARNING, /* a motor that is only watched is outside its envelope */
                    /* The wizards': what they send, and their verdicts, which have a `result`. */
  SB_EVENT_CALIBRATION,
  SB_EVENT_ENCODER_CHECK,
  SB_EVENT_ZERO,
  SB_EVENT_READDRESS,
  SB_EVENT_CLEAR,   /* of faults */
  SB_EVENT_DROPPED, /* the recording has a gap from here on */
  SB_EVENT_NOTE,    /* the user's; sessions keep those in a table of their own */
  SB_N_EVENT_KINDS,
} SbEventKind;

/* A plain value. */
typedef struct
{
  gint64 time_us;
  SbEventKind kind;
  guint motor; /* a handle; 0 for the whole bus */
  SbReasons reasons;

  /* What the motor was called then. The ID is 0 where the words do not begin with that. */
  guint motor_id;
  char motor_name[SB_NAME_MAX_CHARS * 4 + 1];

  /* For a write, a check or a command. The strings are static, and otherwise NULL. */
  const char *parameter;
  const char *store;
  const char *result;
  double old_value; /* in users' units; NAN when unknown */
  double new_value;

  /* For a command. */
  SbChannel channel;
  double target; /* raw; NAN when the command ends, or has no fixed one */
} SbEvent;

/* The name that sessions store. */
const char *sb_event_kind_get_name (SbEventKind kind);

/* `motor` is NULL for the whole bus. */
SbEvent sb_event_make (SbEventKind kind, const SbMotor *motor, const SbReasons *reasons);
SbEvent sb_motor_make_faults_event (const SbMotor *self);
/* For a note, whose words stay as they are. */
void sb_event_set_text (SbEvent *self, const char *text);

/* Plain text in the user's language, which names the motor. */
char *sb_event_describe (const SbEvent *self);
