#include "proto/link/slcan.h"

#include "proto/error.h"
#include "proto/link/slcan-codec.h"
#include "proto/link/stream.h"

#include <glib/gi18n.h>

/* Of the serial side, where adapters with native USB ignore it. */
#define SERIAL_BAUD 115200
#define N_OPENING_COMMANDS 4

typedef struct
{
  SbLink link;
  SbStream *stream;
  SbSlcanReader reader;
  guint64 n_sent;
} Slcan;

static gboolean
send_command (SbStream *stream, const char *command, GError **error)
{
  return sb_stream_write (stream, command, strlen (command), error);
}

static gboolean
slcan_send (SbLink *link, const SbFrame *frame, GError **error)
{
  Slcan *self = (Slcan *) link;
  char line[SB_SLCAN_LINE_MAX];
  gsize length = sb_slcan_encode (frame, line);

  if (!sb_stream_write (self->stream, line, length, error))
    return FALSE;
  self->n_sent++;
  return TRUE;
}

/* The frame is not sent again. Adapters can lose answers too, so which one it was is a guess, and
 * a wrong guess would repeat a relative move. */
static void
note_refusal (Slcan *self)
{
  if (self->reader.n_answers > N_OPENING_COMMANDS && self->link.n_refused < self->n_sent)
    self->link.n_refused++;
}

static gboolean
take_frame (Slcan *self, SbFrame *frame)
{
  guint8 byte;

  while (sb_stream_take (self->stream, &byte, 1) == 1)
    {
      gboolean complete = sb_slcan_reader_push (&self->reader, byte, frame);

      if (byte == '\a')
        note_refusal (self);
      if (complete)
        {
          frame->time_us = sb_stream_get_arrival_us (self->stream);
          return TRUE;
        }
    }
  return FALSE;
}

static SbReceive
slcan_receive (SbLink *link, SbFrame *frame, gint64 deadline_us, GError **error)
{
  Slcan *self = (Slcan *) link;

  if (take_frame (self, frame))
    return SB_RECEIVE_FRAME;

  /* Endless junk must not hold the caller past the deadline. */
  do
    {
      SbReceive result = sb_stream_wait (self->stream, deadline_us, error);

      if (result != SB_RECEIVE_FRAME || take_frame (self, frame))
        return result;
    }
  while (sb_stream_get_arrival_us (self->stream) < deadline_us);
  return SB_RECEIVE_NOTHING;
}

static void
slcan_free (SbLink *link)
{
  Slcan *self = (Slcan *) link;

  /* An open channel would go on acknowledging and resending frames. */
  send_command (self->stream, "C\r", NULL);
  sb_stream_free (self->stream);
  g_free (self);
}

static int
slcan_get_fd (const SbLink *link)
{
  return sb_stream_get_fd (((const Slcan *) link)->stream);
}

static gsize
slcan_pack (const SbFrame *frame, guint8 *bytes)
{
  G_STATIC_ASSERT (SB_SLCAN_LINE_MAX <= SB_LINK_MAX_PACKED_BYTES);

  return sb_slcan_encode (frame, (char *) bytes);
}

static const SbLinkClass slcan_class = {
  .send = slcan_send,
  .receive = slcan_receive,
  .free = slcan_free,
  .get_fd = slcan_get_fd,
  .pack = slcan_pack,
};

SbLink *
sb_slcan_open (const char *path, guint bitrate, SbClock *clock, GError **error)
{
  const char set_bitrate[] = { 'S', sb_slcan_bitrate_digit (bitrate), '\r', '\0' };
  /* The first C ends any half-written line; a lone CR would make a CANable repeat its last. */
  const char *const commands[N_OPENING_COMMANDS] = { "C\r", "C\r", set_bitrate, "O\r" };
  g_autoptr (SbStream) stream = NULL;
  Slcan *self;

  if (set_bitrate[1] == '\0')
    {
      g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                   _ ("slcan adapters cannot run at %u bit/s; use 1000000, 500000, 250000, 125000, "
                      "100000, 50000, 20000 or 10000"),
                   bitrate);
      return NULL;
    }

  stream = sb_stream_open (path, SERIAL_BAUD, clock, error);
  if (stream == NULL)
    return NULL;
  /* No answer is awaited: a CANable gives none, and others rightly refuse to close a channel that
   * is closed. */
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    if (!send_command (stream, commands[i], error))
      return NULL;

  self = g_new0 (Slcan, 1);
  self->link = (SbLink){ &slcan_class, clock, SB_MEDIUM_CAN, bitrate };
  self->stream = g_steal_pointer (&stream);
  return &self->link;
}
