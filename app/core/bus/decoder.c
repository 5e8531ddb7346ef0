#include "app/core/bus/decoder.h"

#include "app/core/bus/sampler.h"
#include "proto/sniffer.h"

#include <math.h>

#define ANGLE_PATIENCE_US 100000
#define SILENCE_US G_USEC_PER_SEC
#define SILENCE_INTERVALS 5

typedef struct
{
  SbDecoder *decoder;
  const SbPeer *peer;
  SbMotor motor; /* its handle is 0 until it is announced */
  SbSampler sampler;
  gint64 heard_us;
  gint64 interval_us; /* about the longest between its replies, lately */
} Voice;

struct SbDecoder
{
  SbDecoderOptions options;
  SbSniffer *sniffer;
  GPtrArray *voices; /* by a peer's `user`, from 1 */
  guint n_announced;
  SbIdSet foreign;
  gboolean is_previewing;
};

SbDecoder *
sb_decoder_new (const SbDecoderOptions *options)
{
  SbDecoder self = { *options, sb_sniffer_new (options->medium, options->protocol, options->timed),
                     g_ptr_array_new_with_free_func (g_free) };

  return g_memdup2 (&self, sizeof self);
}

void
sb_decoder_free (SbDecoder *self)
{
  sb_sniffer_free (self->sniffer);
  g_ptr_array_unref (self->voices);
  g_free (self);
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  const SbDecoder *self = ((Voice *) data)->decoder;

  if (!self->is_previewing)
    self->options.observer->sample (sample, self->options.data);
}

static void
announce (const Voice *voice)
{
  voice->decoder->options.observer->motor (&voice->motor, voice->decoder->options.data);
}

static void
report (const Voice *voice, SbEvent *event)
{
  event->time_us = voice->heard_us;
  voice->decoder->options.observer->event (event, voice->decoder->options.data);
}

static void
set_presence (Voice *voice, SbPresence presence)
{
  gboolean is_back = presence == SB_PRESENCE_ANSWERING;
  SbEvent event =
      sb_event_make (is_back ? SB_EVENT_MOTOR_BACK : SB_EVENT_MOTOR_SILENT, &voice->motor,
                     SB_REASONS (is_back                          ? "heard-again"
                                 : presence == SB_PRESENCE_SILENT ? "not-heard"
                                                                  : "heard-foreign"));

  sb_sampler_flush (&voice->sampler);
  voice->motor.presence = presence;
  announce (voice);
  report (voice, &event);
}

static Voice *
get_voice (SbDecoder *self, SbPeer *peer)
{
  Voice *voice;

  if (peer->user != 0)
    return self->voices->pdata[peer->user - 1];
  voice = g_new0 (Voice, 1);
  *voice = (Voice){
    self, peer, { .id = peer->id, .envelope = sb_envelope_get_default (peer->dialect.protocol) }
  };
  sb_sampler_init (&voice->sampler, on_sample, voice);
  voice->sampler.is_passive = TRUE;
  voice->sampler.is_timed = self->options.timed;
  g_ptr_array_add (self->voices, voice);
  peer->user = self->voices->len;
  return voice;
}

/* TRUE if there was anything new. */
static gboolean
update_motor (SbDecoder *self, Voice *voice, const SbMessage *reply)
{
  const SbPeer *peer = voice->peer;
  SbMotor *motor = &voice->motor;
  gboolean is_new = (motor->handle == 0 && !self->is_previewing) ||
                    motor->dialect.protocol != peer->dialect.protocol ||
                    reply->op == SB_OP_READ_IDENTITY;
  gboolean is_counted = isnan (voice->sampler.anchor_deg);
  gboolean changed = is_new || motor->dialect.traits != peer->dialect.traits ||
                     motor->measured_encoder_bits != voice->sampler.bits ||
                     motor->angle_is_counted != is_counted;

  motor->dialect = peer->dialect;
  motor->measured_encoder_bits = voice->sampler.bits;
  motor->angle_is_counted = is_counted;
  if (is_new)
    motor->identity = peer->identity;
  if (motor->handle == 0 && !self->is_previewing)
    motor->handle = ++self->n_announced;
  if (is_new && self->options.prepare != NULL)
    self->options.prepare (motor, peer->interface, self->options.data);
  return changed;
}

