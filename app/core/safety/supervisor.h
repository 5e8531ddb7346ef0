/* The safety state of one bus, which calls it through its hooks. For this folder alone. */
#pragma once

#include "app/core/safety/failsafe.h"
#include "app/core/safety/loan.h"
#include "app/core/safety/monitor.h"
#include "app/core/safety/tracker.h"

/* A motor with the objects that supervise it. */
typedef struct
{
  SbBus *bus;
  SbNode *node;
  const SbMotor *motor;
  const SbEstimator *estimator;
  SbTracker *tracker;
  SbCommander *commander;
  SbStopper *stopper;
  SbMonitor *monitor;
  SbLoan *loan;
} SbServo;

const SbServo *sb_bus_get_servo (const SbBus *bus, guint handle);
SbFailsafe *sb_bus_get_failsafe (const SbBus *bus);
/* Unlike sb_bus_count_stops(), without one that the next turn has yet to begin. */
guint sb_bus_count_begun_stops (const SbBus *bus);

/* Of every motor that is driven. FALSE, after a trip, if it is gone. */
gboolean sb_bus_notify_guard (SbBus *bus);

/* Before the move's command is sent. Fails as sb_bus_notify_guard() does. */
gboolean sb_servo_begin (const SbServo *self, const SbMove *move);
/* Switches a drive on without resuming anything. Waits. */
gboolean sb_servo_wake (const SbServo *self, GError **error);
