#include "app/core/bus/ids.h"

#include "app/core/bus/offload.h"
#include "app/core/bus/scan.h"
#include "app/core/inventory/place.h"
#include "app/core/model/wording.h"
#include "proto/codec.h"
#include "proto/error.h"

#include <glib/gi18n.h>

/* Each asks several times. A long time-out makes do with fewer. */
#define MAX_SCANS 3
#define SCANS_PATIENCE_US 2000000
#define N_PROBES 12
/* Fewer may be chance: a reply that came late, or a flipped bit. */
#define N_SIGNS 3
#define STRAGGLER_US 10000
#define JUMP_MIN_DEG 2

gboolean
sb_bus_check_id_free (SbBus *self, guint id, GError **error)
{
  gint64 end_us = sb_bus_now_us (self) + SCANS_PATIENCE_US;

  for (guint i = 0; i < MAX_SCANS && sb_bus_now_us (self) < end_us; i++)
    {
      g_autoptr (SbScan) scan =
          sb_scan_run (self, &(SbScanOptions){ sb_id_set_of (id), .share_bus = TRUE }, error);

      if (scan == NULL)
        return FALSE;
      if (scan->motors->len > 0 || scan->others->len > 0)
        return SB_REFUSE (
            error, _ ("ID %u is taken: a device on this bus already uses it. Choose another."), id);
    }
  return TRUE;
}

typedef struct
{
  const SbMotor *motor;
  SbMessage request;
  guint n_replies; /* to the latest request */
  guint n_doubles;
  guint n_garbled;
  gboolean is_garbled;
} Witness;

static void
on_frame (const SbFrame *frame, gpointer data)
{
  Witness *self = data;
  const SbDialect *dialect = &self->motor->dialect;
  SbMessage message;

  if (frame->flags & SB_FRAME_SENT)
    {
      if (!sb_decode_request (dialect, frame, &message))
        return;
      /* On RS485, noise after a request to another motor is that one's. */
      if (message.motor_id == self->motor->id || dialect->protocol->medium == SB_MEDIUM_RS485)
        *self = (Witness){ self->motor, message, 0, self->n_doubles, self->n_garbled };
    }
  else if (self->request.motor_id != self->motor->id)
    return;
  else if (frame->flags & (SB_FRAME_NOISE | SB_FRAME_ERROR))
    {
      self->n_garbled += !self->is_garbled;
      self->is_garbled = TRUE;
    }
  else if (sb_decode_reply (dialect, frame, &message) &&
           sb_reply_answers (&message, &self->request))
    self->n_doubles += ++self->n_replies == 2;
}

/* Where one reply always wins, two motors show only in that they take turns. */
static gboolean
probe_op (SbBus *bus, const SbMotor *motor, guint *n_jumps, GError **error)
{
  const SbProtocol *protocol = motor->dialect.protocol;
  SbOp op = sb_motor_reports_serial (motor) ? SB_OP_READ_IDENTITY : SB_OP_READ_ENCODER;
  double turn = exp2 (sb_motor_get_scales (motor).encoder_bits);
  double last = NAN;

  for (guint i = 0; i < N_PROBES; i++)
    {
      SbIdentity identity = motor->identity;
      SbMessage reply;
      double count;

      if (!sb_bus_ask (bus, motor->handle, &(SbMessage){ op }, &reply, error) ||
          !sb_bus_run (bus, STRAGGLER_US, error))
        return FALSE;
      if (reply.op == SB_OP_READ_IDENTITY)
        protocol->read_identity (&reply, &identity);
      count = sb_message_get (&reply, SB_FIELD_ENCODER);
      *n_jumps += !g_str_equal (identity.serial, motor->identity.serial) ||
                  fabs (remainder (count - last, turn)) > turn * JUMP_MIN_DEG / 360;
      last = count;
    }
  return TRUE;
}

gboolean
sb_bus_check_id_alone (SbBus *self, guint handle, GError **error)
{
  static const SbObserver observer = { .frame = on_frame };
  const SbMotor *motor = sb_bus_get_motor (self, handle);
  Witness witness = { motor };
  g_autoptr (GError) cause = NULL;
  guint n_jumps = 0;

  sb_bus_add_observer (self, &observer, &witness);
  probe_op (self, motor, &n_jumps, &cause);
  sb_bus_remove_observer (self, &witness);
  if (witness.n_doubles >= N_SIGNS || n_jumps >= N_SIGNS)
    return sb_set_error (error, SB_ERROR_REFUSED, SB_REASONS ("id-shared", { motor->id }));
  if (witness.n_garbled >= N_SIGNS)
    return SB_REFUSE (
        error,
        _ ("The replies on ID %u are garbled, as when two motors share it. Disconnect "
           "all but one, and check the wiring."),
        motor->id);
  if (cause == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&cause));
  return FALSE;
}

typedef struct
{
  SbMotor motor;
  SbAddress address;
  guint id;
  gboolean has_rival;
} RivalSearch;

static void
find_rival (gpointer data)
{
  RivalSearch *search = data;
  g_autofree char *rival = sb_place_find_rival (&search->motor, &search->address, search->id);

  search->has_rival = rival != NULL;
}

char *
sb_bus_describe_new_id (SbBus *self, guint handle, guint id)
{
  RivalSearch search = { *sb_bus_get_motor (self, handle), *sb_bus_get_address (self), id };

  sb_bus_offload (self, find_rival, &search);
  if (!search.has_rival)
    return NULL;
  return g_strdup_printf (_ ("A profile is stored for ID %u. It is kept, and the motor takes its "
                             "name, gear ratio and safety envelope."),
                          id);
}
