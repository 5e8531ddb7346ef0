#pragma once

#include "app/core/model/motor.h"
#include "app/core/session/history.h"
#include "widgets/waveform.h"

G_BEGIN_DECLS

/* The window's view of one motor: the latest copy of what is known of it, and its history.
 *
 * Properties:
 *   overlaid  it is plotted even while another motor is selected
 *
 * Signals:
 *   changed ()  the SbMotor has changed: its profile, presence, faults or the like */
#define SB_TYPE_MOTOR_ITEM (sb_motor_item_get_type ())
G_DECLARE_FINAL_TYPE (SbMotorItem, sb_motor_item, SB, MOTOR_ITEM, GObject)

SbMotorItem *sb_motor_item_new (const SbMotor *motor);

const SbMotor *sb_motor_item_get_motor (SbMotorItem *self);
/* Raw values, by seconds since the connection began. It holds only a bounded stretch. */
SbWaveform *sb_motor_item_get_waveform (SbMotorItem *self, SbChannel channel);
/* The same for what was commanded; NULL until that channel has been. */
SbWaveform *sb_motor_item_get_commands (SbMotorItem *self, SbChannel channel);
/* For sb_scope_add_trace(); the same for as long as the connection lasts. */
guint sb_motor_item_get_style (SbMotorItem *self);
gboolean sb_motor_item_get_overlaid (SbMotorItem *self);

/* The last value of each channel at that time, or with INFINITY the newest; NAN after a gap. */
SbSample sb_motor_item_get_sample (SbMotorItem *self, double time_s);

/* Which times the waveform stand for, and how finely. */
typedef struct
{
  double from_s;
  double to_s;
  double column_s; /* of what came from the file */
  double thinned_until_s;
} SbCoverage;

SbCoverage sb_motor_item_get_coverage (SbMotorItem *self);
/* Replaces what the waveform hold with a stretch of the session, followed by any live samples. */
void sb_motor_item_fill (SbMotorItem *self, const SbHistory *history, SbCoverage coverage);
/* `points` are SbPoint, and may be NULL. */
void sb_waveform_append_points (SbWaveform *waveform, const GArray *points);

/* The rest is for the connection. */

void sb_motor_item_set_motor (SbMotorItem *self, const SbMotor *motor);
void sb_motor_item_add_sample (SbMotorItem *self, double time_s, const SbSample *sample);
/* Ends the command before. A `target` of NAN begins no other. */
void sb_motor_item_add_command (SbMotorItem *self, double time_s, SbChannel channel, double target);
/* Ends the traces, unless they have a sample from `time_s` or later. */
void sb_motor_item_add_gap (SbMotorItem *self, double time_s);

G_END_DECLS
