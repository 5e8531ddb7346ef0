#include "app/core/bus/outage.h"

#include "app/core/bus/parts.h"
#include "proto/fault.h"

/* Drives on one supply do not boot equally fast, and a silent one is polled seldom. */
#define GRACE_US (2 * G_TIME_SPAN_SECOND)
#define SUPPLY_FAULTS (SB_FAULT_UNDER_VOLTAGE | SB_FAULT_VOLTAGE)

typedef struct
{
  guint64 timeouts;
  guint64 stale;
  guint64 garbled;
} Errors;

struct SbOutage
{
  SbBus *bus;
  guint handle;        /* of the motor that is waited for; 0 for none */
  gboolean cuts_power; /* and so may reach others */
  gint64 over_us;      /* when the grace ends; 0 between outages */
  Errors excused;
  Errors at_start; /* nobody can tell whose a stale or garbled frame is, so all are excused */
};

SbOutage *
sb_outage_new (SbBus *bus)
{
  SbOutage *self = g_new (SbOutage, 1);

  *self = (SbOutage){ bus };
  return self;
}

void
sb_outage_begin (SbOutage *self, guint handle, SbExpectation expectation)
{
  const SbTraffic *traffic = sb_bus_get_traffic (self->bus);

  if (self->over_us == 0)
    self->at_start = (Errors){ .stale = traffic->stale, .garbled = traffic->garbled };
  self->handle = handle;
  self->cuts_power = expectation == SB_EXPECT_POWER_CYCLE;
  self->over_us = SB_FOREVER;
  sb_node_expect (sb_bus_get_node (self->bus, handle), expectation);
}

void
sb_outage_end (SbOutage *self)
{
  const SbMotor *awaited = sb_bus_get_motor (self->bus, self->handle);
  /* Whoever cancels in the middle of it has yet to switch the power on again. */
  gboolean is_due = sb_bus_check_cancelled (self->bus, NULL) &&
                    sb_node_count_misses (sb_bus_get_node (self->bus, self->handle)) > 0;

  sb_node_expect (sb_bus_get_node (self->bus, self->handle),
                  is_due ? SB_EXPECT_RESTART : SB_EXPECT_NOTHING);
  if (awaited->successor != 0)
    sb_node_expect (sb_bus_get_node (self->bus, awaited->successor), SB_EXPECT_NOTHING);
  self->handle = 0;
  self->cuts_power = FALSE;
  self->over_us = sb_bus_now_us (self->bus) + GRACE_US;
  for (guint handle = 1; handle <= sb_bus_count_motors (self->bus); handle++)
    if (sb_bus_get_motor (self->bus, handle)->device.expects == SB_EXPECT_NOTHING)
      sb_node_review_faults (sb_bus_get_node (self->bus, handle));
}

/* Nothing is excused of a motor that we may be moving. */
static gboolean
may_share_supply (const SbOutage *self, const SbMotor *motor)
{
  return self->cuts_power && motor->presence == SB_PRESENCE_ANSWERING &&
         motor->device.state == SB_DEVICE_IDLE;
}

void
sb_outage_on_miss (SbOutage *self, SbNode *node)
{
  const SbMotor *motor = node != NULL ? sb_node_get_motor (node) : NULL;

  if (self->over_us == 0)
    return;
  if (motor == NULL || motor->device.expects != SB_EXPECT_NOTHING)
    self->excused.timeouts++;
  else if (may_share_supply (self, motor))
    {
      self->excused.timeouts++;
      if (sb_node_count_misses (sb_bus_get_node (self->bus, self->handle)) > 0)
        sb_node_expect (node, SB_EXPECT_RESTART);
    }
}

gint64
sb_outage_tick (SbOutage *self, gint64 now_us)
{
  const SbTraffic *traffic = sb_bus_get_traffic (self->bus);

  if (self->over_us == 0)
    return SB_FOREVER;
  if (now_us < self->over_us)
    return self->over_us;
  self->over_us = 0;
  self->excused.stale += traffic->stale - self->at_start.stale;
  self->excused.garbled += traffic->garbled - self->at_start.garbled;
  for (guint handle = 1; handle <= sb_bus_count_motors (self->bus); handle++)
    {
      sb_node_expect (sb_bus_get_node (self->bus, handle), SB_EXPECT_NOTHING);
      sb_node_review_faults (sb_bus_get_node (self->bus, handle));
    }
  return SB_FOREVER;
}

guint
sb_outage_get_excused_faults (const SbOutage *self, const SbMotor *motor)
{
  gboolean is_involved =
      motor->device.expects != SB_EXPECT_NOTHING || may_share_supply (self, motor);

  /* One that it had before is no less real now. */
  return is_involved && self->cuts_power && motor->device.state == SB_DEVICE_IDLE
             ? SUPPLY_FAULTS & ~motor->faults
             : 0;
}

void
sb_outage_correct_stats (const SbOutage *self, SbBusStats *stats)
{
  stats->expects_silence = self->over_us != 0;
  stats->timeouts -= self->excused.timeouts;
  stats->stale = (self->over_us != 0 ? self->at_start.stale : stats->stale) - self->excused.stale;
  stats->garbled =
      (self->over_us != 0 ? self->at_start.garbled : stats->garbled) - self->excused.garbled;
}
