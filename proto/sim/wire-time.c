#include "proto/sim/wire-time.h"

#define RS485_BITS_PER_BYTE 10
#define CAN_CRC_POLYNOMIAL 0x4599
/* The CRC's delimiter, the acknowledgement, the end of frame and the space, none of it stuffed. */
#define CAN_TAIL_BITS 13

typedef struct
{
  guint count;
  guint recent; /* the latest bits on the wire, stuffed ones too */
  guint crc;
} CanBits;

/* Without branches, which the data would make unpredictable: this runs for every bit. */
static inline void
push (CanBits *self, guint32 value, guint width)
{
  while (width-- > 0)
    {
      guint bit = value >> width & 1;
      guint recent = self->recent << 1 | bit;
      guint is_fifth_alike = ((recent + 1) & 0x1E) == 0;

      self->crc = (self->crc << 1 ^ (bit ^ self->crc >> 14) * CAN_CRC_POLYNOMIAL) & 0x7FFF;
      self->recent = is_fifth_alike ? recent << 1 | !bit : recent;
      self->count += 1 + is_fifth_alike;
    }
}

static guint
count_can_bits (const SbFrame *frame)
{
  gboolean remote = (frame->flags & SB_FRAME_REMOTE) != 0;
  guint length = MIN (frame->length, SB_CAN_MAX_BYTES);
  CanBits bits = { .recent = 1 };

  push (&bits, 0, 1);
  if (frame->flags & SB_FRAME_EXTENDED)
    {
      push (&bits, frame->can_id >> 18, 11);
      push (&bits, 3, 2);
      push (&bits, frame->can_id, 18);
    }
  else
    push (&bits, frame->can_id, 11);
  push (&bits, remote, 1);
  push (&bits, length, 6);
  for (guint i = 0; i < length && !remote; i++)
    push (&bits, frame->data[i], 8);
  push (&bits, bits.crc, 15);
  return bits.count + CAN_TAIL_BITS;
}

gint64
sb_sim_get_wire_time_us (SbMedium medium, guint bitrate, const SbFrame *frame)
{
  gint64 bits =
      medium == SB_MEDIUM_CAN ? count_can_bits (frame) : frame->length * RS485_BITS_PER_BYTE;

  return (bits * G_USEC_PER_SEC + bitrate - 1) / bitrate;
}
