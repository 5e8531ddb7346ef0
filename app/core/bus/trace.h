/* The latest frames of a bus, as lines of text that can be filtered. Each frame has a number for
 * life; those still held are [begin, end). */

#pragma once

#include "app/core/base/time-base.h"
#include "app/core/model/motor.h"

#define SB_TRACE_CAPACITY 50000

typedef struct SbTrace SbTrace;

/* `start_us` is the time that the lines show as 0. */
SbTrace *sb_trace_new (SbMedium medium, gint64 start_us);
void sb_trace_free (SbTrace *self);

/* Its lines begin with plain seconds until they are given this form. */
void sb_trace_set_time_base (SbTrace *self, const SbTimeBase *time_base);
/* Has that motor's frames read in its own dialect. */
void sb_trace_introduce (SbTrace *self, guint8 interface, const SbMotor *motor);
void sb_trace_add (SbTrace *self, const SbFrame *frame);
void sb_trace_clear (SbTrace *self);

guint64 sb_trace_get_end (const SbTrace *self);
/* Time, direction, bytes and meaning, without a line end. */
void sb_trace_append_line (const SbTrace *self, guint64 number, GString *text);

/* Which lines hold every one of some phrases. It works in short spells, so as to hold no one up. */
typedef struct SbTraceFilter SbTraceFilter;

/* Commas separate the phrases, case is ignored, and one that starts with "!" must be absent. */
SbTraceFilter *sb_trace_filter_new (const char *phrases);
void sb_trace_filter_free (SbTraceFilter *self);
gboolean sb_trace_filter_accepts (const SbTraceFilter *self, const char *line);
/* Looks at up to `n_frames` more, the newest first. FALSE while some remain. */
gboolean sb_trace_filter_update (SbTraceFilter *self, const SbTrace *trace, guint n_frames);
/* The numbers of the frames that match so far, as guint64, in order. */
const GArray *sb_trace_filter_get_matches (const SbTraceFilter *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbTrace, sb_trace_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbTraceFilter, sb_trace_filter_free)
