/* Bytes on a wire, with no meaning attached. */
#pragma once

#include <glib.h>

/* The longest known frame has 108 data bytes. */
#define SB_FRAME_MAX_BYTES 128
#define SB_CAN_MAX_BYTES 8

typedef enum
{
  SB_MEDIUM_CAN,
  SB_MEDIUM_RS485,
} SbMedium;

/* Sessions store these numbers. */
typedef enum
{
  SB_FRAME_SENT = 1 << 0,     /* by this program, or by whatever wrote the log */
  SB_FRAME_EXTENDED = 1 << 1, /* CAN: a 29-bit identifier */
  SB_FRAME_REMOTE = 1 << 2,   /* CAN: a remote request */
  SB_FRAME_ERROR = 1 << 3,    /* CAN: a controller's error report */
  SB_FRAME_NOISE = 1 << 4,    /* RS485: bytes that form no frame */
} SbFrameFlags;

typedef struct
{
  gint64 time_us; /* on the link's SbClock */
  guint32 can_id; /* 0 on RS485 */
  guint8 flags;   /* SbFrameFlags */
  guint8 length;
  guint8 data[SB_FRAME_MAX_BYTES];
  guint8 interface; /* which of a log's; 0 on a live bus */
} SbFrame;

/* Compares identifier, kind and bytes; not time or direction. */
gboolean sb_frame_equal (const SbFrame *a, const SbFrame *b);

/* How many hex digits show its identifier, which is what tells an extended one from a standard. */
int sb_frame_count_id_digits (const SbFrame *self);

/* "9A 24 08", for people. */
char *sb_bytes_to_hex (const guint8 *bytes, gsize length);
