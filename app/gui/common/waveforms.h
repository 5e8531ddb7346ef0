/* What the window plots of one motor. Values are raw, by seconds since the session began.
 *
 * Properties:
 *   overlaid  it is plotted even while another motor is selected
 *   style     for sb_scope_add_trace(); the scope changes it where two would have one colour
 *
 * Signals:
 *   commanded ()  a channel has its first target, or its first following error */
#pragma once

#include "app/core/service/source.h"
#include "app/core/session/history.h"
#include "widgets/waveform.h"

G_BEGIN_DECLS

#define SB_TYPE_WAVEFORMS (sb_waveforms_get_type ())
G_DECLARE_FINAL_TYPE (SbWaveforms, sb_waveforms, SB, WAVEFORMS, GObject)

/* From now on, the waveforms of that source's motors are kept up to date. */
void sb_waveforms_follow (SbSource *source);
/* The item owns the result. */
SbWaveforms *sb_waveforms_get (SbMotorItem *item);

/* It holds only a bounded stretch. */
SbWaveform *sb_waveforms_get_samples (SbWaveforms *self, SbChannel channel);
/* The targets, whoever sent them: each holds until the next. NULL until that channel has one. */
SbWaveform *sb_waveforms_get_commands (SbWaveforms *self, SbChannel channel);
/* The target less what was measured, of the speed or the angle. NULL until there is one. */
SbWaveform *sb_waveforms_get_errors (SbWaveforms *self, SbChannel channel);
/* Any of those, by its SbChannel or SbTrack. */
SbWaveform *sb_waveforms_get_track (SbWaveforms *self, guint track);
guint sb_waveforms_get_style (SbWaveforms *self);
gboolean sb_waveforms_get_overlaid (SbWaveforms *self);
/* The last value of each channel, now or at the playhead; NAN after a gap. */
SbSample sb_waveforms_get_present (SbSource *source, SbMotorItem *item);

/* Takes the values at that moment from samples that are not thinned, as the tracks may be. */
void sb_waveforms_refine_present (SbWaveforms *self, const SbHistory *history, double time_s);

/* Which times the waveforms stand for, and how finely. */
typedef struct
{
  double from_s;
  double to_s;
  double column_s; /* of what came from the file */
  double thinned_until_s;
} SbCoverage;

SbCoverage sb_waveforms_get_coverage (SbWaveforms *self);
/* Replaces their contents with a stretch of the session, followed by any live ones. */
void sb_waveforms_fill (SbWaveforms *self, const SbHistory *history, SbCoverage coverage);
/* `points` are SbPoint, and may be NULL. */
void sb_waveform_append_points (SbWaveform *waveform, const GArray *points);

G_END_DECLS
