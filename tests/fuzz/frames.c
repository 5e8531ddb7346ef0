/* Frames of every protocol, through the codec, the sniffer, the gloss and the decoder.
 *
 * The input is a byte of options, and then a record for each frame. Checksums are filled in, or
 * hardly any frame would get past them. */
#include "app/core/bus/decoder.h"
#include "proto/dissect.h"
#include "proto/fault.h"
#include "tests/fuzz/targets.h"

#include <math.h>

enum
{
  OPTION_RS485 = 1 << 0,
  OPTION_UNTIMED = 1 << 1,
  OPTION_NAMED = 1 << 2,
  OPTION_SECOND_PROTOCOL = 1 << 3,
};

enum
{
  KIND_REPLY = 1 << 0, /* on CAN, these two choose the range of identifiers */
  KIND_SECOND_PROTOCOL = 1 << 1,
  KIND_SENT = 1 << 2,
  KIND_SECOND_INTERFACE = 1 << 3,
  KIND_EXTENDED = 1 << 4,
};

/* The body follows. */
typedef struct
{
  guint8 kind;
  guint8 gap;
  guint8 id;
  guint8 code;
  guint8 length;
} Record;

static const SbProtocol *
get_protocol (SbMedium medium, gboolean second)
{
  static const char *const names[][2] = {
    [SB_MEDIUM_CAN] = { "lk-can", "rmd-can" },
    [SB_MEDIUM_RS485] = { "lk-rs485", "haitai-rs485" },
  };

  return sb_protocol_find (names[medium][second != 0], NULL);
}

static SbFrame
make_frame (SbMedium medium, const Record *record, const guint8 *body)
{
  static const guint32 bases[] = { 0x140, 0x180, 0x240, 0x280 };
  SbPacket packet = { record->id, record->code, .is_reply = record->kind & KIND_REPLY,
                      .length = record->length };
  SbFrame frame = { 0 };

  memcpy (packet.body, body, packet.length);
  if (medium == SB_MEDIUM_RS485)
    get_protocol (medium, record->kind & KIND_SECOND_PROTOCOL)->wrap (&packet, &frame);
  else
    {
      frame.can_id = bases[record->kind % G_N_ELEMENTS (bases)] + record->id;
      frame.flags = record->kind & KIND_EXTENDED ? SB_FRAME_EXTENDED : 0;
      frame.length = MIN (1 + packet.length, SB_CAN_MAX_BYTES);
      frame.data[0] = record->code;
      memcpy (frame.data + 1, body, frame.length - 1);
    }
  frame.flags |= record->kind & KIND_SENT ? SB_FRAME_SENT : 0;
  frame.interface = (record->kind & KIND_SECOND_INTERFACE) != 0;
  return frame;
}

static GArray *
make_frames (SbMedium medium, const guint8 *bytes, gsize length)
{
  GArray *frames = g_array_new (FALSE, FALSE, sizeof (SbFrame));
  gint64 time_us = 1;
  Record record;

  for (gsize at = 0; at + sizeof record <= length; at += record.length)
    {
      SbFrame frame;

      memcpy (&record, bytes + at, sizeof record);
      at += sizeof record;
      record.length = MIN (record.length, MIN (length - at, SB_PAYLOAD_MAX_BYTES));
      frame = make_frame (medium, &record, bytes + at);
      frame.time_us = time_us += record.gap * record.gap * record.gap;
      g_array_append_val (frames, frame);
    }
  return frames;
}

/* A request that may be sent at all means the same when it is written and read again. */
static void
check_request (const SbDialect *dialect, const SbMessage *request)
{
  g_autoptr (GError) error = NULL;
  SbFrame frame;
  SbMessage again;
  gboolean encoded = sb_encode (dialect, request, &frame, &error);

  fuzz_assert_outcome (encoded, error);
  if (!encoded)
    return;
  g_assert_true (sb_decode_request (dialect, &frame, &again));
  g_assert_cmpint (again.op, ==, request->op);
  g_assert_cmpuint (again.motor_id, ==, request->motor_id);
  g_assert_cmpuint (again.block, ==, request->block);
  g_assert_cmpmem (again.payload, again.payload_length, request->payload, request->payload_length);
  for (SbField field = 0; field < SB_N_FIELDS; field++)
    if (sb_message_has (&again, field))
      g_assert_cmpfloat_with_epsilon (again.values[field], request->values[field],
                                      1e-9 + 1e-15 * fabs (again.values[field]));
}

static void
check_codec (const SbDialect *dialect, const SbFrame *frame)
{
  SbMessage message;

  if (sb_decode_request (dialect, frame, &message) && message.op != SB_OP_UNKNOWN)
    check_request (dialect, &message);
  if (!sb_decode_reply (dialect, frame, &message))
    return;
  g_assert_cmpuint (message.payload_length, <, frame->length);
  g_assert_cmpuint (message.motor_id, <=, dialect->protocol->ids.max);
  g_assert_true (!message.foreign || message.present == 0);
}

