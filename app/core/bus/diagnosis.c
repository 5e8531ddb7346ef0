#include "app/core/bus/diagnosis.h"

#include <glib/gi18n.h>
#include <math.h>

/* FTDI's timer is 16 ms, of which the wire's own time may hide a part. */
#define LATENCY_TIMER_MS 10
#define SLOW_MS 3
#define CROWDED_PCT 90

static const char *const states[][2] = {
  [SB_CAN_STATE_UNKNOWN] = { NULL, N_ ("unknown") },
  [SB_CAN_STATE_ACTIVE] = { "error-active", N_ ("error-active (normal)") },
  [SB_CAN_STATE_WARNING] = { "error-warning", N_ ("error-warning") },
  [SB_CAN_STATE_PASSIVE] = { "error-passive", N_ ("error-passive") },
  [SB_CAN_STATE_BUS_OFF] = { "bus-off", N_ ("bus-off") },
  [SB_CAN_STATE_STOPPED] = { "stopped", N_ ("stopped") },
};

const char *
sb_can_state_get_name (SbCanState state)
{
  return states[state][0];
}

static const char *
advise_on_controller (const SbLinkHealth *health)
{
  if (health->state == SB_CAN_STATE_BUS_OFF)
    return _ (
        "The controller has left the bus after too many errors, so nothing is sent, not even a "
        "stop. Check for a short, swapped wires or a wrong bit rate, then restart the bus.");
  if (health->state == SB_CAN_STATE_PASSIVE || health->state == SB_CAN_STATE_WARNING)
    return _ ("The controller reports many errors. Check the wiring of CAN-H and CAN-L, that both "
              "ends have a 120 Ω terminator, and that every node has the same bit rate.");
  if (health->ack == SB_ACK_MISSING)
    return _ ("No device acknowledges the frames sent. Check the motors’ power, the wiring and the "
              "bit rate.");
  return NULL;
}

static const char *
advise_on_delay (const SbAddress *address, const SbDiagnosis *self, double wire_ms)
{
  double delay_ms = self->round_trip_ms - wire_ms;

  if (delay_ms >= LATENCY_TIMER_MS &&
      (address->kind == SB_LINK_RS485 || address->kind == SB_LINK_SLCAN))
    return _ ("A round trip this long suggests the adapter’s latency timer, which is 16 ms on FTDI "
              "chips. Write 1 to latency_timer under /sys/bus/usb-serial/devices, or use another "
              "adapter.");
  if (delay_ms >= SLOW_MS && !(self->load_pct > CROWDED_PCT / 2.0))
    return _ ("Replies take much longer than they should. The adapter, a USB hub or a busy "
              "computer is delaying them.");
  return NULL;
}

static void
add (GStrvBuilder *advice, gboolean applies, const char *text)
{
  if (applies && text != NULL)
    g_strv_builder_add (advice, text);
}

SbDiagnosis
sb_diagnose (const SbAddress *address, const SbBusStats *before, const SbBusStats *after)
{
  g_autoptr (GStrvBuilder) advice = g_strv_builder_new ();
  double busy_us = (double) (after->busy_us - before->busy_us);
  double elapsed_us = (double) (after->time_us - before->time_us);
  SbDiagnosis self = { after->round_trip_us > 0 ? after->round_trip_us / 1000 : NAN,
                       after->bitrate != 0 && elapsed_us > 0 ? MIN (100 * busy_us / elapsed_us, 100)
                                                             : NAN,
                       after->requests - before->requests,
                       after->timeouts - before->timeouts,
                       after->garbled - before->garbled,
                       after->stale - before->stale,
                       after->health };
  gboolean is_can = sb_address_get_medium (address) == SB_MEDIUM_CAN;

  add (advice, !after->linked, _ ("The link is lost. Plug the adapter in again."));
  /* A motor that is switched off acknowledges nothing. */
  add (advice, !after->expects_silence || self.health.state == SB_CAN_STATE_BUS_OFF,
       advise_on_controller (&self.health));
  add (advice, self.garbled > 0,
       is_can ? _ ("Error frames suggest bad termination: both ends need 120 Ω. Also check for "
                   "long stubs and a common ground.")
              : _ ("Checksum errors suggest bad termination: both ends need 120 Ω. Also check the "
                   "common ground, the baud rate, and that no two motors share an ID."));
  add (advice, self.timeouts > self.garbled + self.stale,
       _ ("Some requests get no reply. Check each motor’s power and connectors."));
  add (advice, self.stale > 0,
       _ ("Some replies arrive late, twice or without a request. Look for two motors on one ID, "
          "another controller, or a slow adapter."));
  add (advice, self.requests > 0,
       advise_on_delay (address, &self, busy_us / 1000 / (double) MAX (self.requests, 1)));
  add (advice, self.load_pct > CROWDED_PCT,
       _ ("The bus is nearly full. Poll more slowly, or raise the bit rate, to leave room for "
          "other traffic."));
  self.advice = g_strv_builder_end (advice);
  return self;
}

void
sb_diagnosis_clear (SbDiagnosis *self)
{
  g_clear_pointer (&self->advice, g_strfreev);
}

static SbVital
make_vital (const char *label, double value, int decimals, const char *unit)
{
  SbVital vital = { label };

  if (isnan (value))
    sb_text_copy (vital.text, _ ("unknown"), sizeof vital.text);
  else
    g_snprintf (vital.text, sizeof vital.text, "%.*f%s", decimals, value, unit);
  return vital;
}

guint
sb_diagnosis_list (const SbDiagnosis *self, SbMedium medium, SbVital vitals[SB_MAX_VITALS])
{
  const SbLinkHealth *health = &self->health;
  guint n = 0;

  vitals[n++] = make_vital (_ ("Round trip"), self->round_trip_ms, 1, " ms");
  vitals[n++] = make_vital (_ ("Load"), self->load_pct, 0, " %");
  vitals[n++] = make_vital (_ ("Timeouts"), (double) self->timeouts, 0, "");
  vitals[n++] = make_vital (medium == SB_MEDIUM_CAN ? _ ("Error frames") : _ ("Checksum errors"),
                            (double) self->garbled, 0, "");
  vitals[n++] = make_vital (_ ("Stale replies"), (double) self->stale, 0, "");
  if (medium != SB_MEDIUM_CAN)
    return n;
  vitals[n].label = _ ("CAN state");
  sb_text_copy (vitals[n++].text, _ (states[health->state][1]), sizeof vitals->text);
  vitals[n++] = make_vital (_ ("Transmit errors"),
                            health->has_counters ? (double) health->tx_errors : NAN, 0, "");
  vitals[n++] = make_vital (_ ("Receive errors"),
                            health->has_counters ? (double) health->rx_errors : NAN, 0, "");
  return n;
}
