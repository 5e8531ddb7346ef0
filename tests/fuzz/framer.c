/* The stream from an RS485 adapter. */
#include "proto/framer.h"

#include "proto/codec.h"
#include "tests/fuzz/targets.h"

typedef struct
{
  SbFramer framer;
  GByteArray *bytes;
  GString *places; /* of the frames */
} Cutter;

static gboolean
is_sound (const SbFrame *frame)
{
  SbMessage message;

  for (const SbProtocol *const *protocol = sb_protocols_list (); *protocol != NULL; protocol++)
    if ((*protocol)->medium == SB_MEDIUM_RS485 &&
        (sb_decode_request (&(SbDialect){ *protocol }, frame, &message) ||
         sb_decode_reply (&(SbDialect){ *protocol }, frame, &message)))
      return TRUE;
  return FALSE;
}

static void
drain (Cutter *self)
{
  SbFrame frame;

  while (sb_framer_pop (&self->framer, &frame))
    {
      g_assert_cmpuint (frame.length, >, 0);
      g_assert_cmpuint (frame.length, <=, SB_FRAME_MAX_BYTES);
      if (!(frame.flags & SB_FRAME_NOISE))
        {
          g_assert_true (is_sound (&frame));
          g_string_append_printf (self->places, "%u+%u ", self->bytes->len, frame.length);
        }
      g_byte_array_append (self->bytes, frame.data, frame.length);
    }
}

static char *
cut (const guint8 *bytes, gsize length, gsize chunk_bytes)
{
  g_autoptr (GByteArray) output = g_byte_array_new ();
  Cutter self = { .bytes = output, .places = g_string_new (NULL) };

  for (gsize at = 0; at < length; at += chunk_bytes)
    {
      SbFrame chunk = { .length = MIN (chunk_bytes, length - at) };

      memcpy (chunk.data, bytes + at, chunk.length);
      sb_framer_push (&self.framer, &chunk);
      drain (&self);
    }
  sb_framer_end (&self.framer);
  drain (&self);
  g_assert_cmpmem (output->data, output->len, bytes, length);
  return g_string_free (self.places, FALSE);
}

void
fuzz_framer (const guint8 *bytes, gsize length)
{
  g_autofree char *whole = cut (bytes, length, SB_FRAME_MAX_BYTES);
  g_autofree char *in_pieces = cut (bytes, length, 2 + length % 31);
  g_autofree char *singly = cut (bytes, length, 1);

  g_assert_cmpstr (in_pieces, ==, whole);
  g_assert_cmpstr (singly, ==, whole);
}
