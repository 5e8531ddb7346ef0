#pragma once

#include <glib-object.h>

G_BEGIN_DECLS

/* One channel's history, indexed so that the extremes of any stretch are cheap to find.
 * It takes about 22 bytes a sample, emits no signals and belongs to one thread. */
#define SB_TYPE_WAVEFORM (sb_waveform_get_type ())
G_DECLARE_FINAL_TYPE (SbWaveform, sb_waveform, SB, WAVEFORM, GObject)

/* Beyond @capacity entries the oldest are dropped. A gap takes the place of one sample. */
SbWaveform *sb_waveform_new (gsize capacity);
void sb_waveform_set_capacity (SbWaveform *self, gsize capacity);

/* Drops every entry, after which times may start over. */
void sb_waveform_clear (SbWaveform *self);

/* A value that is not finite is a gap. A time before the last one is moved up to it. */
void sb_waveform_append (SbWaveform *self, double time_s, double value);

/* The next sample will not be joined to the last. Repeating this adds nothing. */
void sb_waveform_append_gap (SbWaveform *self);

/* For values that hold until the next, such as commands: repeats the last at @time_s, then adds
 * a gap. A gap alone has no time of its own, and would end the hold where it began. */
void sb_waveform_end_hold (SbWaveform *self, double time_s);

/* The newest sample, even if a gap follows it; FALSE if it is empty.
 * Either output may be NULL. */
gboolean sb_waveform_get_last (const SbWaveform *self, double *time_s, double *value);
gboolean sb_waveform_ends_in_gap (const SbWaveform *self);

/* Of a stretch of time, without its gaps. The mean and the RMS weigh each sample by the time to its
 * neighbours (the trapezoid rule on the values and on their squares). NAN where there is none. */
typedef struct
{
  double min;
  double max;
  double mean;
  double rms;
} SbStatistics;

typedef enum
{
  SB_DETAIL_FULL,
  SB_DETAIL_OUTLINE, /* some of it is thinned to extremes, which give no mean or RMS */
  SB_DETAIL_PARTIAL, /* some of it is not held at all */
} SbDetail;

/* For a waveform that is filled from a longer record: it stands for the times from @from_s to
 * @to_s, and before @thinned_until_s holds only extremes. Clearing it makes it the whole record
 * again. */
void
sb_waveform_set_coverage (SbWaveform *self, double from_s, double to_s, double thinned_until_s);

/* Gives the figures of the record itself, for measuring between exactly these times. They last
 * until others are supplied. */
void sb_waveform_supply_statistics (SbWaveform *self,
                                    double from_s,
                                    double to_s,
                                    const SbStatistics *statistics);

/* Gives the record's own value at exactly that time, which thinned entries may not have. It lasts
 * until another is supplied. */
void sb_waveform_supply_reading (SbWaveform *self, double time_s, double value);
/* As sb_waveform_get_held(), but a supplied reading goes first. */
double sb_waveform_read (const SbWaveform *self, double time_s);

/* How well that stretch can be measured; in full, if its figures have been supplied. */
SbDetail sb_waveform_get_detail (const SbWaveform *self, double from_s, double to_s);

/* What the detail does not give is NAN. With @held, each value lasts until the next, and the last
 * until @to_s. Takes logarithmic time. */
SbStatistics
sb_waveform_measure (const SbWaveform *self, double from_s, double to_s, gboolean held);

/* The rest is for drawing. An entry keeps its index for life; those still held are
 * [begin, end). A gap is an entry with the time of the sample before it and the value NAN. */

typedef struct
{
  double time_s;
  double value;
} SbWaveformEntry;

/* Empty while low > high. */
typedef struct
{
  double low;
  double high;
} SbExtremes;

#define SB_EXTREMES_EMPTY ((SbExtremes){ G_MAXDOUBLE, -G_MAXDOUBLE })

/* Ignores NAN. */
static inline void
sb_extremes_add (SbExtremes *self, double value)
{
  self->low = value < self->low ? value : self->low;
  self->high = value > self->high ? value : self->high;
}

guint64 sb_waveform_get_begin (const SbWaveform *self);
guint64 sb_waveform_get_end (const SbWaveform *self);
SbWaveformEntry sb_waveform_get_entry (const SbWaveform *self, guint64 index);

/* The index of the first entry at or after @time_s, or the end. */
guint64 sb_waveform_find (const SbWaveform *self, double time_s);

/* Widens @extremes by the entries from index @from on that are earlier than @before_s, and
 * returns the index of the first one left out. Takes logarithmic time. */
guint64 sb_waveform_scan (const SbWaveform *self,
                          guint64 from,
                          double before_s,
                          gboolean stop_at_gap,
                          SbExtremes *extremes);

/* A scan that stops at a gap, and advances @index. It may also stop up to @slack_s short, before
 * entries that would hardly widen @extremes, and then returns the last value that it took; else
 * NAN. That spares it the finest levels of a long history, which are never in the cache. */
double sb_waveform_skim (const SbWaveform *self,
                         guint64 *index,
                         double before_s,
                         double slack_s,
                         SbExtremes *extremes);

/* The height at @time_s of the line from entry @index - 1 to entry @index; NAN if there is
 * no such line. */
double sb_waveform_interpolate (const SbWaveform *self, guint64 index, double time_s);

/* The value of the last entry at or before @time_s; NAN if that is a gap, or there is none. */
double sb_waveform_get_held (const SbWaveform *self, double time_s);

/* The extremes of the line between two times, including where it enters and leaves. */
SbExtremes sb_waveform_get_extremes (const SbWaveform *self, double from_s, double before_s);

/* The sample nearest to @time_s. In a gap or before the first sample there is none, unless one
 * is within @reach_s. */
gboolean sb_waveform_get_nearest (const SbWaveform *self,
                                  double time_s,
                                  double reach_s,
                                  SbWaveformEntry *sample);

G_END_DECLS
