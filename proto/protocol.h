/* A protocol is tables and pure functions. Code above proto/ asks a dialect what it can do,
 * never which protocol it is. */
#pragma once

#include "proto/command.h"
#include "proto/identity.h"
#include "proto/ids.h"

typedef struct SbProtocol SbProtocol;
typedef struct SbIdentifier SbIdentifier;
typedef struct SbParameter SbParameter;

/* A protocol as one motor's firmware speaks it. Each protocol defines its own traits. */
typedef struct
{
  const SbProtocol *protocol;
  guint traits;
} SbDialect;

/* The shaft that its angles and speeds are of. */
typedef enum
{
  SB_SHAFT_ROTOR,
  SB_SHAFT_OUTPUT, /* the drive divides by the gear ratio itself */
} SbShaft;

/* The safety envelope of a motor whose user has set none, at the protocol's shaft. */
typedef struct
{
  double speed_dps;
  double current_a;
  double temperature_c;
} SbUsualEnvelope;

#define SB_USUAL_ROTOR_ENVELOPE                                                                    \
  {                                                                                                \
    1080, 5, 80                                                                                    \
  }

/* What the manual says of SB_OP_CALIBRATE. */
typedef struct
{
  gint64 shortest_us;
  gint64 longest_us;
  gint64 patience_us; /* after which it has surely failed */
  double best_ratio;  /* of SB_FIELD_ALIGN_RATIO, where the drive reports one */
} SbCalibrationFacts;

#define SB_MAX_PROTOCOLS 32
#define SB_MEASURE_INCOMPLETE 0
#define SB_MEASURE_INVALID (-1)

struct SbProtocol
{
  const char *name;
  SbMedium medium;
  gboolean is_extended; /* CAN: its frames have 29-bit identifiers, and no others are its own */
  SbIdRange ids;
  const guint *bitrates; /* that its motors can be set to, the likeliest first, ended by 0 */
  const SbCommand *command_tables[3];
  const SbParameter *parameter_tables[3];
  const SbIdentifier *identifier;

  SbShaft shaft;
  const SbSeries *series; /* a table, or NULL */
  SbUsualEnvelope envelope;
  SbCalibrationFacts calibration;

  gint64 reply_time_us;             /* the longest a motor takes to begin its reply */
  gint64 gap_us;                    /* the silence that it needs before a request */
  guint n_sequences;                /* 0 when frames are not numbered */
  guint any_traits;                 /* under which every command of any firmware decodes */
  gboolean zero_awaits_power_cycle; /* a zero in ROM acts only from the next power-on */
  gboolean steps_from_angle; /* a relative move is known to start there, not at the last target */

  void (*wrap) (const SbPacket *packet, SbFrame *frame);
  /* `packet->is_reply` comes in as the direction to try. */
  gboolean (*unwrap) (const SbFrame *frame, SbPacket *packet);
  /* RS485: the length of the sound frame that starts at `bytes`, or an SB_MEASURE value. */
  int (*measure) (const guint8 *bytes, gsize length);
  /* Optional: sets a reply's `traits`, before its layout is chosen. */
  void (*classify) (const SbDialect *dialect, const SbPacket *packet, SbMessage *reply);
  /* Sets a decoded reply's `faults` and `state`. */
  void (*interpret) (guint traits, SbMessage *reply);
  void (*get_scales) (guint traits, const SbSeries *series, SbScales *scales);
  /* Optional: whether SB_OP_ENABLE resumes the motion that a stop interrupted. */
  gboolean (*enable_resumes) (guint traits);
  /* Optional: whether a reply that its kin could send too is more like this protocol's. */
  gboolean (*is_typical) (const SbFrame *reply);
  /* Optional: reads the reply to SB_OP_READ_IDENTITY, and returns the traits that it suggests. */
  guint (*read_identity) (const SbMessage *reply, SbIdentity *identity);
};

/* What a maker's folder registers, as `sb_FOLDER_maker`. Both lists are ended by NULL. */
typedef struct
{
  const SbProtocol *const *protocols;
  const SbIdentifier *const *lookalikes; /* those that have a `precedes` */
} SbMaker;

/* Whether the two share their framing, so that only some replies tell them apart. */
gboolean sb_protocols_are_kin (const SbProtocol *a, const SbProtocol *b);

gboolean sb_protocol_has_kin (const SbProtocol *self);

/* The registry. Its lists are ended by NULL, and in the order of the makers. */
extern const SbMaker *const sb_makers[];
const SbProtocol *const *sb_protocols_list (void);
const SbIdentifier *const *sb_lookalikes_list (void);

/* These two take either case, and fail with SB_ERROR_REFUSED, naming the choices. */
const SbProtocol *sb_protocol_find (const char *name, GError **error);
const SbSeries *sb_series_find (const char *name, GError **error);

/* Those of `named`, or with NULL the range that takes in those of every protocol. */
SbIdRange sb_protocols_get_ids (const SbProtocol *named);
/* The rates of every protocol on that medium, as guint, the likeliest first, ended by 0. */
GArray *sb_protocols_list_bitrates (SbMedium medium);

/* "a, b or c", translated: of the protocols that `filter` accepts, or with NULL of all. */
char *sb_protocols_describe (gboolean (*filter) (const SbProtocol *protocol));
char *sb_series_describe (void);
