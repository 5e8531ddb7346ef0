/* Little-endian numbers as the wires carry them. */
#pragma once

#include <glib.h>

typedef enum
{
  SB_BIT_0,
  SB_BIT_4,
  SB_LOW_NIBBLE,
  SB_HIGH_NIBBLE,
  SB_U8,
  SB_I8,
  SB_U16,
  SB_I16,
  SB_U24,
  SB_U32,
  SB_I32,
  SB_I56,
  SB_I64,
  SB_F32,
} SbNumberType;

double sb_number_read (SbNumberType type, const guint8 *bytes);

/* Changes only the bits that the type covers. `raw` must lie in the type's range. */
void sb_number_write (SbNumberType type, guint8 *bytes, double raw);

/* For the 56- and 64-bit types, the part of the range that a double holds exactly. */
void sb_number_get_range (SbNumberType type, double *min, double *max);
