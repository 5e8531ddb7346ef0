/* Arms, moves and tests the selected motor, one activity at a time, and keeps what became of it.
 *
 * Signals:
 *   changed ()             the selection, the motor, the activity or a text has changed
 *   asked (SbOperation *)  a sweep or a tuning waits for its plan to be confirmed */
#pragma once

#include "app/core/operations/autotune.h"
#include "app/core/operations/step.h"
#include "app/core/operations/sweep.h"
#include "app/core/service/connection.h"
#include "app/core/service/tone.h"

G_BEGIN_DECLS

#define SB_TYPE_MANUAL_CONTROL (sb_manual_control_get_type ())
G_DECLARE_FINAL_TYPE (SbManualControl, sb_manual_control, SB, MANUAL_CONTROL, GObject)

typedef enum
{
  SB_ACTIVITY_NONE,
  SB_ACTIVITY_REQUEST, /* arming, a command or a switch is on its way */
  SB_ACTIVITY_JOG,
  SB_ACTIVITY_STEP,
  SB_ACTIVITY_WAVE,
  SB_ACTIVITY_TEST, /* a sweep or an automatic tuning */
} SbActivity;

SbManualControl *sb_manual_control_new (void);
/* Either may be NULL. The motor that was selected before is disarmed. */
void sb_manual_control_select (SbManualControl *self, SbConnection *connection, SbMotorItem *item);

/* These three are NULL while no motor is selected. */
SbConnection *sb_manual_control_get_connection (SbManualControl *self);
SbMotorItem *sb_manual_control_get_item (SbManualControl *self);
const SbMotor *sb_manual_control_get_motor (SbManualControl *self);

SbActivity sb_manual_control_get_activity (SbManualControl *self);
gboolean sb_manual_control_is_armed (SbManualControl *self);
/* Whether the motor answers, the bus is free, and no activity is under way. */
gboolean sb_manual_control_is_ready (SbManualControl *self);
gboolean sb_manual_control_can_move (SbManualControl *self);
/* What became of the latest request, or why the motor was disarmed; NULL for nothing to show. */
const char *sb_manual_control_get_status (SbManualControl *self, SbTone *tone);
void sb_manual_control_set_status (SbManualControl *self, SbTone tone, const char *text);

/* FALSE, with the reason as the status, if arming is sure to be refused. */
gboolean sb_manual_control_check_armable (SbManualControl *self);

/* These send nothing unless it is ready. */
void sb_manual_control_arm (SbManualControl *self);
/* `shown` is the plan that the user has seen. */
void sb_manual_control_command (SbManualControl *self, const SbMove *shown);
void sb_manual_control_confirm_position (SbManualControl *self, double near_deg);
void sb_manual_control_jog (SbManualControl *self, double speed_dps);
/* These three take no heed of typed edits; see SbTestRunner. */
void sb_manual_control_step (SbManualControl *self, const SbStepOptions *options, gboolean repeats);
void sb_manual_control_sweep (SbManualControl *self, const SbSweepOptions *options);
void sb_manual_control_autotune (SbManualControl *self, const SbAutotuneOptions *options);

/* The step, sweep or tuning that is under way or asks; NULL for none. */
SbOperation *sb_manual_control_get_operation (SbManualControl *self);

/* Off also ends whatever is under way. */
void sb_manual_control_switch (SbManualControl *self, SbSwitch which);
/* If `activity` is what is under way, stops the motor and leaves it armed. */
void sb_manual_control_release (SbManualControl *self, SbActivity activity);
void sb_manual_control_disarm (SbManualControl *self);
/* Also stops a motor that someone else has set going. */
void sb_manual_control_stop (SbManualControl *self);

G_END_DECLS
