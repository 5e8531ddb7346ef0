#include "proto/link/rs485.h"

#include "proto/link/stream.h"

typedef struct
{
  SbLink link;
  SbStream *stream;
} Rs485;

static gboolean
rs485_send (SbLink *link, const SbFrame *frame, GError **error)
{
  Rs485 *self = (Rs485 *) link;

  return sb_stream_write (self->stream, frame->data, frame->length, error);
}

static SbReceive
rs485_receive (SbLink *link, SbFrame *frame, gint64 deadline_us, GError **error)
{
  Rs485 *self = (Rs485 *) link;
  SbReceive result = sb_stream_wait (self->stream, deadline_us, error);

  if (result == SB_RECEIVE_FRAME)
    {
      *frame = (SbFrame){ .time_us = sb_stream_get_arrival_us (self->stream) };
      frame->length = sb_stream_take (self->stream, frame->data, sizeof frame->data);
    }
  return result;
}

static void
rs485_free (SbLink *link)
{
  Rs485 *self = (Rs485 *) link;

  sb_stream_free (self->stream);
  g_free (self);
}

static int
rs485_get_fd (const SbLink *link)
{
  return sb_stream_get_fd (((const Rs485 *) link)->stream);
}

static gsize
rs485_pack (const SbFrame *frame, guint8 *bytes)
{
  memcpy (bytes, frame->data, frame->length);
  return frame->length;
}

static const SbLinkClass rs485_class = {
  .send = rs485_send,
  .receive = rs485_receive,
  .free = rs485_free,
  .get_fd = rs485_get_fd,
  .pack = rs485_pack,
};

SbLink *
sb_rs485_open (const char *path, guint baud, SbClock *clock, GError **error)
{
  SbStream *stream = sb_stream_open (path, baud, clock, error);
  Rs485 *self;

  if (stream == NULL)
    return NULL;
  self = g_new0 (Rs485, 1);
  self->link = (SbLink){ &rs485_class, clock, SB_MEDIUM_RS485, baud };
  self->stream = stream;
  return &self->link;
}
