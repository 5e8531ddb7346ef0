/* Watches one motor's samples and silences. It trips a motor that is armed, which is to stop and
 * disarm it for a reason; of any other it only warns. */
#pragma once

#include "app/core/safety/stopper.h"
#include "app/core/safety/watch.h"

typedef struct SbMonitor SbMonitor;

/* To be freed with g_free(). */
SbMonitor *sb_monitor_new (SbNode *node,
                           const SbEstimator *estimator,
                           const SbCommander *commander,
                           SbStopper *stopper);

void sb_monitor_arm (SbMonitor *self);
void sb_monitor_on_command (SbMonitor *self);
void sb_monitor_on_envelope (SbMonitor *self);
/* From now on a dropout voids the test, for as long as the motor has the poller's focus. */
void sb_monitor_begin_test (SbMonitor *self);

void sb_monitor_on_reply (SbMonitor *self, const SbSilence *silence);
void sb_monitor_on_sample (SbMonitor *self, const SbSample *sample);

/* The next two are for the armed motor. */
void sb_monitor_tick (SbMonitor *self, gint64 now_us);
void sb_monitor_trip (SbMonitor *self, const SbReasons *cause);

/* Why it was disarmed; NULL if that was asked for. */
const SbReasons *sb_monitor_get_trip (const SbMonitor *self);
/* Whether a restart would explain that trip better. */
gboolean sb_monitor_suspects_restart (const SbMonitor *self);
/* Once that has been looked into: makes the restart the reason, if there was one. */
void sb_monitor_review_trip (SbMonitor *self);

const SbWatch *sb_monitor_get_watch (const SbMonitor *self);
/* It turned, and now stands with no current, where any speed loop would be pushing. */
gboolean sb_monitor_sees_lapse (const SbMonitor *self);
/* How long until it can classify a silence that has only just ended. */
gint64 sb_monitor_get_pending_us (const SbMonitor *self);
