#include "app/core/bus/node.h"

#include "app/core/bus/hooks.h"
#include "app/core/bus/parts.h"
#include "app/core/bus/sampler.h"

/* In a row. One stray frame on a poll or a stop is not taken for another device. */
#define FOREIGNERS_UNTIL_BELIEVED 3
#define POLL_TIMEOUT_US 30000
/* A CAN queue has room for seven tries. The last of them is put off to outlast a brown-out, but on
 * a slow link not so far that the motor would be given up first. */
#define BACKOFF_SPAN_US 250000
#define LAST_BACKOFF 4
#define QUICK_TRIES 4

struct SbNode
{
  SbBus *bus;
  const SbBusHooks *hooks;
  SbMotor motor;
  SbSampler sampler;
  SbSample latest;
  SbSilence silence;    /* the present one, whose `ended_us` is still that of the last reply */
  guint n_foreigners;   /* replies in a row that came with another device's */
  guint excused_faults; /* in its latest status, unless it has fallen silent since */
};

static void
on_sample (const SbSample *sample, gpointer data)
{
  SbNode *self = data;

  self->latest = *sample;
  sb_observers_emit_sample (sb_bus_get_observers (self->bus), sample);
  self->hooks->sample (self, sample, self->hooks->data);
}

SbNode *
sb_node_new (SbBus *bus, const SbMotor *motor, guint handle)
{
  SbNode *self = g_new0 (SbNode, 1);

  self->bus = bus;
  self->hooks = sb_bus_get_hooks (bus);
  self->motor = *motor;
  self->motor.handle = handle;
  sb_sampler_init (&self->sampler, on_sample, self);
  return self;
}

SbBus *
sb_node_get_bus (const SbNode *self)
{
  return self->bus;
}

const SbMotor *
sb_node_get_motor (const SbNode *self)
{
  return &self->motor;
}

static void
announce (SbNode *self)
{
  sb_observers_emit_motor (sb_bus_get_observers (self->bus), &self->motor);
}

gboolean
sb_node_apply (SbNode *self, SbDeviceInput input)
{
  if (!sb_device_apply (&self->motor.device, input))
    return FALSE;
  announce (self);
  return TRUE;
}

void
sb_node_set_presence (SbNode *self, SbPresence presence)
{
  SbPresence old = self->motor.presence;
  guint handle = self->motor.handle;

  if (presence == old)
    return;
  self->motor.presence = presence;
  sb_node_forget_command (self);
  self->hooks->presence_changed (self, self->hooks->data);
  announce (self);

  self->excused_faults = 0;
  if (presence == SB_PRESENCE_SILENT && self->motor.device.expects != SB_EXPECT_NOTHING)
    sb_bus_log (self->bus, SB_EVENT_EXPECTED_SILENCE, handle, SB_REASONS ("silent-as-asked"));
  else if (presence == SB_PRESENCE_SILENT)
    sb_bus_log (self->bus, SB_EVENT_MOTOR_SILENT, handle, SB_REASONS ("silent"));
  else if (presence == SB_PRESENCE_FOREIGN)
    sb_bus_log (self->bus, SB_EVENT_MOTOR_SILENT, handle, SB_REASONS ("turned-foreign"));
  else if (presence == SB_PRESENCE_ANSWERING && old == SB_PRESENCE_SILENT)
    sb_bus_log (self->bus, SB_EVENT_MOTOR_BACK, handle, SB_REASONS ("answers-again"));
}

void
sb_node_set_profile (SbNode *self, const SbProfile *profile)
{
  self->motor.profile = *profile;
  announce (self);
}

void
sb_node_set_envelope (SbNode *self, const SbEnvelope *envelope)
{
  self->motor.envelope = *envelope;
  announce (self);
}

void
sb_node_set_outside (SbNode *self, gboolean outside)
{
  self->motor.outside = outside;
  announce (self);
}

gboolean
sb_node_set_position (SbNode *self, gboolean lost, double carried_deg)
{
  SbDevice *device = &self->motor.device;

  if (lost == device->position_lost && carried_deg == device->carried_deg)
    return FALSE;
  device->position_lost = lost;
  device->carried_deg = carried_deg;
  announce (self);
  return TRUE;
}

void
sb_node_set_limits (SbNode *self, const SbDevice *device)
{
  self->motor.device.has_limits = device->has_limits;
  self->motor.device.limit_min_deg = device->limit_min_deg;
  self->motor.device.limit_max_deg = device->limit_max_deg;
  announce (self);
}

void
sb_node_expect (SbNode *self, SbExpectation expectation)
{
  if (expectation == self->motor.device.expects)
    return;
  self->motor.device.expects = expectation;
  announce (self);
  if (expectation == SB_EXPECT_NOTHING && self->motor.presence == SB_PRESENCE_SILENT)
    sb_bus_log (self->bus, SB_EVENT_MOTOR_SILENT, self->motor.handle, SB_REASONS ("silent"));
}

