#include "proto/framer.h"

#include "proto/protocol.h"

void
sb_framer_push (SbFramer *self, const SbFrame *chunk)
{
  g_return_if_fail (self->length + chunk->length <= sizeof self->bytes);

  memcpy (self->bytes + self->length, chunk->data, chunk->length);
  self->length += chunk->length;
  self->time_us = chunk->time_us;
  self->ended = FALSE;
}

void
sb_framer_end (SbFramer *self)
{
  self->ended = TRUE;
}

static int
measure (const SbFramer *self, gsize offset)
{
  int verdict = SB_MEASURE_INVALID;

  for (const SbProtocol *const *protocol = sb_protocols_list (); *protocol != NULL; protocol++)
    if ((*protocol)->measure != NULL)
      {
        int length = (*protocol)->measure (self->bytes + offset, self->length - offset);

        if (length > 0)
          return length;
        if (length == SB_MEASURE_INCOMPLETE && !self->ended)
          verdict = SB_MEASURE_INCOMPLETE;
      }
  return verdict;
}

static void
take (SbFramer *self, gsize length, guint8 flags, SbFrame *frame)
{
  *frame = (SbFrame){ .time_us = self->time_us, .flags = flags, .length = length };
  memcpy (frame->data, self->bytes, length);
  self->length -= length;
  memmove (self->bytes, self->bytes + length, self->length);
}

gboolean
sb_framer_pop (SbFramer *self, SbFrame *frame)
{
  gsize n_noise = 0;
  int length = SB_MEASURE_INVALID;

  while (n_noise < MIN (self->length, SB_FRAME_MAX_BYTES) &&
         (length = measure (self, n_noise)) == SB_MEASURE_INVALID)
    n_noise++;

  if (n_noise > 0)
    take (self, n_noise, SB_FRAME_NOISE, frame);
  else if (length > 0)
    take (self, length, 0, frame);
  return n_noise > 0 || length > 0;
}
