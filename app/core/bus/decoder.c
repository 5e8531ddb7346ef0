#include "app/core/bus/decoder.h"

#include "app/core/bus/sampler.h"
#include "proto/sniffer.h"

#include <math.h>

#define ANGLE_PATIENCE_US 100000

typedef struct
{
  SbDecoder *decoder;
  const SbPeer *peer;
  SbMotor motor; /* its handle is 0 until it is announced */
  SbSampler sampler;
  gint64 replied_us;
} Source;

struct SbDecoder
{
  SbDecoderOptions options;
  SbSniffer *sniffer;
  GPtrArray *sources; /* by a peer's `user`, from 1 */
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
  g_ptr_array_unref (self->sources);
  g_free (self);
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  const SbDecoder *self = ((Source *) data)->decoder;

  if (!self->is_previewing)
    self->options.observer->sample (sample, self->options.data);
}

static void
announce (const Source *source)
{
  source->decoder->options.observer->motor (&source->motor, source->decoder->options.data);
}

static void
report (const Source *source, SbEvent *event)
{
  event->time_us = source->replied_us;
  source->decoder->options.observer->event (event, source->decoder->options.data);
}

static void
set_presence (Source *source, SbPresence presence)
{
  gboolean is_back = presence == SB_PRESENCE_ANSWERING;
  SbEvent event =
      sb_event_make (is_back ? SB_EVENT_MOTOR_BACK : SB_EVENT_MOTOR_SILENT, &source->motor,
                     SB_REASONS (is_back                          ? "heard-again"
                                 : presence == SB_PRESENCE_SILENT ? "not-heard"
                                                                  : "heard-foreign"));

  sb_sampler_flush (&source->sampler);
  source->motor.presence = presence;
  announce (source);
  report (source, &event);
}

static Source *
get_source (SbDecoder *self, SbPeer *peer)
{
  Source *source;

  if (peer->user != 0)
    return self->sources->pdata[peer->user - 1];
  source = g_new0 (Source, 1);
  *source = (Source){ self,
                      peer,
                      { .id = peer->id,
                        .dialect = peer->dialect,
                        .envelope = sb_envelope_get_default (peer->dialect.protocol) } };
  sb_sampler_init (&source->sampler, on_sample, source);
  source->sampler.is_passive = TRUE;
  source->sampler.is_timed = self->options.timed;
  g_ptr_array_add (self->sources, source);
  peer->user = self->sources->len;
  return source;
}

/* TRUE if there was anything new. */
static gboolean
update_motor (SbDecoder *self, Source *source, const SbMessage *reply)
{
  const SbPeer *peer = source->peer;
  SbMotor *motor = &source->motor;
  gboolean is_new = (motor->handle == 0 && (!self->is_previewing || source->replied_us == 0)) ||
                    motor->dialect.protocol != peer->dialect.protocol ||
                    reply->op == SB_OP_READ_IDENTITY;
  gboolean is_counted = isnan (source->sampler.anchor_deg);
  gboolean changed = is_new || motor->dialect.traits != peer->dialect.traits ||
                     motor->measured_encoder_bits != source->sampler.bits ||
                     motor->angle_is_counted != is_counted;

  motor->dialect = peer->dialect;
  motor->measured_encoder_bits = source->sampler.bits;
  motor->angle_is_counted = is_counted;
  if (motor->identity.serial[0] != '\0' && is_new &&
      !g_str_equal (motor->identity.serial, peer->identity.serial))
    sb_target_tracker_forget (&source->sampler.targets);
  if (is_new)
    motor->identity = peer->identity;
  if (motor->handle == 0 && !self->is_previewing)
    motor->handle = ++self->n_announced;
  if (is_new && self->options.prepare != NULL)
    self->options.prepare (motor, peer->interface, self->options.data);
  return changed;
}

