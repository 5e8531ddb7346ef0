/* Moving a motor. One motor at a time is armed. While it is, the bus reads it at least 100 times a
 * second, and stops and disarms it when it leaves its envelope, runs the wrong way or not at all,
 * reports a fault, restarts or falls silent, or when the link is lost; SB_EVENT_TRIP says why. Any
 * stop disarms it. */
#pragma once

#include "app/core/bus/bus.h"
#include "app/core/safety/move.h"

typedef enum
{
  SB_SWITCH_ENABLE,
  SB_SWITCH_OFF, /* also disarms */
  SB_SWITCH_APPLY_BRAKE,
  SB_SWITCH_RELEASE_BRAKE,
} SbSwitch;

/* Opens a bus with its supervisor. Sends nothing. `clock` must outlive the bus. */
SbBus *sb_bus_open (const SbBusOptions *options, SbClock *clock, GError **error);
/* Brings a CAN controller back after bus-off. Trips the armed motor. */
gboolean sb_bus_restart_link (SbBus *self, GError **error);

/* These wait. */

/* Only reads. Fails as arming would, or as sb_move_plan() does. */
gboolean
sb_control_preview (SbBus *bus, guint handle, const SbMotion *motion, SbMove *move, GError **error);

/* Wakes a motor that is switched off, and resumes nothing. Another armed motor is disarmed. */
gboolean sb_control_arm (SbBus *bus, guint handle, GError **error);

/* Plans from where the armed motor is, and sends the command. If a few tries get no reply, the
 * motor is stopped; a relative move is repeated as an absolute one. `move` may be NULL. An
 * SB_EVENT_COMMAND marks its start and its end. */
gboolean
sb_control_command (SbBus *bus, guint handle, const SbMotion *motion, SbMove *move, GError **error);

/* The same for the `move` that the user was shown, unless it would now be another. */
gboolean sb_control_command_shown (SbBus *bus, guint handle, SbMove *move, GError **error);

/* For a command with a window: waits for the line, and sends the target that `aim` gives for that
 * moment. `sent` gets it with the time of its reply, which is estimated if none came: the next
 * target takes a lost one's place. */
gboolean sb_control_steer (SbBus *bus,
                           guint handle,
                           double (*aim) (gint64 time_us, gpointer data),
                           gpointer data,
                           SbMove *sent,
                           GError **error);

/* Lets that time pass. Fails as soon as the motor is disarmed, with the reason. */
gboolean sb_control_wait (SbBus *bus, guint handle, gint64 duration_us, GError **error);
/* Until a position move has come to rest at its target. Fails too if it makes no headway. */
gboolean sb_control_await_arrival (SbBus *bus, guint handle, GError **error);

/* At the end of a timed move: fails if the motor has been standing instead. */
gboolean sb_control_check_turning (SbBus *bus, guint handle, GError **error);
/* Reads the armed motor's witnesses, and fails if it has restarted since it was armed. */
gboolean sb_control_check_not_restarted (SbBus *bus, guint handle, GError **error);

gboolean sb_motor_has_switch (const SbMotor *motor, SbSwitch which);
/* What sb_control_switch() has done, to follow the motor's label; translated. */
const char *sb_motor_describe_switch (const SbMotor *motor, SbSwitch which);
/* Needs no arming. Enabling never resumes an old command, and never lets go of a load. */
gboolean sb_control_switch (SbBus *bus, guint handle, SbSwitch which, GError **error);

/* Until each stop is confirmed or has become an alarm. A lost link is waited for, for
 * SB_LINK_PATIENCE_S. TRUE when all were confirmed. */
gboolean sb_bus_await_stop (SbBus *self);
/* Disarms, and sees the stop of whatever this program moved through. FALSE if a stop is not
 * confirmed. To be called before the bus is freed. */
gboolean sb_control_finish (SbBus *bus);

/* These do not wait. */

/* Disarms, and stops every identified motor ahead of all other traffic, and those that a scan under
 * way goes on to find. Each motor's `device` shows how that goes. Safe from any thread and from
 * signal handlers. */
void sb_bus_request_stop (SbBus *self);
/* How often that has been asked for. */
guint sb_bus_count_stops (const SbBus *self);
/* SB_ERROR_CANCELLED if the bus is, or if sb_bus_count_stops() is no longer `n_stops`. */
gboolean sb_control_check_not_stopped (const SbBus *bus, guint n_stops, GError **error);
/* Stops the motor if we moved it, and leaves it armed, as at the end of a jog. */
void sb_control_release (SbBus *bus, guint handle);
/* Stops the motor if we moved it. */
void sb_control_disarm (SbBus *bus, guint handle);
/* Disarms it and stops it, whoever moved it. */
void sb_control_stop (SbBus *bus, guint handle);
/* Stops and disarms the armed motor, if there is one, for cause. */
void sb_control_trip (SbBus *bus, const SbReasons *cause);
/* Whether a setting that was borrowed for a move has yet to be put back. */
gboolean sb_control_owes_setting (const SbBus *bus, guint handle);
/* The armed motor's handle, or 0. */
guint sb_control_get_armed (const SbBus *bus);
/* While a motor is focused it is read as fast as the bus allows, and the others seldom. */
void sb_control_set_focus (SbBus *bus, guint handle);

/* Does not store the envelope. */
void sb_bus_set_envelope (SbBus *self, guint handle, const SbEnvelope *envelope);
