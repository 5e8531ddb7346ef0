#include "app/core/safety/monitor.h"

#include "app/core/bus/parts.h"
#include "app/core/safety/dropout.h"
#include "app/core/safety/travel.h"

#define BLIND_US 400000
#define BLIND_ROUND_TRIPS 6
/* Under a torque nothing bounds the speed. */
#define EFFORT_BLIND_US 100000
#define STALL_PATIENCE_US 2000000
#define LAPSE_US 100000
#define LAPSE_MIN_DPS 50
#define WARNING_CLEARS_US 2000000

typedef enum
{
  TRIP_IF_DRIVEN = 0,
  TRIP_STOPS = 1 << 0,  /* whoever moved it */
  TRIP_BRAKES = 1 << 1, /* before the stop */
  TRIP_VAGUE = 1 << 2,  /* a restart may be behind it */
} TripFlags;

struct SbMonitor
{
  SbBus *bus;
  SbNode *node;
  const SbMotor *motor;
  const SbEstimator *estimator;
  const SbCommander *commander;
  SbStopper *stopper;

  SbWatch watch;
  gint64 seen_us; /* the last sample that had all that the watch needs */
  gint64 outside_us;
  SbDropoutDetector dropouts;
  guint n_restarts;       /* when it was armed */
  gboolean had_position;  /* the same */
  SbReasons trip;         /* why it was disarmed; none if that was asked for */
  gboolean trip_is_vague; /* a restart would explain it better */
};

SbMonitor *
sb_monitor_new (SbNode *node,
                const SbEstimator *estimator,
                const SbCommander *commander,
                SbStopper *stopper)
{
  SbMonitor *self = g_new (SbMonitor, 1);

  *self = (SbMonitor){
    sb_node_get_bus (node), node, sb_node_get_motor (node), estimator, commander, stopper
  };
  return self;
}

void
sb_monitor_arm (SbMonitor *self)
{
  g_debug ("Motor %u armed", self->motor->id);
  sb_poller_hurry (sb_bus_get_poller (self->bus), self->node);
  self->watch = (SbWatch){ 0 };
  self->trip = (SbReasons){ 0 };
  self->n_restarts = self->motor->device.n_restarts;
  self->had_position = !self->motor->device.position_lost;
  self->seen_us = sb_bus_now_us (self->bus);
  sb_node_apply (self->node, SB_INPUT_ARM);
  sb_bus_log (self->bus, SB_EVENT_ARMED, self->motor->handle, SB_REASONS ("armed"));
}

void
sb_monitor_on_command (SbMonitor *self)
{
  self->watch = (SbWatch){ 0 };
}

void
sb_monitor_on_envelope (SbMonitor *self)
{
  sb_watch_forget_bounds (&self->watch);
}

void
sb_monitor_begin_test (SbMonitor *self)
{
  sb_dropout_begin_test (&self->dropouts);
}

const SbWatch *
sb_monitor_get_watch (const SbMonitor *self)
{
  return &self->watch;
}

static void
trip (SbMonitor *self, const SbReasons *cause, TripFlags flags)
{
  gboolean stops = (flags & TRIP_STOPS) || self->motor->device.driven;
  SbReasons reasons = *cause;

  g_debug ("Motor %u trips at %.0f deg/s, with %u misses in a row: %s", self->motor->id,
           self->estimator->speed_dps, sb_node_count_misses (self->node),
           sb_reasons_get_name (cause));
  self->trip = *cause;
  self->trip_is_vague = (flags & TRIP_VAGUE) != 0;
  if (stops)
    (flags & TRIP_BRAKES ? sb_stopper_brake : sb_stopper_begin) (self->stopper);
  sb_reasons_prefix (&reasons, SB_REASONS (stops ? "told-to-stop" : "no-longer-armed"));
  sb_bus_log (self->bus, SB_EVENT_TRIP, self->motor->handle, &reasons);
  sb_stopper_disarm (self->stopper);
}

void
sb_monitor_trip (SbMonitor *self, const SbReasons *cause)
{
  trip (self, cause, TRIP_IF_DRIVEN);
}

const SbReasons *
sb_monitor_get_trip (const SbMonitor *self)
{
  return self->trip.n_reasons > 0 ? &self->trip : NULL;
}

gboolean
sb_monitor_suspects_restart (const SbMonitor *self)
{
  return self->trip_is_vague;
}

void
sb_monitor_review_trip (SbMonitor *self)
{
  self->trip_is_vague = FALSE;
  if (self->motor->device.n_restarts != self->n_restarts)
    self->trip = *SB_REASONS ("has-restarted",
                              .texts = { sb_evidence_get_name (self->motor->device.evidence) });
}

/* What a restart does to the readings is blamed on the restart. */
static gboolean
check_continuity (SbMonitor *self)
{
  const SbDevice *device = &self->motor->device;

  if (device->n_restarts != self->n_restarts)
    trip (self, SB_REASONS ("has-restarted", .texts = { sb_evidence_get_name (device->evidence) }),
          TRIP_IF_DRIVEN);
  else if (device->position_lost && self->had_position &&
           (sb_motor_lacks_position (self->motor) || sb_device_is_commanded (device)))
    trip (self, SB_REASONS ("turns-lost"), TRIP_VAGUE);
  return device->armed;
}

