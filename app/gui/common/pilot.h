#pragma once

#include "app/core/procedures/step.h"
#include "app/core/service/connection.h"
#include "app/core/service/worker.h"
#include "app/gui/common/tuning.h"

G_BEGIN_DECLS

/* Drives the selected motor, apart from any widget. Every job that arms or moves begins here.
 *
 * Signals:
 *   changed ()  the selection, the motor, the activity or a text has changed */
#define SB_TYPE_PILOT (sb_pilot_get_type ())
G_DECLARE_FINAL_TYPE (SbPilot, sb_pilot, SB, PILOT, GObject)

typedef enum
{
  SB_ACTIVITY_NONE,
  SB_ACTIVITY_JOB, /* arming, a command or a switch is on its way */
  SB_ACTIVITY_JOG,
  SB_ACTIVITY_STEP,
  SB_ACTIVITY_WAVE,
  SB_ACTIVITY_TEST, /* a sweep or an automatic tuning */
} SbActivity;

SbPilot *sb_pilot_new (void);
/* Either may be NULL. The motor that was selected before is disarmed. */
void sb_pilot_select (SbPilot *self, SbConnection *connection, SbMotorItem *item);

/* These three are NULL while no motor is selected. */
SbConnection *sb_pilot_get_connection (SbPilot *self);
SbMotorItem *sb_pilot_get_item (SbPilot *self);
const SbMotor *sb_pilot_get_motor (SbPilot *self);

SbActivity sb_pilot_get_activity (SbPilot *self);
gboolean sb_pilot_is_armed (SbPilot *self);
/* Whether the motor answers, and neither a scan nor an activity is under way. */
gboolean sb_pilot_is_ready (SbPilot *self);
gboolean sb_pilot_can_move (SbPilot *self);
/* What became of the latest request, or why the motor was disarmed; NULL for nothing to tell. */
const char *sb_pilot_get_status (SbPilot *self, SbTone *tone);
void sb_pilot_set_status (SbPilot *self, SbTone tone, const char *text);

/* These do nothing unless the pilot is ready. */
void sb_pilot_arm (SbPilot *self);
/* `shown` is the plan that the user has seen. */
void sb_pilot_command (SbPilot *self, const SbMove *shown);
void sb_pilot_confirm_position (SbPilot *self, double near_deg);
void sb_pilot_jog (SbPilot *self, double speed_dps);
void sb_pilot_step (SbPilot *self, const SbStepOptions *options, gboolean repeats);
/* Both functions get `test`, which is kept alive until then. */
void sb_pilot_run_test (SbPilot *self, SbJobFunc work, SbJobDoneFunc done, GObject *test);

/* Off also ends whatever is under way. */
void sb_pilot_switch (SbPilot *self, SbSwitch which);
/* If `activity` is what is under way, stops the motor and leaves it armed. */
void sb_pilot_release (SbPilot *self, SbActivity activity);
void sb_pilot_disarm (SbPilot *self);
/* Also stops a motor that someone else has set going. */
void sb_pilot_stop (SbPilot *self);

G_END_DECLS
