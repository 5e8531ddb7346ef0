/* Buffered, non-blocking bytes through a serial port, for RS485 and slcan alike. */
#pragma once

#include "proto/link/link.h"

typedef struct SbStream SbStream;

SbStream *sb_stream_open (const char *path, guint baud, SbClock *clock, GError **error);
/* Gives what was written up to a second to leave. */
void sb_stream_free (SbStream *self);

int sb_stream_get_fd (const SbStream *self);

/* Takes all of up to SB_FRAME_MAX_BYTES or none. Fails as sb_link_send() does. */
gboolean sb_stream_write (SbStream *self, const void *bytes, gsize length, GError **error);

/* Waits for input; SB_RECEIVE_FRAME means that there is some to take. */
SbReceive sb_stream_wait (SbStream *self, gint64 deadline_us, GError **error);
/* Moves up to `limit` bytes of that input to `bytes`, and tells how many. */
gsize sb_stream_take (SbStream *self, guint8 *bytes, gsize limit);
/* When the input that is being taken was read. */
gint64 sb_stream_get_arrival_us (const SbStream *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbStream, sb_stream_free)
