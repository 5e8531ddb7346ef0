/* All that is known of one motor. A plain value, which threads pass to each other by copy. */
#pragma once

#include "app/core/model/device.h"
#include "app/core/model/envelope.h"
#include "app/core/model/profile.h"
#include "app/core/model/sample.h"
#include "app/core/model/unit.h"

#define SB_POSITION_SPEED "limit.position-speed"

typedef enum
{
  SB_PRESENCE_ANSWERING,
  SB_PRESENCE_SILENT,  /* it has missed several polls */
  SB_PRESENCE_SHARED,  /* two motors have its ID: it is sent only stops */
  SB_PRESENCE_FOREIGN, /* another kind of device has taken its place: only a stop of ours goes on */
  SB_PRESENCE_GONE,    /* a later scan did not find it */
} SbPresence;

typedef struct
{
  guint handle; /* from 1; the same for as long as the bus is open, across scans */
  guint8 id;
  SbDialect dialect;
  SbIdentity identity;
  gboolean simulated;
  SbUnitInfo unit;

  char key[SB_KEY_BYTES]; /* names its joint's profile */
  char adapter[SB_ADAPTER_BYTES];
  char profile_trouble[640];      /* why the next two are not the stored ones; usually empty */
  char offered_key[SB_KEY_BYTES]; /* of a profile that may be its own; the same */
  SbProfile profile;
  SbEnvelope envelope;
  guint measured_encoder_bits; /* 0 until it has turned far enough to tell */

  SbPresence presence;
  SbDevice device;
  guint faults; /* SbFault bits */
  SbState state;
  gboolean angle_is_counted; /* it is only sniffed, and nobody reads its angle */
  gboolean outside;          /* it has lately been outside its envelope */
  guint successor;           /* its handle after a change of ID, or that of its replacement; or 0 */
} SbMotor;

typedef struct
{
  const char *label; /* translated */
  const char *unit;
  double factor; /* from a raw value to that unit, at the output shaft */
  gboolean assumed;
} SbChannelInfo;

gboolean sb_motor_reports_serial (const SbMotor *self);
gboolean sb_motor_can_calibrate (const SbMotor *motor);
/* Its protocol has a command that may give a serial number, but that has not been answered. */
gboolean sb_motor_withholds_identity (const SbMotor *self);
/* The one on its label, or else its own; empty for none. */
const char *sb_motor_get_serial (const SbMotor *self);

/* Refuses, naming the cause, while its stored profile and envelope are not known. It must not be
 * moved then. */
gboolean sb_motor_check_profile (const SbMotor *self, GError **error);
/* What a new ratio or series does to the bounds that the user has left alone; NULL for nothing. */
char *sb_motor_describe_rescaling (const SbMotor *before, const SbMotor *after);

/* The user's word goes before the motor's. */
const SbSeries *sb_motor_get_series (const SbMotor *self);
/* Turns of the rotor to one of the output, as the user has set it. */
double sb_motor_get_gear_ratio (const SbMotor *self);
/* Its raw angles and speeds are the output shaft's already, whatever its gear ratio. */
gboolean sb_motor_reports_output (const SbMotor *self);
/* What divides a raw angle or speed to give the output shaft's. */
double sb_motor_get_ratio (const SbMotor *self);
/* The raw angle of one turn of the rotor: 360°, or less where that is known at the output. */
double sb_motor_get_turn_deg (const SbMotor *self);
/* The torque at the output shaft for 1 A of iq, with lossless gears. NAN if it reports no iq, or
 * its profile has no torque constant. */
double sb_motor_get_output_nm_per_a (const SbMotor *self);
/* Of its safety envelope, at the output shaft. */
double sb_motor_get_bound (const SbMotor *self, SbBound bound);
SbScales sb_motor_get_scales (const SbMotor *self);
/* Where its scale is assumed: a series in which its currents would be half as large, or NULL. */
const SbSeries *sb_motor_find_halving_series (const SbMotor *self);
SbGearing sb_motor_get_gearing (const SbMotor *self);

/* The read that tells the most of its motion. */
SbOp sb_motor_get_motion_read (const SbMotor *self);
gboolean sb_motor_reports_faults (const SbMotor *self);
/* Refuses, naming its faults as last heard. */
gboolean sb_motor_check_faultless (const SbMotor *self, GError **error);
/* Stop, or off where there is no stop. */
SbOp sb_motor_get_stop (const SbMotor *self);

/* Every parameter that its protocol and series have. */
GPtrArray *sb_motor_list_parameters (const SbMotor *self);
/* In either case; NULL for none. */
const SbParameter *sb_motor_get_parameter (const SbMotor *self, const char *name);

/* FALSE when the motor has no such channel. */
gboolean sb_motor_describe_channel (const SbMotor *self, SbChannel channel, SbChannelInfo *info);

/* Takes in a reply's faults and state. TRUE if that has changed anything. */
gboolean sb_motor_on_status (SbMotor *self, const SbMessage *reply);
/* That tells of its present faults. */

/* "Motor 1" or "Motor 1 (Shoulder)", translated. Plain text. */
char *sb_motor_get_label (const SbMotor *self);
char *sb_format_motor_label (guint id, const char *name);
