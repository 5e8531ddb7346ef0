#include "app/core/safety/monitor.h"

#include "app/core/bus/parts.h"
#include "app/core/safety/travel.h"
#include "proto/fault.h"

#include <glib/gi18n.h>

#define BLIND_US 400000
#define BLIND_ROUND_TRIPS 6
/* Under a torque nothing bounds the speed. */
#define EFFORT_BLIND_US 100000
/* No drive restarts in less, and a test with such a hole in it is worthless. */
#define TEST_SILENCE_US 100000
#define LATE_REPLIES_US 25000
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
  SbSilence longest;      /* in the present test */
  guint n_restarts;       /* when it was armed */
  gboolean had_position;  /* the same */
  char trip[300];         /* why it was disarmed; empty if that was asked for */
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
  self->trip[0] = '\0';
  self->n_restarts = self->motor->device.n_restarts;
  self->had_position = !self->motor->device.position_lost;
  self->seen_us = sb_bus_now_us (self->bus);
  sb_node_apply (self->node, SB_INPUT_ARM);
  sb_bus_log (self->bus, SB_EVENT_ARMED, self->motor->handle, _ ("armed."));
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
  self->longest = (SbSilence){ 0 };
}

const SbWatch *
sb_monitor_get_watch (const SbMonitor *self)
{
  return &self->watch;
}

static void
trip (SbMonitor *self, const char *reason, TripFlags flags)
{
  g_debug ("Motor %u trips at %.0f deg/s, with %u misses in a row: %s", self->motor->id,
           self->estimator->speed_dps, sb_node_count_misses (self->node), reason);
  sb_text_copy (self->trip, reason, sizeof self->trip);
  self->trip_is_vague = (flags & TRIP_VAGUE) != 0;
  if ((flags & TRIP_STOPS) || self->motor->device.driven)
    {
      (flags & TRIP_BRAKES ? sb_stopper_brake : sb_stopper_begin) (self->stopper);
      sb_bus_log (self->bus, SB_EVENT_TRIP, self->motor->handle, _ ("told to stop, because %s."),
                  reason);
    }
  else
    sb_bus_log (self->bus, SB_EVENT_TRIP, self->motor->handle, _ ("no longer armed, because %s."),
                reason);
  sb_stopper_disarm (self->stopper);
}

void
sb_monitor_trip (SbMonitor *self, const char *reason)
{
  trip (self, reason, TRIP_IF_DRIVEN);
}

const char *
sb_monitor_get_trip (const SbMonitor *self)
{
  return self->trip[0] != '\0' ? self->trip : NULL;
}

gboolean
sb_monitor_suspects_restart (const SbMonitor *self)
{
  return self->trip_is_vague;
}

void
sb_monitor_review_trip (SbMonitor *self)
{
  g_autofree char *reason = NULL;

  self->trip_is_vague = FALSE;
  if (self->motor->device.n_restarts == self->n_restarts)
    return;
  reason = sb_device_describe_restart (&self->motor->device);
  sb_text_copy (self->trip, reason, sizeof self->trip);
}