static void
on_reply (SbDecoder *self, Voice *voice, const SbMessage *reply, gint64 time_us)
{
  guint old_faults = voice->motor.faults;
  gboolean changed = update_motor (self, voice, reply);

  if (!self->is_previewing && (sb_motor_on_status (&voice->motor, reply) || changed))
    announce (voice);
  if (voice->heard_us != 0)
    voice->interval_us =
        MAX (time_us - voice->heard_us, voice->interval_us - voice->interval_us / 8);
  voice->heard_us = time_us;
  if (voice->motor.presence == SB_PRESENCE_SILENT)
    set_presence (voice, SB_PRESENCE_ANSWERING);
  if (voice->motor.faults != old_faults)
    {
      SbEvent event = sb_motor_make_faults_event (&voice->motor);

      report (voice, &event);
    }
  sb_sampler_on_reply (&voice->sampler, &voice->motor, reply, time_us);
}

gboolean
sb_decoder_on_frame (SbDecoder *self, const SbFrame *frame)
{
  SbSniffed sniffed;
  Voice *voice;

  sb_sniffer_on_frame (self->sniffer, frame, &sniffed);
  if (sniffed.role != SB_ROLE_REPLY || !sniffed.peer->has_replied ||
      !sb_id_set_has (self->options.ids, sniffed.peer->id) ||
      (self->options.protocol != NULL && self->options.protocol != sniffed.peer->dialect.protocol))
    return FALSE;
  voice = get_voice (self, sniffed.peer);
  if (!sniffed.peer->is_foreign)
    {
      on_reply (self, voice, &sniffed.message, frame->time_us);
      return sb_message_has (&sniffed.message, SB_FIELD_ENCODER) &&
             voice->sampler.encoder_us == frame->time_us;
    }
  sb_id_set_add (&self->foreign, sniffed.peer->id);
  if (voice->motor.handle != 0 && voice->motor.presence != SB_PRESENCE_FOREIGN)
    set_presence (voice, SB_PRESENCE_FOREIGN);
  return FALSE;
}

void
sb_decoder_preview (SbDecoder *self, const SbFrame *frames, gsize n_frames)
{
  self->is_previewing = TRUE;
  for (gsize i = 0; i < n_frames; i++)
    sb_decoder_on_frame (self, &frames[i]);
  self->is_previewing = FALSE;
  sb_sniffer_rewind (self->sniffer);
  for (guint i = 0; i < self->voices->len; i++)
    {
      Voice *voice = self->voices->pdata[i];

      sb_sampler_rewind (&voice->sampler);
      voice->heard_us = 0;
    }
}

void
sb_decoder_tick (SbDecoder *self, gint64 now_us)
{
  for (guint i = 0; i < self->voices->len; i++)
    {
      Voice *voice = self->voices->pdata[i];

      if (now_us - voice->sampler.encoder_us > ANGLE_PATIENCE_US)
        sb_sampler_flush (&voice->sampler);
      if (voice->motor.handle != 0 && voice->motor.presence == SB_PRESENCE_ANSWERING &&
          now_us - voice->heard_us > MAX (SILENCE_US, SILENCE_INTERVALS * voice->interval_us))
        set_presence (voice, SB_PRESENCE_SILENT);
    }
}

void
sb_decoder_flush (SbDecoder *self)
{
  for (guint i = 0; i < self->voices->len; i++)
    sb_sampler_flush (&((Voice *) self->voices->pdata[i])->sampler);
}

SbIdSet
sb_decoder_list_doubtful (const SbDecoder *self)
{
  SbIdSet ids = { 0 };

  for (guint i = 0; i < self->voices->len; i++)
    {
      const Voice *voice = self->voices->pdata[i];

      if (voice->motor.handle != 0 && !voice->peer->is_certain && !voice->peer->is_foreign)
        sb_id_set_add (&ids, voice->peer->id);
    }
  return ids;
}

SbIdSet
sb_decoder_list_foreign (const SbDecoder *self)
{
  return self->foreign;
}
