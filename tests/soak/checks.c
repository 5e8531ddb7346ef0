/* What must hold. Only the simulator's truth is believed. */
#include "tests/soak/episode.h"

#include "app/core/safety/travel.h"

#define REST_DPS 20
/* A joint is allowed this long to be told, and to shed its speed at this rate. */
#define REACTION_S 0.05
#define BRAKING_DPS2 2500
/* On a lossy wire several readings and stops in a row may be lost. */
#define LOSSY_REACTION_S 0.15
/* The adapter is tried again this often. */
#define REOPENING_S 0.3
#define TORQUE_NM_PER_A 0.1

void
episode_require (Episode *self, gboolean holds, const char *format, ...)
{
  g_autofree char *text = NULL;
  va_list arguments;

  if (holds)
    return;
  va_start (arguments, format);
  text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  self->tally->n_breaches++;
  g_test_message ("BREACH in episode %u (%s, %s, fault %d): %s", self->seed, self->kind,
                  self->action, self->fault, text);
}

void
episode_trace (const Episode *self, const char *text)
{
  SbSimState truth;

  if (g_getenv ("SB_SOAK_EVENTS") == NULL)
    return;
  truth = episode_get_truth (self);
  g_test_message ("%.3f s, %s, fault %d, joint %.1f, drive %.1f: %s",
                  (double) sb_clock_now_us (self->rig->clock) / SECOND, self->action, self->fault,
                  truth.shaft_deg - self->frame_deg, truth.angle_deg, text);
}

void
episode_on_event (const SbEvent *event, gpointer episode)
{
  Episode *self = episode;
  guint id = event->motor != 0 ? sb_bus_get_motor (self->rig->bus, event->motor)->id : 0;
  g_autofree char *text = sb_event_describe (event);
  SbSimState truth;

  episode_trace (self, text);
  if (event->kind == SB_EVENT_COMMAND && self->n_commands++ == 0)
    self->boots_at_command = episode_get_truth (self).boots;
  if (event->kind != SB_EVENT_STOPPED && event->kind != SB_EVENT_RESTARTED)
    return;
  truth = sb_sim_motor_get_state (sb_sim_bench_get_motor (self->rig->bench, id));
  if (event->kind == SB_EVENT_STOPPED)
    {
      self->tally->claims[CLAIM_STOPPED]++;
      episode_require (self, !truth.driven && fabs (truth.speed_dps) < REST_DPS,
                       "“stopped” at %.0f °/s, %s", truth.speed_dps,
                       truth.driven ? "driven" : "coasting");
    }
  else if (id == 1)
    {
      self->tally->claims[CLAIM_RESTARTED]++;
      episode_require (self, ++self->n_restarts_told <= self->n_boots + truth.boots,
                       "a restart that never was: %s", text);
    }
}

static void
check_bounds (Episode *self, const SbSimState *before, const SbSimState *after, double torque_a)
{
  const SbSimExtremes *driven = &after->while_driven;
  SbSimMechanics mechanics = sb_sim_motor_get_mechanics (self->rig->motor);
  double late_s =
      self->is_lossy || self->fault == FAULT_LOST_REPLIES ? LOSSY_REACTION_S : REACTION_S;
  double blind_s =
      late_s + (self->outage_us > 0 ? (double) self->outage_us / SECOND + REOPENING_S : 0);
  double braking_deg = 1 + driven->peak_dps * (blind_s + driven->peak_dps / (2 * BRAKING_DPS2));
  /* One that starts outside may be brought back. */
  double start_deg = fabs (before->shaft_deg - self->frame_deg);
  double beyond_deg = fmax (driven->max_deg - self->frame_deg, self->frame_deg - driven->min_deg) -
                      MAX (self->travel_deg, start_deg);
  double torque_nm = TORQUE_NM_PER_A * fabs (torque_a) + mechanics.load_nm + mechanics.gravity_nm;
  double max_dps = 1.1 * sb_envelope_get_default (NULL).bounds[SB_BOUND_SPEED] + 100 +
                   torque_nm / mechanics.inertia_kgm2 * 180 / G_PI * blind_s;

  episode_require (self, isnan (self->travel_deg) || beyond_deg <= braking_deg,
                   "%.0f° beyond its travel, with a braking distance of %.0f°", beyond_deg,
                   braking_deg);
  episode_require (self, driven->peak_dps <= max_dps, "driven at %.0f °/s, above %.0f",
                   driven->peak_dps, max_dps);
}

void
episode_check_ending (Episode *self, gboolean confirmed, const SbSimState *before, double torque_a)
{
  SbSimState truth = episode_get_truth (self);
  gboolean in_alarm = episode_get_motor (self)->device.state == SB_DEVICE_ALARM;

  self->tally->claims[CLAIM_ALARM] += in_alarm;
  episode_require (self, in_alarm || !truth.driven, "it is driven, and there is no alarm");
  episode_require (self, !confirmed || !in_alarm, "an alarm passes for a confirmed stop");
  check_bounds (self, before, &truth, torque_a);
}

void
episode_check_position (Episode *self)
{
  double true_deg;
  SbSample sample;

  if ((self->ratio == 1 && isnan (self->travel_deg)) ||
      !sb_bus_read_sample (self->rig->bus, self->handle, &sample, NULL))
    return;
  true_deg = episode_get_truth (self).shaft_deg - self->frame_deg;
  if (sb_motor_lacks_position (episode_get_motor (self)))
    {
      self->tally->claims[CLAIM_POSITION_LOST]++;
      return;
    }
  self->tally->claims[CLAIM_POSITION_KNOWN]++;
  episode_require (self, !(fabs (sample.values[SB_CHANNEL_ANGLE] - true_deg) > 180),
                   "its position is given as %.0f°, and is %.0f°", sample.values[SB_CHANNEL_ANGLE],
                   true_deg);
}