static void
report_faults (SbNode *self)
{
  SbEvent event = sb_motor_make_faults_event (&self->motor);

  sb_bus_report (self->bus, &event);
}

void
sb_node_review_faults (SbNode *self)
{
  if (self->excused_faults == 0)
    return;
  self->motor.faults |= self->excused_faults;
  self->excused_faults = 0;
  report_faults (self);
  announce (self);
}

void
sb_node_add_restart (SbNode *self, SbEvidence evidence)
{
  self->motor.device.n_restarts++;
  self->motor.device.evidence = evidence;
  sb_node_forget_command (self);
  announce (self);
}

void
sb_node_update_found (SbNode *self, const SbMotor *found, gboolean reloads)
{
  SbMotor *motor = &self->motor;

  if (found->profile_trouble[0] == '\0' &&
      (reloads || motor->profile_trouble[0] != '\0' || motor->successor != 0 ||
       !g_str_equal (motor->key, found->key)))
    {
      motor->profile = found->profile;
      motor->envelope = found->envelope;
    }
  motor->dialect = found->dialect;
  motor->identity = found->identity;
  motor->presence = found->presence;
  motor->unit = found->unit;
  motor->successor = 0;
  g_strlcpy (motor->key, found->key, sizeof motor->key);
  g_strlcpy (motor->profile_trouble, found->profile_trouble, sizeof motor->profile_trouble);
  g_strlcpy (motor->offered_key, found->offered_key, sizeof motor->offered_key);
  announce (self);
}

void
sb_node_update_sniffed (SbNode *self, const SbMotor *sniffed)
{
  /* The user may have edited it since. */
  SbProfile profile =
      g_str_equal (self->motor.key, sniffed->key) ? self->motor.profile : sniffed->profile;

  self->motor = *sniffed;
  sb_node_set_profile (self, &profile);
}

void
sb_node_retire (SbNode *self, guint successor)
{
  self->motor.successor = successor;
  /* The restart that has given it a new ID is found out there. */
  if (successor != 0 && self->motor.device.expects != SB_EXPECT_NOTHING)
    sb_node_expect (sb_bus_get_node (self->bus, successor), SB_EXPECT_RESTART);
  sb_node_set_presence (self, SB_PRESENCE_GONE);
  announce (self);
}

void
sb_node_leave_joint (SbNode *self)
{
  self->motor.key[0] = '\0';
}

void
sb_node_on_request (SbNode *self, const SbTransaction *transaction)
{
  self->hooks->request (self, transaction, self->hooks->data);
  sb_target_tracker_on_request (&self->sampler.targets, &self->motor, &transaction->sent,
                                transaction->frame.time_us);
}

void
sb_node_on_stray (SbNode *self, const SbFrame *frame)
{
  sb_target_tracker_on_stray (&self->sampler.targets, &self->motor, frame);
}

void
sb_node_forget_command (SbNode *self)
{
  sb_target_tracker_forget (&self->sampler.targets);
}

void
sb_node_on_miss (SbNode *self, gint64 sent_us)
{
  SbSilence *silence = &self->silence;

  /* One that was overtaken shows nothing of the motor's silence. */
  if (sent_us < silence->ended_us || self->motor.device.calibrating)
    return;
  if (silence->n_misses++ == 0)
    silence->began_us = sent_us;
  silence->n_stale = sb_bus_get_traffic (self->bus)->stale_by_id[self->motor.id];
}

static SbSilence
end_silence (SbNode *self, gint64 time_us)
{
  SbSilence ended;

  self->silence.ended_us = time_us;
  ended = self->silence;
  self->silence.n_misses = 0;
  return ended;
}

static void
classify_presence (SbNode *self, const SbTransaction *transaction)
{
  const SbMessage *reply = &transaction->reply;

  self->n_foreigners = transaction->met_foreigner ? self->n_foreigners + 1 : 0;
  if (self->n_foreigners >= FOREIGNERS_UNTIL_BELIEVED ||
      (reply->foreign && (reply->op == SB_OP_READ_STATUS || !transaction->routine)))
    sb_node_set_presence (self, SB_PRESENCE_FOREIGN);
  else if (self->motor.presence == SB_PRESENCE_SILENT && !reply->foreign)
    sb_node_set_presence (self, SB_PRESENCE_ANSWERING);
}

/* TRUE if that has changed anything. */
static gboolean
take_status (SbNode *self, const SbMessage *reply)
{
  SbMessage status;

  if (!sb_message_has (reply, SB_FIELD_FAULT_BYTE))
    return FALSE;
  status = *reply;
  self->excused_faults =
      reply->faults & sb_outage_get_excused_faults (sb_bus_get_outage (self->bus), &self->motor);
  status.faults &= ~self->excused_faults;
  return sb_motor_on_status (&self->motor, &status);
}

