/* Little-endian fields. The simulator has its own, so that it shares no mistake with the host. */
#pragma once

#include <glib.h>

/* Bytes being put together, field by field. */
typedef struct
{
  guint8 data[64];
  guint length;
} SbSimBytes;

/* `size` is 0 to 8 bytes. */
guint64 sb_sim_get_unsigned (const guint8 *bytes, guint size);
gint64 sb_sim_get_signed (const guint8 *bytes, guint size);
double sb_sim_get_float (const guint8 *bytes);

/* Appends the low `size` bytes of `value`. */
void sb_sim_put (SbSimBytes *self, gint64 value, guint size);
/* Appends a measurement, rounded and held within its field. */
void sb_sim_put_signed (SbSimBytes *self, double value, guint size);
void sb_sim_put_unsigned (SbSimBytes *self, double value, guint size);
void sb_sim_put_float (SbSimBytes *self, double value);
void sb_sim_put_bytes (SbSimBytes *self, const guint8 *bytes, guint size);
/* Cuts the text to `size`, or pads it with zeros. */
void sb_sim_put_text (SbSimBytes *self, const char *text, guint size);
/* Appends zeros until there are `length` bytes. */
void sb_sim_pad (SbSimBytes *self, guint length);