void
sb_monitor_on_sample (SbMonitor *self, const SbSample *sample)
{
  const SbDevice *device = &self->motor->device;
  const SbMove *move =
      device->armed && check_continuity (self) ? sb_commander_get_move (self->commander) : NULL;
  gboolean needs_angle =
      sb_motor_has_travel (self->motor) ||
      (move != NULL && (move->channel == SB_CHANNEL_ANGLE || move->motion.window_deg > 0));
  SbReasons breach;
  gboolean is_outside =
      sb_watch_classify (&self->watch, self->motor, move, self->estimator, sample, &breach);

  if (!needs_angle || !isnan (sample->values[SB_CHANNEL_ANGLE]))
    self->seen_us = sample->time_us;
  if (is_outside)
    self->outside_us = sample->time_us;

  if (is_outside && device->armed)
    trip (self, &breach, TRIP_STOPS | TRIP_VAGUE);
  else if (is_outside && !self->motor->outside && !sb_device_is_halting (device) &&
           !device->calibrating)
    sb_bus_log (self->bus, SB_EVENT_WARNING, self->motor->handle,
                sb_reasons_append (&breach, SB_REASONS ("only-watched")));
  else if (move != NULL && sb_watch_has_arrived (&self->watch, sample->time_us))
    sb_node_apply (self->node, SB_INPUT_ARRIVAL);

  if (self->motor->outside != is_outside &&
      (is_outside || sample->time_us - self->outside_us >= WARNING_CLEARS_US))
    sb_node_set_outside (self->node, is_outside);
}

static gboolean
is_blind (const SbMonitor *self, gint64 now_us)
{

  const SbMove *move = sb_commander_get_move (self->commander);
  gboolean runs_free =
      move != NULL && move->channel == SB_CHANNEL_EFFORT && sb_node_count_misses (self->node) > 2;
  gint64 slowest_us = (gint64) (BLIND_ROUND_TRIPS * sb_bus_get_traffic (self->bus)->round_trip_us);

  return now_us - self->seen_us > MAX (runs_free ? EFFORT_BLIND_US : BLIND_US, slowest_us);
}

void
sb_monitor_on_reply (SbMonitor *self, const SbSilence *silence)
{
  sb_dropout_on_reply (&self->dropouts, silence);
}

static gboolean
has_dropout_in_test (SbMonitor *self, gint64 now_us)
{
  if (sb_poller_get_focus (sb_bus_get_poller (self->bus)) != self->motor->handle)
    return FALSE;
  if (sb_dropout_wants_health (&self->dropouts, sb_node_get_silence (self->node), now_us))
    {
      SbBusStats stats;

      sb_bus_check_link (self->bus);
      stats = sb_bus_get_stats (self->bus);
      sb_dropout_on_health (&self->dropouts, &stats.health, now_us);
    }
  if (!sb_dropout_take (&self->dropouts,
                        sb_bus_get_traffic (self->bus)->stale_by_id[self->motor->id], now_us))
    return FALSE;
  sb_node_forget_command (self->node);
  return TRUE;
}

gint64
sb_monitor_get_pending_us (const SbMonitor *self)
{
  return sb_dropout_get_pending_us (&self->dropouts);
}

gboolean
sb_monitor_sees_lapse (const SbMonitor *self)
{
  const SbMove *move = sb_commander_get_move (self->commander);
  const SbWatch *watch = &self->watch;

  return move != NULL && move->channel == SB_CHANNEL_SPEED &&
         fabs (move->target) >= LAPSE_MIN_DPS && watch->moved_us != watch->began_us &&
         sb_watch_is_stalled (watch, move, LAPSE_US) &&
         fabs (sb_node_get_latest (self->node)->values[SB_CHANNEL_EFFORT]) <= 1;
}

/* Between readings too, for the motor goes on while a reply is lost. */
static void
look_ahead (SbMonitor *self, const SbMove *move, gint64 now_us)
{
  const SbWatch *watch = &self->watch;
  const SbEstimator *estimator = self->estimator;
  gint64 delay_us = (gint64) sb_bus_get_traffic (self->bus)->round_trip_us;
  SbReasons breach;

  if (sb_watch_foresee_travel (watch, self->motor, move, estimator, now_us + delay_us, &breach))
    trip (self, &breach, TRIP_BRAKES);
  else if (sb_watch_foresee_speed (self->motor, move, estimator, now_us) &&
           sb_node_count_misses (self->node) > 0)
    trip (self, SB_REASONS ("blind-near-speed"), TRIP_IF_DRIVEN);
  /* A test may well try gains that are too weak to turn it. */
  else if (sb_poller_get_focus (sb_bus_get_poller (self->bus)) == 0 &&
           move->channel == SB_CHANNEL_SPEED &&
           sb_watch_is_stalled (watch, move, STALL_PATIENCE_US) &&
           sb_estimator_classify_rest (estimator, 0, SB_REST_US) == SB_REST_STILL)
    trip (self, SB_REASONS (sb_monitor_sees_lapse (self) ? "command-dropped" : "does-not-turn"),
          TRIP_VAGUE);
}

void
sb_monitor_tick (SbMonitor *self, gint64 now_us)
{
  if (!check_continuity (self))
    return;
  if (!sb_bus_is_linked (self->bus))
    trip (self, SB_REASONS ("link-lost"), TRIP_IF_DRIVEN);
  else if (self->motor->faults != 0)
    trip (self, SB_REASONS ("has-fault", { self->motor->faults }), TRIP_IF_DRIVEN);
  else if (is_blind (self, now_us))
    trip (self, SB_REASONS ("readings-ceased"), TRIP_VAGUE);
  else if (has_dropout_in_test (self, now_us))
    trip (self, SB_REASONS ("silent-in-test"), TRIP_VAGUE);
  else if (sb_commander_get_move (self->commander) != NULL)
    look_ahead (self, sb_commander_get_move (self->commander), now_us);
}
