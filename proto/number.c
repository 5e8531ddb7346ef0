#include "proto/number.h"

#include <float.h>
#include <math.h>

static const struct
{
  guint8 n_bits;
  guint8 shift;
  gboolean is_signed;
} shapes[] = {
  [SB_BIT_0] = { 1, 0 },       [SB_BIT_4] = { 1, 4 },      [SB_LOW_NIBBLE] = { 4, 0 },
  [SB_HIGH_NIBBLE] = { 4, 4 }, [SB_U8] = { 8, 0 },         [SB_I8] = { 8, 0, TRUE },
  [SB_U16] = { 16, 0 },        [SB_I16] = { 16, 0, TRUE }, [SB_U24] = { 24, 0 },
  [SB_U32] = { 32, 0 },        [SB_I32] = { 32, 0, TRUE }, [SB_I56] = { 56, 0, TRUE },
  [SB_I64] = { 64, 0, TRUE },  [SB_F32] = { 32, 0 },
};

typedef union
{
  guint32 bits;
  float value;
} Float;

static guint64
get_mask (SbNumberType type)
{
  return G_MAXUINT64 >> (64 - shapes[type].n_bits);
}

static guint
count_bytes (SbNumberType type)
{
  return (shapes[type].n_bits + 7) / 8;
}

double
sb_number_read (SbNumberType type, const guint8 *bytes)
{
  guint64 mask = get_mask (type);
  guint64 bits = 0;

  for (guint i = 0; i < count_bytes (type); i++)
    bits |= (guint64) bytes[i] << (8 * i);
  bits = (bits >> shapes[type].shift) & mask;

  if (type == SB_F32)
    return (Float){ .bits = bits }.value;
  if (shapes[type].is_signed && bits > mask / 2)
    bits |= ~mask;
  return (double) (gint64) bits;
}

void
sb_number_write (SbNumberType type, guint8 *bytes, double raw)
{
  guint64 mask = get_mask (type) << shapes[type].shift;
  guint64 bits = type == SB_F32 ? (Float){ .value = (float) raw }.bits : (guint64) llround (raw);

  bits = (bits << shapes[type].shift) & mask;
  for (guint i = 0; i < count_bytes (type); i++)
    bytes[i] = (bytes[i] & ~(mask >> (8 * i))) | (bits >> (8 * i));
}

void
sb_number_get_range (SbNumberType type, double *min, double *max)
{
  int n_bits = MIN (shapes[type].n_bits - (shapes[type].is_signed ? 1 : 0), DBL_MANT_DIG);

  if (type == SB_F32)
    {
      *min = -FLT_MAX;
      *max = FLT_MAX;
      return;
    }
  *min = shapes[type].is_signed ? -ldexp (1, n_bits) : 0;
  *max = ldexp (1, n_bits) - 1;
}