static void
check_pairing (const SbDecoderOptions *options, const GArray *frames)
{
  g_autoptr (SbSniffer) sniffer =
      sb_sniffer_new (options->medium, options->protocol, options->timed);

  for (guint i = 0; i < frames->len; i++)
    {
      const SbFrame *frame = &g_array_index (frames, SbFrame, i);
      g_autoptr (GString) dissection = g_string_new (NULL);
      SbSniffed sniffed;

      for (guint j = 0; j < 4; j++)
        {
          const SbProtocol *protocol = get_protocol (options->medium, j % 2);

          check_codec (&(SbDialect){ protocol, j < 2 ? 0 : protocol->any_traits }, frame);
        }
      sb_sniffer_on_frame (sniffer, frame, &sniffed);
      if (sniffed.role != SB_ROLE_OTHER && sniffed.peer == NULL)
        g_assert_true (sniffed.role == SB_ROLE_REQUEST && sniffed.message.op == SB_OP_GROUP_TORQUE);
      else if (sniffed.role != SB_ROLE_OTHER)
        {
          g_assert_cmpuint (sniffed.peer->id, ==, sniffed.message.motor_id);
          g_assert_cmpuint (sniffed.peer->interface, ==, frame->interface);
          g_assert_cmpint (sniffed.message.is_reply, ==, sniffed.role == SB_ROLE_REPLY);
        }
      sb_dissect_frame (dissection, frame, sniffed.role, &sniffed.dialect);
      fuzz_assert_line (dissection->str);
    }
}

/* The data of these three is the time of each announced motor's last sample. */
static void
on_motor (const SbMotor *motor, gpointer data)
{
  GArray *times = data;

  g_assert_cmpuint (motor->handle - 1, <=, times->len);
  g_array_set_size (times, MAX (times->len, motor->handle));
  fuzz_assert_line (motor->identity.model);
  fuzz_assert_line (motor->identity.serial);
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  GArray *times = data;

  g_assert_cmpuint (sample->motor - 1, <, times->len);
  g_assert_cmpint (sample->time_us, >=, g_array_index (times, gint64, sample->motor - 1));
  g_array_index (times, gint64, sample->motor - 1) = sample->time_us;
  for (SbTrack track = 0; track < SB_N_TRACKS; track++)
    g_assert_false (isinf (sb_sample_get_track (sample, track)));
  /* What a session can store. */
  g_assert_cmpuint (sample->target.kind, <, SB_N_TARGET_KINDS);
  g_assert_true (sample->target.kind == SB_TARGET_NONE || fabs (sample->target.value) < 1e15);
  g_assert_cmpuint (sample->faults, <, sample->has_faults ? 1U << SB_N_FAULTS : 1);
}

static void
on_event (const SbEvent *event, gpointer data)
{
  g_autofree char *text = sb_event_describe (event);

  g_assert_cmpuint (event->motor - 1, <, ((const GArray *) data)->len);
  fuzz_assert_line (text);
}

static void
check_decoder (const SbDecoderOptions *options, const GArray *frames)
{
  g_autoptr (SbDecoder) decoder = sb_decoder_new (options);

  /* As with a long log, only the start is seen beforehand. */
  sb_decoder_preview (decoder, (const SbFrame *) frames->data, frames->len / 2);
  for (guint i = 0; i < frames->len; i++)
    {
      const SbFrame *frame = &g_array_index (frames, SbFrame, i);

      sb_decoder_tick (decoder, frame->time_us);
      sb_decoder_on_frame (decoder, frame);
    }
  sb_decoder_flush (decoder);
}

void
fuzz_frames (const guint8 *bytes, gsize length)
{
  static const SbObserver observer = { .sample = on_sample, .event = on_event, .motor = on_motor };
  g_autoptr (GArray) times = g_array_new (FALSE, TRUE, sizeof (gint64));
  g_autoptr (GArray) frames = NULL;
  SbDecoderOptions options = { .ids = SB_ALL_IDS, .observer = &observer, .data = times };

  if (length == 0)
    return;
  options.medium = bytes[0] & OPTION_RS485 ? SB_MEDIUM_RS485 : SB_MEDIUM_CAN;
  options.timed = !(bytes[0] & OPTION_UNTIMED);
  if (bytes[0] & OPTION_NAMED)
    options.protocol = get_protocol (options.medium, bytes[0] & OPTION_SECOND_PROTOCOL);
  frames = make_frames (options.medium, bytes + 1, length - 1);
  check_pairing (&options, frames);
  check_decoder (&options, frames);
}
