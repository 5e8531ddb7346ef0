#include "widgets/waveform-private.h"

#include <math.h>

void
sb_waveform_set_coverage (SbWaveform *self, double from_s, double to_s, double thinned_until_s)
{
  g_return_if_fail (SB_IS_WAVEFORM (self));

  self->covered_s = (SbExtremes){ from_s, to_s };
  self->thinned_until_s = thinned_until_s;
}

void
sb_waveform_supply_statistics (SbWaveform *self,
                               double from_s,
                               double to_s,
                               const SbStatistics *statistics)
{
  g_return_if_fail (SB_IS_WAVEFORM (self));

  self->supplied_s = (SbExtremes){ from_s, to_s };
  self->supplied = *statistics;
}

void
sb_waveform_supply_reading (SbWaveform *self, double time_s, double value)
{
  g_return_if_fail (SB_IS_WAVEFORM (self));

  self->reading = (SbWaveformEntry){ time_s, value };
}

double
sb_waveform_read (const SbWaveform *self, double time_s)
{
  return self->reading.time_s == time_s && !isnan (self->reading.value)
             ? self->reading.value
             : sb_waveform_get_held (self, time_s);
}

static gboolean
is_supplied (const SbWaveform *self, double from_s, double to_s)
{
  return self->supplied_s.low == from_s && self->supplied_s.high == to_s;
}

SbDetail
sb_waveform_get_detail (const SbWaveform *self, double from_s, double to_s)
{
  if (is_supplied (self, from_s, to_s))
    return SB_DETAIL_FULL;
  if (from_s < self->covered_s.low || to_s > self->covered_s.high ||
      (self->has_dropped && from_s < sb_waveform_get_entry (self, self->begin).time_s))
    return SB_DETAIL_PARTIAL;
  return from_s < self->thinned_until_s ? SB_DETAIL_OUTLINE : SB_DETAIL_FULL;
}

/* Adds what lies between the two times of the step from entry @index - 1 to entry @index. */
static void
add_step (const SbWaveform *self, guint64 index, double from_s, double to_s, SbWaveformSums *sums)
{
  SbWaveformEntry a;
  SbWaveformEntry b;
  double length_s;
  double share;

  if (index <= self->begin || index >= sb_waveform_get_end (self))
    return;
  a = sb_waveform_get_entry (self, index - 1);
  b = sb_waveform_get_entry (self, index);
  from_s = MAX (from_s, a.time_s);
  length_s = MIN (to_s, b.time_s) - from_s;
  if (!(length_s > 0) || isnan (a.value) || isnan (b.value))
    return;

  share = (from_s - a.time_s + length_s / 2) / (b.time_s - a.time_s);
  sums->duration_s += length_s;
  sums->sloped.value += length_s * ((1 - share) * a.value + share * b.value);
  sums->sloped.square += length_s * ((1 - share) * a.value * a.value + share * b.value * b.value);
  sums->held.value += length_s * a.value;
  sums->held.square += length_s * a.value * a.value;
}

/* Adds the whole steps that lead up to the entries [index, stop), from blocks up to @top_level. */
static void
add_steps (const SbWaveform *self, guint64 index, guint64 stop, int top_level, SbWaveformSums *sums)
{
  while (index < stop)
    {
      const SbWaveformSums *block;
      int level = 0;

      while (level < top_level && index % sb_waveform_block_length (level + 1) == 0 &&
             index + sb_waveform_block_length (level + 1) <= stop)
        level++;
      if (level < SB_WAVEFORM_FIRST_SUM_LEVEL)
        {
          add_step (self, index++, -INFINITY, INFINITY, sums);
          continue;
        }
      block = sb_paged_array_get (&self->sums[level], index / sb_waveform_block_length (level));
      sums->duration_s += block->duration_s;
      sums->sloped.value += block->sloped.value;
      sums->sloped.square += block->sloped.square;
      sums->held.value += block->held.value;
      sums->held.square += block->held.square;
      index += sb_waveform_block_length (level);
    }
}

void
sb_waveform_append_sums (SbWaveform *self, int level, guint64 first)
{
  SbWaveformSums sums = { 0 };

  /* No measurement starts before the beginning, so such a block only holds its place. */
  if (first >= self->begin)
    add_steps (self, first, first + sb_waveform_block_length (level), level - 1, &sums);
  *(SbWaveformSums *) sb_paged_array_append (&self->sums[level]) = sums;
}

static SbExtremes
find_extremes (const SbWaveform *self, double from_s, double to_s, gboolean held)
{
  const guint64 first = sb_waveform_find (self, from_s);
  SbExtremes extremes = SB_EXTREMES_EMPTY;
  const guint64 stop = sb_waveform_scan (self, first, nextafter (to_s, INFINITY), FALSE, &extremes);

  if (held)
    sb_extremes_add (&extremes, sb_waveform_get_held (self, from_s));
  else
    {
      sb_extremes_add (&extremes, sb_waveform_interpolate (self, first, from_s));
      sb_extremes_add (&extremes, sb_waveform_interpolate (self, stop, to_s));
    }
  return extremes;
}

static SbWaveformSums
integrate (const SbWaveform *self, double from_s, double to_s, gboolean held)
{
  const guint64 first = sb_waveform_find (self, from_s);
  const guint64 stop = sb_waveform_find (self, to_s);
  SbWaveformSums sums = { 0 };

  add_step (self, first, from_s, to_s, &sums);
  add_steps (self, first + 1, stop, SB_WAVEFORM_TOP_LEVEL, &sums);
  if (stop > first)
    add_step (self, stop, from_s, to_s, &sums);

  if (held && !self->ends_in_gap && to_s > self->last.time_s)
    {
      const double length_s = to_s - MAX (from_s, self->last.time_s);

      sums.duration_s += length_s;
      sums.held.value += length_s * self->last.value;
      sums.held.square += length_s * self->last.value * self->last.value;
    }
  return sums;
}

SbStatistics
sb_waveform_measure (const SbWaveform *self, double from_s, double to_s, gboolean held)
{
  const SbDetail detail = sb_waveform_get_detail (self, from_s, to_s);
  const SbExtremes extremes = find_extremes (self, from_s, to_s, held);
  SbWaveformSums sums;
  SbMoments moments;

  if (is_supplied (self, from_s, to_s))
    return self->supplied;
  if (detail == SB_DETAIL_PARTIAL || extremes.low > extremes.high || from_s > to_s)
    return (SbStatistics){ NAN, NAN, NAN, NAN };
  if (detail == SB_DETAIL_OUTLINE)
    return (SbStatistics){ extremes.low, extremes.high, NAN, NAN };
  if (extremes.low == extremes.high)
    return (SbStatistics){ extremes.low, extremes.low, extremes.low, fabs (extremes.low) };

  /* Lone samples last no time, and so have no mean. */
  sums = integrate (self, from_s, to_s, held);
  if (sums.duration_s == 0)
    return (SbStatistics){ extremes.low, extremes.high, NAN, NAN };
  moments = held ? sums.held : sums.sloped;
  return (SbStatistics){ extremes.low, extremes.high, moments.value / sums.duration_s,
                         sqrt (moments.square / sums.duration_s) };
}
