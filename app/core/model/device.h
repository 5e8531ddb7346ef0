/* What we have done to one physical unit, and what is known of it. A plain value. Whether it
 * answers is a separate matter, which never ends a stop. */
#pragma once

#include <glib.h>

/* In the order of urgency. */
typedef enum
{
  SB_DEVICE_IDLE,
  SB_DEVICE_ARMED,
  SB_DEVICE_HOLDING, /* a position move has come to rest at its target */
  SB_DEVICE_MOVING,
  SB_DEVICE_STOPPING,
  SB_DEVICE_ALARM, /* no reading confirms the stop, which is still being repeated */
} SbDeviceState;

typedef enum
{
  SB_INPUT_ARM,
  SB_INPUT_DISARM,  /* a motor under a command takes SB_INPUT_STOP first */
  SB_INPUT_COMMAND, /* may take over from the stop that ends a jog, which alone leaves it armed */
  SB_INPUT_ARRIVAL,
  SB_INPUT_CALIBRATE,
  SB_INPUT_STOP,
  SB_INPUT_ALARM,
  SB_INPUT_REST, /* readings show it; nothing else ends a stop or an alarm */
} SbDeviceInput;

/* What shows that a drive has restarted. Silence does not. */
typedef enum
{
  SB_EVIDENCE_NONE,
  SB_EVIDENCE_RAM,   /* values in RAM changed with no write */
  SB_EVIDENCE_TURNS, /* the turn count was cleared */
  SB_EVIDENCE_STATE, /* a drive that starts switched off fell back to that */
  SB_EVIDENCE_WORD,  /* the user's */
} SbEvidence;

/* What we have asked for that will make it fall silent, which is then no trouble. */
typedef enum
{
  SB_EXPECT_NOTHING,
  SB_EXPECT_RESTART,     /* by command, or along with a motor whose supply it shares */
  SB_EXPECT_POWER_CYCLE, /* the user has been asked for one */
} SbExpectation;

typedef struct
{
  /* Only sb_device_apply() changes these four. */
  SbDeviceState state;
  gboolean armed;       /* it stays so through the stop at the end of a jog */
  gboolean driven;      /* we have commanded it, and no stop is confirmed since */
  gboolean calibrating; /* it moves of itself, and need not answer */

  guint n_restarts;
  SbEvidence evidence; /* of the latest */
  SbExpectation expects;

  /* The rest is in the rotor's degrees. */
  gboolean position_lost; /* its angle may be off by whole turns */
  double carried_deg;     /* turns that the drive has forgotten, and that we add to its angle */
  gboolean has_limits;    /* the drive's own, as it counts */
  double limit_min_deg;
  double limit_max_deg;
} SbDevice; /* starts zeroed */

/* FALSE, with nothing changed, when its state does not take that input. */
gboolean sb_device_apply (SbDevice *self, SbDeviceInput input);

/* Whether a motion command of ours is in force. */
gboolean sb_device_is_commanded (const SbDevice *self);
/* Stopping, or in alarm. */
gboolean sb_device_is_halting (const SbDevice *self);

/* For scripts and sessions: "ram", "turns", "state", "word"; NULL for none. */
const char *sb_evidence_get_name (SbEvidence evidence);
SbEvidence sb_evidence_from_name (const char *name);
/* A translated clause, such as "its turn count was cleared"; NULL for none. */
const char *sb_evidence_describe (SbEvidence evidence);
