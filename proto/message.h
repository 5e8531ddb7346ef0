/* What a frame means, in terms that hold for every protocol. */
#pragma once

#include "proto/frame.h"

#define SB_PAYLOAD_MAX_BYTES 120
/* Those that SB_OP_GROUP_TORQUE commands, from ID 1 on. */
#define SB_GROUP_MOTORS 4

typedef enum
{
  SB_OP_UNKNOWN,

  /* Reads: only these may be sent unasked, or sent again. */
  SB_OP_READ_IDENTITY,
  SB_OP_READ_STATUS, /* supply, temperature, faults */
  SB_OP_READ_MOTION, /* speed and more */
  SB_OP_READ_ALL,    /* status and motion in one reply */
  SB_OP_READ_PHASES,
  SB_OP_READ_ENCODER,
  SB_OP_READ_ANGLE,      /* over many turns */
  SB_OP_READ_TURN_ANGLE, /* within one turn */
  SB_OP_READ_BRAKE,
  SB_OP_READ_RAM,
  SB_OP_READ_ROM,

  SB_OP_STOP,
  SB_OP_OFF,
  SB_OP_ENABLE,
  SB_OP_SET_BRAKE,
  SB_OP_CLEAR_FAULTS,
  SB_OP_CLEAR_TURNS,
  SB_OP_RESTART,

  /* Motion commands; from SB_OP_MOVE_TO on, to a position. */
  SB_OP_POWER,
  SB_OP_TORQUE,
  SB_OP_GROUP_TORQUE, /* several motors at once; `motor_id` is 0 */
  SB_OP_SPEED,
  SB_OP_MOVE_TO,
  SB_OP_MOVE_TO_CAPPED,
  SB_OP_TURN_TO,
  SB_OP_TURN_TO_CAPPED,
  SB_OP_MOVE_BY,
  SB_OP_MOVE_BY_CAPPED,
  SB_OP_HOME,
  SB_OP_HOME_SHORTEST,

  SB_OP_WRITE_RAM,
  SB_OP_WRITE_ROM,
  SB_OP_STAGE_ROM, /* stored only by a later SB_OP_SAVE_STAGED */
  SB_OP_SAVE_STAGED,
  SB_OP_FACTORY_RESET,
  SB_OP_CALIBRATE,
  SB_OP_ZERO_RAM,
  SB_OP_ZERO_ROM,
  SB_OP_WRITE_OFFSET,
} SbOp;

/* Angles and speeds are those of the protocol's shaft. In a request, a field is the target. */
typedef enum
{
  SB_FIELD_TEMPERATURE_C,
  SB_FIELD_VOLTAGE_V,
  SB_FIELD_SUPPLY_CURRENT_A,
  SB_FIELD_EFFORT, /* iq or power, in counts: see SbScales */
  SB_FIELD_EFFORT_2,
  SB_FIELD_EFFORT_3,
  SB_FIELD_EFFORT_4,
  SB_FIELD_EFFORT_CAP,
  SB_FIELD_SPEED_DPS,
  SB_FIELD_SPEED_CAP_DPS,
  SB_FIELD_ANGLE_DEG,
  SB_FIELD_TURN_ANGLE_DEG,
  SB_FIELD_REVERSE,
  SB_FIELD_ENCODER,
  SB_FIELD_ENCODER_RAW,
  SB_FIELD_ENCODER_OFFSET,
  SB_FIELD_PHASE_A, /* counts */
  SB_FIELD_PHASE_B,
  SB_FIELD_PHASE_C,
  SB_FIELD_STATE_BYTE,
  SB_FIELD_FAULT_BYTE,
  SB_FIELD_BRAKE_RELEASED,
  SB_FIELD_ALIGN_VALUE,
  SB_FIELD_ALIGN_RATIO,
  SB_FIELD_PHASES_REVERSED,
  SB_FIELD_SUCCEEDED,
  SB_FIELD_FAILED,
  SB_N_FIELDS,
} SbField;

typedef enum
{
  SB_STATE_UNKNOWN,
  SB_STATE_OFF,
  SB_STATE_ON,
} SbState;

typedef struct
{
  SbOp op;
  gboolean is_reply;
  guint8 motor_id;
  guint8 sequence; /* on protocols that number their frames */
  guint8 block;    /* which parameters a RAM or ROM operation means */

  guint32 present; /* a bit for each SbField */
  double values[SB_N_FIELDS];

  guint8 payload_length;
  guint8 payload[SB_PAYLOAD_MAX_BYTES]; /* a block's bytes, or an identity */

  /* Set by decoding. */
  guint16 code;
  guint traits;             /* what the frame shows of the motor's firmware */
  guint needs;              /* the traits that its command presumes */
  gboolean has_stray_bytes; /* a request has data where it should have none */
  gboolean foreign;         /* from a lookalike (see probe.h); no fields are given */
  gboolean unknown_block;   /* the motor answered that it has no such block */
  guint faults;             /* SbFault bits, from SB_FIELD_FAULT_BYTE */
  SbState state;            /* from SB_FIELD_STATE_BYTE */
} SbMessage;

gboolean sb_op_is_read (SbOp op);

gboolean sb_message_has (const SbMessage *self, SbField field);
/* NAN when absent. */
double sb_message_get (const SbMessage *self, SbField field);
void sb_message_set (SbMessage *self, SbField field, double value);
void sb_message_set_payload (SbMessage *self, const guint8 *bytes, gsize length);
