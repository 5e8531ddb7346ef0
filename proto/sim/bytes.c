#include "proto/sim/bytes.h"

#include <math.h>

typedef union
{
  float number;
  guint32 bits;
} FloatBits;

guint64
sb_sim_get_unsigned (const guint8 *bytes, guint size)
{
  guint64 value = 0;

  for (guint i = 0; i < size; i++)
    value |= (guint64) bytes[i] << (8 * i);
  return value;
}

gint64
sb_sim_get_signed (const guint8 *bytes, guint size)
{
  guint64 value = sb_sim_get_unsigned (bytes, size);

  if (size > 0 && size < 8 && (bytes[size - 1] & 0x80))
    value |= G_MAXUINT64 << (8 * size);
  return (gint64) value;
}

double
sb_sim_get_float (const guint8 *bytes)
{
  return (FloatBits){ .bits = sb_sim_get_unsigned (bytes, 4) }.number;
}

void
sb_sim_put (SbSimBytes *self, gint64 value, guint size)
{
  g_assert (size <= 8 && self->length + size <= sizeof self->data);

  for (guint i = 0; i < size; i++)
    self->data[self->length++] = (guint64) value >> (8 * i);
}

void
sb_sim_put_signed (SbSimBytes *self, double value, guint size)
{
  double end = ldexp (0.5, 8 * size);

  sb_sim_put (self, llround (CLAMP (value, -end, end - 1)), size);
}

void
sb_sim_put_unsigned (SbSimBytes *self, double value, guint size)
{
  double end = ldexp (1, 8 * size);

  sb_sim_put (self, llround (CLAMP (value, 0, end - 1)), size);
}

void
sb_sim_put_float (SbSimBytes *self, double value)
{
  sb_sim_put (self, (FloatBits){ .number = value }.bits, 4);
}

void
sb_sim_put_bytes (SbSimBytes *self, const guint8 *bytes, guint size)
{
  for (guint i = 0; i < size; i++)
    sb_sim_put (self, bytes[i], 1);
}

void
sb_sim_put_text (SbSimBytes *self, const char *text, guint size)
{
  guint end = self->length + size;

  sb_sim_put_bytes (self, (const guint8 *) text, strnlen (text, size));
  sb_sim_pad (self, end);
}

void
sb_sim_pad (SbSimBytes *self, guint length)
{
  while (self->length < length)
    sb_sim_put (self, 0, 1);
}
