#include "app/core/bus/wire.h"

#include "app/core/model/wording.h"
#include "proto/error.h"
#include "proto/link/open.h"
#include "proto/sim/sim-link.h"
#include <glib/gi18n.h>

#define RETRY_PERIOD_US 250000
#define CAN_OVERHEAD_BITS 66 /* with the usual share of stuff bits */
#define CAN_EXTENSION_BITS 24
#define RS485_BITS_PER_BYTE 10

static gboolean
connect_link (SbWire *self, GError **error)
{
  self->link = self->bench != NULL
                   ? sb_sim_link_new (self->bench, self->clock, self->address.bitrate, error)
                   : sb_link_open (&self->address, self->clock, error);
  if (self->link == NULL)
    return FALSE;
  self->bitrate = self->link->bitrate;
  if (self->bitrate == 0)
    self->bitrate = sb_medium_get_default_bitrate (self->link->medium);
  g_clear_error (&self->loss);
  return TRUE;
}

gboolean
sb_wire_open (SbWire *self,
              const SbAddress *address,
              SbSimBench *bench,
              SbClock *clock,
              GError **error)
{
  *self = (SbWire){ *address, .clock = clock };
  self->is_builtin = bench == NULL && sb_address_is_simulated (address);
  if (bench != NULL)
    self->bench = sb_sim_bench_ref (bench);
  else if (self->is_builtin)
    self->bench = sb_sim_bench_new_builtin (sb_address_get_medium (address));
  return connect_link (self, error);
}

void
sb_wire_close (SbWire *self)
{
  g_clear_pointer (&self->link, sb_link_free);
  g_clear_pointer (&self->bench, sb_sim_bench_unref);
  g_clear_error (&self->loss);
}

static void
lose (SbWire *self, const GError *cause)
{
  SbReasons reasons = sb_error_get_reasons (cause);

  g_clear_pointer (&self->link, sb_link_free);
  g_clear_error (&self->loss);
  sb_set_error (&self->loss, SB_ERROR_LINK_LOST, &reasons);
  self->retry_us = sb_clock_now_us (self->clock) + RETRY_PERIOD_US;
  sb_framer_end (&self->framer);
}

void
sb_wire_mute (SbWire *self)
{
  self->is_mute = TRUE;
}

gboolean
sb_wire_set_bitrate (SbWire *self, guint bitrate, GError **error)
{
  guint old_bitrate = self->address.bitrate;
  g_autoptr (GError) cause = NULL;

  g_clear_pointer (&self->link, sb_link_free);
  self->framer = (SbFramer){ 0 };
  self->address.bitrate = bitrate;
  if (connect_link (self, error))
    return TRUE;
  self->address.bitrate = old_bitrate;
  if (!connect_link (self, &cause))
    lose (self, cause);
  return FALSE;
}

gboolean
sb_wire_send (SbWire *self, SbFrame *frame, GError **error)
{
  if (self->link == NULL)
    {
      g_propagate_error (error, g_error_copy (self->loss));
      return FALSE;
    }
  if (self->is_mute)
    {
      g_set_error_literal (error, SB_ERROR, SB_ERROR_REFUSED,
                           _ ("This bus is in listen-only mode."));
      return FALSE;
    }
  frame->time_us = sb_clock_now_us (self->clock);
  /* A loss is left for the next receive to find, after whatever arrived before it. */
  if (!sb_link_send (self->link, frame, error))
    return FALSE;
  frame->flags |= SB_FRAME_SENT;
  return TRUE;
}

static void
await_link (SbWire *self, gint64 deadline_us)
{
  gint64 now_us;

  sb_clock_wait (self->clock, -1, MIN (deadline_us, self->retry_us));
  now_us = sb_clock_now_us (self->clock);
  if (now_us >= self->retry_us && !connect_link (self, NULL))
    self->retry_us = now_us + RETRY_PERIOD_US;
}

gboolean
sb_wire_receive (SbWire *self, SbFrame *frame, gint64 deadline_us)
{
  g_autoptr (GError) cause = NULL;

  if (sb_framer_pop (&self->framer, frame))
    return TRUE;
  if (self->link == NULL)
    {
      await_link (self, deadline_us);
      return FALSE;
    }

  switch (sb_link_receive (self->link, frame, deadline_us, &cause))
    {
    case SB_RECEIVE_FRAME:
      self->received_us = frame->time_us;
      if (self->link->medium == SB_MEDIUM_CAN)
        return TRUE;
      sb_framer_push (&self->framer, frame);
      return sb_framer_pop (&self->framer, frame);
    case SB_RECEIVE_LOST:
      lose (self, cause);
      return FALSE;
    default:
      return FALSE;
    }
}

gint64
sb_wire_get_duration_us (const SbWire *self, gsize n_bytes, gboolean is_extended)
{
  gboolean is_can = sb_address_get_medium (&self->address) == SB_MEDIUM_CAN;
  gsize n_bits = is_can ? CAN_OVERHEAD_BITS + (is_extended ? CAN_EXTENSION_BITS : 0) + 8 * n_bytes
                        : RS485_BITS_PER_BYTE * n_bytes;

  return (gint64) n_bits * G_USEC_PER_SEC / self->bitrate;
}