/* What a restart does to the readings is blamed on the restart. */
static gboolean
check_continuity (SbMonitor *self)
{
  const SbDevice *device = &self->motor->device;
  g_autofree char *reason = NULL;

  if (device->n_restarts != self->n_restarts)
    {
      reason = sb_device_describe_restart (device);
      trip (self, reason, TRIP_IF_DRIVEN);
    }
  else if (device->position_lost && self->had_position &&
           (sb_motor_lacks_position (self->motor) || sb_device_is_commanded (device)))
    trip (self, _ ("it has lost count of its turns, and may have restarted"), TRIP_VAGUE);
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
  g_autofree char *reason =
      sb_watch_classify (&self->watch, self->motor, move, self->estimator, sample);

  if (!needs_angle || !isnan (sample->values[SB_CHANNEL_ANGLE]))
    self->seen_us = sample->time_us;
  if (reason != NULL)
    self->outside_us = sample->time_us;

  if (reason != NULL && device->armed)
    trip (self, reason, TRIP_STOPS | TRIP_VAGUE);
  else if (reason != NULL && !self->motor->outside && !sb_device_is_halting (device) &&
           !device->calibrating)
    sb_bus_log (self->bus, SB_EVENT_WARNING, self->motor->handle,
                _ ("%s. It is only being watched, so it is sent nothing."), reason);
  else if (move != NULL && sb_watch_has_arrived (&self->watch, sample->time_us))
    sb_node_apply (self->node, SB_INPUT_ARRIVAL);

  if (self->motor->outside != (reason != NULL) &&
      (reason != NULL || sample->time_us - self->outside_us >= WARNING_CLEARS_US))
    sb_node_set_outside (self->node, reason != NULL);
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

static gint64
get_duration_us (const SbSilence *silence)
{
  return silence->ended_us - silence->began_us;
}

void
sb_monitor_on_silence (SbMonitor *self, const SbSilence *silence)
{
  if (silence->n_misses >= SB_MISSES_UNTIL_SILENCE &&
      get_duration_us (silence) > get_duration_us (&self->longest))
    self->longest = *silence;
}

/* Replies that come after all, however late, show that it was the adapter that paused. */
static gboolean
has_hole_in_test (SbMonitor *self, gint64 now_us)
{
  SbSilence silence = self->longest;

  if (sb_poller_get_focus (sb_bus_get_poller (self->bus)) != self->motor->handle ||
      get_duration_us (&silence) < TEST_SILENCE_US || now_us - LATE_REPLIES_US < silence.ended_us)
    return FALSE;
  self->longest = (SbSilence){ 0 };
  return silence.was_unacknowledged ||
         sb_bus_get_traffic (self->bus)->stale_by_id[self->motor->id] - silence.n_stale <
             silence.n_misses / 2;
}

gint64
sb_monitor_get_pending_us (const SbMonitor *self)
{
  return get_duration_us (&self->longest) >= TEST_SILENCE_US ? LATE_REPLIES_US : 0;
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
  g_autofree char *end =
      sb_watch_foresee_travel (watch, self->motor, move, estimator, now_us + delay_us);
  g_autofree char *speed = sb_watch_foresee_speed (self->motor, move, estimator, now_us);

  if (end != NULL)
    trip (self, end, TRIP_BRAKES);
  else if (speed != NULL && sb_node_count_misses (self->node) > 0)
    trip (self, speed, TRIP_IF_DRIVEN);
  /* A test may well try gains that are too weak to turn it. */
  else if (sb_poller_get_focus (sb_bus_get_poller (self->bus)) == 0 &&
           move->channel == SB_CHANNEL_SPEED &&
           sb_watch_is_stalled (watch, move, STALL_PATIENCE_US) &&
           sb_estimator_classify_rest (estimator, 0, SB_REST_US) == SB_REST_STILL)
    trip (self,
          sb_monitor_sees_lapse (self) ? _ ("it has dropped its command, and may have restarted")
                                       : _ ("it does not turn"),
          TRIP_VAGUE);
}

void
sb_monitor_tick (SbMonitor *self, gint64 now_us)
{

  g_autofree char *faults = NULL;
  g_autofree char *reason = NULL;

  if (!check_continuity (self))
    return;
  if (!sb_bus_is_linked (self->bus))
    trip (self, _ ("the link was lost"), TRIP_IF_DRIVEN);
  else if (self->motor->faults != 0)
    {
      faults = sb_faults_to_text (self->motor->faults);
      reason = g_strdup_printf (_ ("it reports a fault: %s"), faults);
      trip (self, reason, TRIP_IF_DRIVEN);
    }
  else if (is_blind (self, now_us))
    trip (self, _ ("its readings have ceased, and it may have restarted"), TRIP_VAGUE);
  else if (has_hole_in_test (self, now_us))
    trip (self, _ ("it fell silent during the test, and may have restarted"), TRIP_VAGUE);
  else if (sb_commander_get_move (self->commander) != NULL)
    look_ahead (self, sb_commander_get_move (self->commander), now_us);
}