gboolean
sb_node_on_reply (SbNode *self, SbTransaction *transaction)
{
  SbMessage *reply = &transaction->reply;
  SbMotor *motor = &self->motor;
  guint old_faults = motor->faults;
  SbSilence silence;
  gboolean changed;

  classify_presence (self, transaction);
  if (reply->foreign)
    return FALSE;
  /* A stop goes on whatever the presence, and needs these readings. */
  silence = end_silence (self, transaction->reply_frame.time_us);
  self->hooks->reply (self, reply, &silence, self->hooks->data);
  if (motor->presence != SB_PRESENCE_ANSWERING)
    return FALSE;

  sb_sampler_on_reply (&self->sampler, motor, reply, transaction->reply_frame.time_us);
  changed = (reply->traits & ~motor->dialect.traits) != 0 ||
            self->sampler.bits != motor->measured_encoder_bits;
  motor->dialect.traits |= reply->traits;
  motor->measured_encoder_bits = self->sampler.bits;
  changed |= take_status (self, reply);
  if (motor->faults != old_faults)
    report_faults (self);
  if (changed)
    announce (self);
  return TRUE;
}

const SbSilence *
sb_node_get_silence (const SbNode *self)
{
  return &self->silence;
}

guint
sb_node_count_misses (const SbNode *self)
{
  return self->silence.n_misses;
}

void
sb_node_assume_misses (SbNode *self, guint n_misses)
{
  self->silence.n_misses = MAX (self->silence.n_misses, n_misses);
  announce (self);
}

gint64
sb_node_get_replied_us (const SbNode *self)
{
  return self->silence.ended_us;
}

const SbSample *
sb_node_get_latest (const SbNode *self)
{
  return &self->latest;
}

gboolean
sb_node_wants_angle (const SbNode *self)
{
  return sb_sampler_wants_angle (&self->sampler);
}

void
sb_node_flush_sample (SbNode *self)
{
  sb_sampler_flush (&self->sampler);
}

void
sb_node_rewind_sampler (SbNode *self)
{
  sb_sampler_rewind (&self->sampler);
}

/* Whatever the user's time-out, a motor that may be moving is asked again as soon as a reply is
 * most likely lost. */
static gint64
choose_timeout_us (const SbNode *self, gboolean watches)
{
  static const guint8 backoffs[] = { 1, 1, 1, 2, 5, 24 };
  guint n_misses = self->silence.n_misses;
  gint64 patience_us = sb_transactions_get_patience_us (sb_bus_get_transactions (self->bus));
  gint64 left_us = self->silence.began_us + BACKOFF_SPAN_US - sb_bus_now_us (self->bus);

  if (!watches)
    return sb_bus_choose_timeout_us (self->bus, POLL_TIMEOUT_US);
  if (sb_device_is_halting (&self->motor.device))
    return patience_us + (n_misses < QUICK_TRIES ? 0 : POLL_TIMEOUT_US);
  if (n_misses >= G_N_ELEMENTS (backoffs))
    return LAST_BACKOFF * patience_us;
  return CLAMP (left_us, patience_us, patience_us * backoffs[n_misses]);
}

void
sb_node_prepare (SbNode *self,
                 SbTransaction *transaction,
                 const SbMessage *request,
                 SbPriority priority)
{
  const SbDevice *device = &self->motor.device;
  gboolean watches = device->armed || sb_device_is_halting (device);

  *transaction = (SbTransaction){ self->motor.dialect,
                                  *request,
                                  self->motor.handle,
                                  priority,
                                  choose_timeout_us (self, watches),
                                  .expects_silence = device->calibrating,
                                  .watches = watches,
                                  .spaced = self->silence.n_misses > 0 && watches,
                                  .done = transaction->done,
                                  .data = transaction->data };
  transaction->request.motor_id = self->motor.id;
}

gboolean
sb_node_ask (SbNode *self, SbOp op, SbMessage *reply, GError **error)
{
  return sb_bus_ask (self->bus, self->motor.handle, &(SbMessage){ op }, reply, error);
}

double
sb_node_read_ram (SbNode *self, const SbParameter *parameter)
{
  const SbRegister *reg = parameter != NULL ? &parameter->registers[SB_STORE_RAM] : NULL;
  SbMessage reply;

  if (reg == NULL ||
      !sb_bus_ask (self->bus, self->motor.handle,
                   &(SbMessage){ SB_OP_READ_RAM, .block = reg->block }, &reply, NULL) ||
      reply.unknown_block)
    return NAN;
  return sb_number_read (reg->type, reply.payload + reg->offset);
}
