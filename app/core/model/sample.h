/* What a motor measured at one moment, and the things that happen to it. */
#pragma once

#include "proto/parameter.h"

typedef enum
{
  SB_CHANNEL_EFFORT, /* iq or power */
  SB_CHANNEL_SPEED,
  SB_CHANNEL_ANGLE,
  SB_CHANNEL_TEMPERATURE,
  SB_CHANNEL_VOLTAGE,
  SB_CHANNEL_SUPPLY_CURRENT,
  SB_CHANNEL_PHASE_A,
  SB_CHANNEL_PHASE_B,
  SB_CHANNEL_PHASE_C,
  SB_N_CHANNELS,
} SbChannel;

/* Values are raw: counts of current, and the rotor's speed and angle. So a corrected series or
 * ratio corrects the past too; sb_motor_describe_channel() gives the factors. NAN is "not
 * measured this time", which is usual for the slower channels, and is no gap. */
typedef struct
{
  gint64 time_us;
  guint motor; /* a handle */
  double values[SB_N_CHANNELS];
} SbSample;

typedef enum
{
  SB_EVENT_LINK_LOST,
  SB_EVENT_LINK_BACK,
  SB_EVENT_MOTOR_SILENT,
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

typedef struct
{
  gint64 time_us;
  SbEventKind kind;
  guint motor;    /* 0 for the whole bus */
  char text[800]; /* one translated line of plain text, which names the motor */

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

/* A parameter as it was found, so that a session can tell before from after. */
typedef struct
{
  gint64 time_us;
  guint motor;
  const char *parameter; /* the strings are static */
  const char *store;
  const char *state;
  double value; /* in users' units; NAN when unknown */
} SbParameterRead;

/* The name that sessions store. */
const char *sb_event_kind_get_name (SbEventKind kind);

/* Cuts what is too long at a character's boundary. */
void sb_event_set_text (SbEvent *self, const char *text);
