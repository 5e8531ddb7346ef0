/* A protocol is tables and pure functions. Code above proto/ asks a dialect what it can do,
 * never which protocol it is. */
#pragma once

#include "proto/command.h"
#include "proto/identity.h"

typedef struct SbProtocol SbProtocol;
typedef struct SbIdentifier SbIdentifier;
typedef struct SbParameter SbParameter;

/* A protocol as one motor's firmware speaks it. Each protocol defines its own traits. */
typedef struct
{
  const SbProtocol *protocol;
  guint traits;
} SbDialect;

#define SB_MAX_PROTOCOLS 8
#define SB_MEASURE_INCOMPLETE 0
#define SB_MEASURE_INVALID (-1)

struct SbProtocol
{
  const char *name;
  SbMedium medium;
  const SbCommand *command_tables[3];
  const SbParameter *parameter_tables[3];
  const SbIdentifier *identifier;

  gint64 reply_time_us;             /* the longest a motor takes to begin its reply */
  gint64 gap_us;                    /* the silence that it needs before a request */
  guint n_sequences;                /* 0 when frames are not numbered */
  guint any_traits;                 /* under which every command of any firmware decodes */
  gboolean has_series;              /* whether SbMotorSeries means anything */
  gboolean zero_awaits_power_cycle; /* a zero in ROM acts only from the next power-on */

  void (*wrap) (const SbPacket *packet, SbFrame *frame);
  /* `packet->is_reply` comes in as the direction to try. */
  gboolean (*unwrap) (const SbFrame *frame, SbPacket *packet);
  /* RS485: the length of the sound frame that starts at `bytes`, or an SB_MEASURE value. */
  int (*measure) (const guint8 *bytes, gsize length);
  /* Optional: sets a reply's `traits` and `foreign`, before its layout is chosen. */
  void (*classify) (const SbDialect *dialect, const SbPacket *packet, SbMessage *reply);
  /* Sets a decoded reply's `faults` and `state`. */
  void (*interpret) (guint traits, SbMessage *reply);
  void (*get_scales) (guint traits, SbMotorSeries series, SbScales *scales);
  /* Optional: whether SB_OP_ENABLE resumes the motion that a stop interrupted. */
  gboolean (*enable_resumes) (guint traits);
  /* Optional: whether a reply that its kin could send too is more like this protocol's. */
  gboolean (*is_typical) (const SbFrame *reply);
  /* Optional: reads the reply to SB_OP_READ_IDENTITY, and returns the traits that it suggests. */
  guint (*read_identity) (const SbMessage *reply, SbIdentity *identity);
};

/* Ended by NULL. */
const SbProtocol *const *sb_protocols_list (void);
/* Fails with SB_ERROR_REFUSED. */
const SbProtocol *sb_protocol_find (const char *name, GError **error);