static void
on_reply (SbDecoder *self, Source *source, const SbMessage *reply, gint64 time_us)
{
  guint old_faults = source->motor.faults;
  gboolean changed = update_motor (self, source, reply);

  if (!self->is_previewing && (sb_motor_on_status (&source->motor, reply) || changed))
    announce (source);
  source->replied_us = time_us;
  if (source->motor.presence == SB_PRESENCE_SILENT)
    set_presence (source, SB_PRESENCE_ANSWERING);
  if (source->motor.faults != old_faults)
    {
      SbEvent event = sb_motor_make_faults_event (&source->motor);

      report (source, &event);
    }
  sb_sampler_on_reply (&source->sampler, &source->motor, reply, time_us);
}

static gboolean
is_wanted (const SbDecoder *self, const SbPeer *peer)
{
  return sb_id_set_has (self->options.ids, peer->id) &&
         (self->options.protocol == NULL || self->options.protocol == peer->dialect.protocol);
}

static void
on_request (SbDecoder *self, SbPeer *peer, const SbMessage *request, gint64 time_us)
{
  Source *source = is_wanted (self, peer) ? get_source (self, peer) : NULL;

  if (source != NULL)
    sb_target_tracker_on_request (&source->sampler.targets, &source->motor, request, time_us);
}

gboolean
sb_decoder_on_frame (SbDecoder *self, const SbFrame *frame)
{
  SbSniffed sniffed;
  Source *source;

  sb_sniffer_on_frame (self->sniffer, frame, &sniffed);
  if (sniffed.role == SB_ROLE_REQUEST && sniffed.peer != NULL)
    on_request (self, sniffed.peer, &sniffed.message, frame->time_us);
  else if (sniffed.role == SB_ROLE_REQUEST)
    for (guint8 id = 1; id <= SB_GROUP_MOTORS; id++)
      on_request (
          self, sb_sniffer_get_peer (self->sniffer, sniffed.dialect.protocol, frame->interface, id),
          &sniffed.message, frame->time_us);
  if (sniffed.role != SB_ROLE_REPLY || !sniffed.peer->has_replied ||
      !is_wanted (self, sniffed.peer))
    return FALSE;
  source = get_source (self, sniffed.peer);
  if (!sniffed.peer->is_foreign)
    {
      on_reply (self, source, &sniffed.message, frame->time_us);
      return sb_message_has (&sniffed.message, SB_FIELD_ENCODER) &&
             source->sampler.encoder_us == frame->time_us;
    }
  sb_id_set_add (&self->foreign, sniffed.peer->id);
  if (source->motor.handle != 0 && source->motor.presence != SB_PRESENCE_FOREIGN)
    set_presence (source, SB_PRESENCE_FOREIGN);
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
  for (guint i = 0; i < self->sources->len; i++)
    {
      Source *source = self->sources->pdata[i];

      sb_sampler_rewind (&source->sampler);
      source->sampler.targets = (SbTargetTracker){ 0 };
      source->replied_us = 0;
    }
}

void
sb_decoder_tick (SbDecoder *self, gint64 now_us)
{
  for (guint i = 0; i < self->sources->len; i++)
    {
      Source *source = self->sources->pdata[i];

      if (now_us - source->sampler.encoder_us > ANGLE_PATIENCE_US)
        sb_sampler_flush (&source->sampler);
      if (source->motor.handle != 0 && source->motor.presence == SB_PRESENCE_ANSWERING &&
          sb_target_tracker_is_overdue (&source->sampler.targets, now_us))
        set_presence (source, SB_PRESENCE_SILENT);
    }
}

void
sb_decoder_flush (SbDecoder *self)
{
  for (guint i = 0; i < self->sources->len; i++)
    sb_sampler_flush (&((Source *) self->sources->pdata[i])->sampler);
}

SbIdSet
sb_decoder_list_doubtful (const SbDecoder *self)
{
  SbIdSet ids = { 0 };

  for (guint i = 0; i < self->sources->len; i++)
    {
      const Source *source = self->sources->pdata[i];

      if (source->motor.handle != 0 && !source->peer->is_certain && !source->peer->is_foreign)
        sb_id_set_add (&ids, source->peer->id);
    }
  return ids;
}

SbIdSet
sb_decoder_list_foreign (const SbDecoder *self)
{
  return self->foreign;
}
