/* What every test of a control loop needs. */
#pragma once

#include "app/core/safety/control.h"

/* The drive's own, at the output shaft; NAN where it has none, or does not tell. */
typedef struct
{
  double current_a;
  double speed_dps;
  double ramp_dps_per_s;
  SbRunLimitKind current_kind; /* which is the lowest, of those that bound the first two */
  SbRunLimitKind speed_kind;
} SbLoopLimits;

gboolean sb_motor_has_loop (const SbMotor *motor, SbLoop loop);
gboolean sb_motor_check_loop (const SbMotor *motor, SbLoop loop, GError **error);
/* For a sweep or a tuning, which need many samples within the loop's response. */
gboolean sb_loop_check_slower_than_bus (SbLoop loop, GError **error);
/* The command that gives the loop a target, with as little in its way as the envelope allows. */
SbMotion sb_loop_get_motion (SbLoop loop, const SbMotor *motor, double target);

/* Starts a run of that motor and loop, with the gains that are in RAM. Only reads. */
gboolean sb_loop_begin_run (SbBus *bus,
                            guint handle,
                            SbLoop loop,
                            SbRun *run,
                            SbLoopLimits *limits,
                            GError **error);
/* Before a run is filed or scored: one that spans a restart is void. Only reads. */
gboolean sb_loop_end_run (SbBus *bus, guint handle, GError **error);
/* Of SbSample, with room for that long a record, since a large array is slow to grow. */
GArray *sb_loop_new_record (const SbBus *bus, double duration_s);
/* Adds the caps that a command carries. */
void sb_loop_limits_add_move (SbLoopLimits *self, const SbMotor *motor, const SbMove *move);

/* How far the output shaft may turn either way from that angle, within its travel. */
double sb_motor_get_room_deg (const SbMotor *motor, double angle_deg);
gboolean sb_loop_check_travel (double needed_deg, double allowed_deg, GError **error);
gboolean sb_loop_read_angle_deg (SbBus *bus, guint handle, double *angle_deg, GError **error);

/* For an armed motor. One that rings never comes to rest, which is no failure. */
gboolean sb_loop_bring_to_rest (SbBus *bus, guint handle, GError **error);
