#include "widgets/waveform-private.h"

#include <math.h>

#define CACHE_LINE_SIZE 64

/* How far a block that a skim leaves out may reach beyond the extremes, as a share of their span.
 */
#define SKIM_TOLERANCE 0.125

typedef struct
{
  SbExtremes extremes;
  double last_time_s;
  double last_value; /* NAN if there is a gap anywhere in the block */
} Block;

G_DEFINE_FINAL_TYPE (SbWaveform, sb_waveform, G_TYPE_OBJECT)

/* The block that starts at entry @index. */
static inline Block
get_block (const SbWaveform *self, int level, guint64 index)
{
  gconstpointer element =
      sb_paged_array_get (&self->levels[level], index >> (SB_WAVEFORM_LEVEL_BITS * level));
  const SbWaveformEntry *entry = element;

  if (level > 0)
    return *(const Block *) element;
  if (isnan (entry->value))
    return (Block){ SB_EXTREMES_EMPTY, entry->time_s, NAN };
  return (Block){ { entry->value, entry->value }, entry->time_s, entry->value };
}

static inline void
merge_extremes (SbExtremes *into, SbExtremes other)
{
  into->low = MIN (into->low, other.low);
  into->high = MAX (into->high, other.high);
}

static Block
sum_up (const SbWaveform *self, int level, guint64 first)
{
  Block block = { .extremes = SB_EXTREMES_EMPTY };

  /* No scan starts before the beginning, so such a block only holds its place. */
  if (first < self->begin)
    return block;

  for (guint64 i = first; i < first + sb_waveform_block_length (level);
       i += sb_waveform_block_length (level - 1))
    {
      const Block child = get_block (self, level - 1, i);

      merge_extremes (&block.extremes, child.extremes);
      block.last_time_s = child.last_time_s;
      block.last_value = isnan (block.last_value) ? NAN : child.last_value;
    }
  return block;
}

static void
drop_before (SbWaveform *self, guint64 begin)
{
  const guint64 old_page = self->begin / SB_PAGE_LENGTH;

  self->begin = begin;
  if (self->begin / SB_PAGE_LENGTH == old_page)
    return;
  for (int level = 0; level <= SB_WAVEFORM_TOP_LEVEL; level++)
    {
      sb_paged_array_drop_before (&self->levels[level],
                                  self->begin / sb_waveform_block_length (level));
      sb_paged_array_drop_before (&self->sums[level],
                                  self->begin / sb_waveform_block_length (level));
    }
}

static void
drop_excess (SbWaveform *self)
{
  if (sb_waveform_get_end (self) - self->begin <= self->capacity)
    return;
  drop_before (self, sb_waveform_get_end (self) - self->capacity);
  self->has_dropped = TRUE;
}

static void
append_entry (SbWaveform *self, SbWaveformEntry entry)
{
  const guint64 end = sb_waveform_get_end (self) + 1;

  *(SbWaveformEntry *) sb_paged_array_append (&self->levels[0]) = entry;
  for (int level = 1; level <= SB_WAVEFORM_TOP_LEVEL && end % sb_waveform_block_length (level) == 0;
       level++)
    {
      const Block block = sum_up (self, level, end - sb_waveform_block_length (level));

      *(Block *) sb_paged_array_append (&self->levels[level]) = block;
      if (level >= SB_WAVEFORM_FIRST_SUM_LEVEL)
        sb_waveform_append_sums (self, level, end - sb_waveform_block_length (level));
    }
  drop_excess (self);
}

static void
sb_waveform_finalize (GObject *object)
{
  SbWaveform *self = SB_WAVEFORM (object);

  for (int level = 0; level <= SB_WAVEFORM_TOP_LEVEL; level++)
    {
      sb_paged_array_clear (&self->levels[level]);
      sb_paged_array_clear (&self->sums[level]);
    }
  G_OBJECT_CLASS (sb_waveform_parent_class)->finalize (object);
}

static void
sb_waveform_class_init (SbWaveformClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_waveform_finalize;
}

static void
sb_waveform_init (SbWaveform *self)
{
  self->capacity = G_MAXSIZE;
  self->last.time_s = -G_MAXDOUBLE;
  for (int level = 0; level <= SB_WAVEFORM_TOP_LEVEL; level++)
    {
      sb_paged_array_init (&self->levels[level],
                           level == 0 ? sizeof (SbWaveformEntry) : sizeof (Block));
      sb_paged_array_init (&self->sums[level], sizeof (SbWaveformSums));
    }
  self->supplied_s = SB_EXTREMES_EMPTY;
  self->reading.time_s = NAN;
  sb_waveform_set_coverage (self, -INFINITY, INFINITY, -INFINITY);
}

SbWaveform *
sb_waveform_new (gsize capacity)
{
  SbWaveform *self = g_object_new (SB_TYPE_WAVEFORM, NULL);

  sb_waveform_set_capacity (self, capacity);
  return self;
}

void
sb_waveform_set_capacity (SbWaveform *self, gsize capacity)
{
  g_return_if_fail (SB_IS_WAVEFORM (self));
  g_return_if_fail (capacity > 0);

  self->capacity = capacity;
  drop_excess (self);
}

void
sb_waveform_clear (SbWaveform *self)
{
  g_return_if_fail (SB_IS_WAVEFORM (self));

  drop_before (self, sb_waveform_get_end (self));
  self->last.time_s = -G_MAXDOUBLE;
  self->ends_in_gap = FALSE;
  self->has_dropped = FALSE;
  sb_waveform_set_coverage (self, -INFINITY, INFINITY, -INFINITY);
}

void
sb_waveform_append (SbWaveform *self, double time_s, double value)
{
  g_return_if_fail (SB_IS_WAVEFORM (self));

  if (!isfinite (value) || !isfinite (time_s))
    {
      sb_waveform_append_gap (self);
      return;
    }
  self->last = (SbWaveformEntry){ MAX (time_s, self->last.time_s), value };
  self->ends_in_gap = FALSE;
  append_entry (self, self->last);
}

void
sb_waveform_append_gap (SbWaveform *self)
{
  g_return_if_fail (SB_IS_WAVEFORM (self));

  if (self->ends_in_gap || sb_waveform_get_end (self) == self->begin)
    return;
  self->ends_in_gap = TRUE;
  append_entry (self, (SbWaveformEntry){ self->last.time_s, NAN });
}

gboolean
sb_waveform_get_last (const SbWaveform *self, double *time_s, double *value)
{
  if (sb_waveform_get_end (self) == self->begin)
    return FALSE;
  if (time_s != NULL)
    *time_s = self->last.time_s;
  if (value != NULL)
    *value = self->last.value;
  return TRUE;
}

gboolean
sb_waveform_ends_in_gap (const SbWaveform *self)
{
  return self->ends_in_gap;
}

guint64
sb_waveform_get_begin (const SbWaveform *self)
{
  return self->begin;
}

guint64
sb_waveform_get_end (const SbWaveform *self)
{
  return self->levels[0].end;
}

SbWaveformEntry
sb_waveform_get_entry (const SbWaveform *self, guint64 index)
{
  g_assert (index >= self->begin && index < sb_waveform_get_end (self));

  return *(const SbWaveformEntry *) sb_paged_array_get (&self->levels[0], index);
}

guint64
sb_waveform_find (const SbWaveform *self, double time_s)
{
  guint64 low = self->begin;
  guint64 high = sb_waveform_get_end (self);

  while (low < high)
    {
      const guint64 middle = low + (high - low) / 2;

      if (sb_waveform_get_entry (self, middle).time_s < time_s)
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}

/* A long history is far larger than the cache, so its lines are asked for together and not one by
 * one. Siblings lie side by side in one page.
 * Unless it is inlined at once, GCC finds that it has no effect and drops the calls. */
G_ALWAYS_INLINE static inline void
prefetch_siblings (const SbWaveform *self, int level, guint64 index)
{
  const SbPagedArray *array = &self->levels[level];
  const guint64 first = index >> (SB_WAVEFORM_LEVEL_BITS * (level + 1)) << SB_WAVEFORM_LEVEL_BITS;
  const guint8 *bytes;

  if (first >= array->end)
    return;
  bytes = sb_paged_array_get (array, first);
  for (gsize offset = 0; offset < array->element_size << SB_WAVEFORM_LEVEL_BITS;
       offset += CACHE_LINE_SIZE)
    __builtin_prefetch (bytes + offset);
}

/* Block @number and those after it under the same parent, as far as they are complete. */
static inline guint64
count_siblings (const SbPagedArray *level, guint64 number)
{
  const guint64 stop = MIN ((number | (sb_waveform_block_length (1) - 1)) + 1, level->end);

  return stop > number ? stop - number : 0;
}

static inline gboolean
fits (const Block *block, double before_s, gboolean stop_at_gap)
{
  return block->last_time_s < before_s && !(stop_at_gap && isnan (block->last_value));
}

static inline gboolean
adds_little (const Block *block, SbExtremes extremes)
{
  const double tolerance = SKIM_TOLERANCE * (extremes.high - extremes.low);

  return !isnan (block->last_value) && block->extremes.low >= extremes.low - tolerance &&
         block->extremes.high <= extremes.high + tolerance;
}

/* Climbs to ever larger blocks; once one does not fit, the stop lies inside it, so descends.
 * Returns the last value that it took if it stopped short, after @enough_s, and else NAN. */
G_ALWAYS_INLINE static inline double
walk (const SbWaveform *self,
      guint64 *from,
      double before_s,
      double enough_s,
      gboolean stop_at_gap,
      SbExtremes *result)
{
  const guint64 end = sb_waveform_get_end (self);
  guint64 index = MAX (*from, self->begin);
  SbExtremes extremes = *result;
  SbWaveformEntry last = { -INFINITY, NAN };
  int ceiling = SB_WAVEFORM_TOP_LEVEL;
  int level = 0;

  while (ceiling >= 0)
    {
      while (level < ceiling && index % sb_waveform_block_length (level + 1) == 0)
        level++;

      if (level > 0)
        {
          const guint64 number = index >> (SB_WAVEFORM_LEVEL_BITS * level);
          const guint64 n_siblings = count_siblings (&self->levels[level], number);
          const Block *blocks =
              n_siblings > 0 ? sb_paged_array_get (&self->levels[level], number) : NULL;
          guint64 i = 0;

          for (; i < n_siblings && fits (&blocks[i], before_s, stop_at_gap); i++)
            merge_extremes (&extremes, blocks[i].extremes);
          index += i * sb_waveform_block_length (level);
          if (i > 0)
            last = (SbWaveformEntry){ blocks[i - 1].last_time_s, blocks[i - 1].last_value };
          if (i > 0 && i == n_siblings)
            continue;
          if (i < n_siblings && last.time_s > enough_s && adds_little (&blocks[i], extremes))
            break;
        }
      else if (index < end)
        {
          const Block entry = get_block (self, 0, index);

          if (fits (&entry, before_s, stop_at_gap))
            {
              merge_extremes (&extremes, entry.extremes);
              index++;
              continue;
            }
        }
      ceiling = --level;
      if (level >= 0)
        prefetch_siblings (self, level, index);
    }
  *from = index;
  *result = extremes;
  return ceiling >= 0 ? last.value : NAN;
}

guint64
sb_waveform_scan (const SbWaveform *self,
                  guint64 from,
                  double before_s,
                  gboolean stop_at_gap,
                  SbExtremes *extremes)
{
  walk (self, &from, before_s, INFINITY, stop_at_gap, extremes);
  return from;
}

double
sb_waveform_skim (const SbWaveform *self,
                  guint64 *index,
                  double before_s,
                  double slack_s,
                  SbExtremes *extremes)
{
  return walk (self, index, before_s, before_s - slack_s, TRUE, extremes);
}

double
sb_waveform_interpolate (const SbWaveform *self, guint64 index, double time_s)
{
  SbWaveformEntry a;
  SbWaveformEntry b;
  double share;

  if (index <= self->begin || index >= sb_waveform_get_end (self))
    return NAN;
  a = sb_waveform_get_entry (self, index - 1);
  b = sb_waveform_get_entry (self, index);
  share = b.time_s > a.time_s ? (time_s - a.time_s) / (b.time_s - a.time_s) : 1;
  return a.value + (b.value - a.value) * share;
}

SbExtremes
sb_waveform_get_extremes (const SbWaveform *self, double from_s, double before_s)
{
  SbExtremes extremes = SB_EXTREMES_EMPTY;
  const guint64 first = sb_waveform_find (self, from_s);
  const guint64 stop = sb_waveform_scan (self, first, before_s, FALSE, &extremes);

  sb_extremes_add (&extremes, sb_waveform_interpolate (self, first, from_s));
  sb_extremes_add (&extremes, sb_waveform_interpolate (self, stop, before_s));
  return extremes;
}

gboolean
sb_waveform_get_nearest (const SbWaveform *self,
                         double time_s,
                         double reach_s,
                         SbWaveformEntry *sample)
{
  const guint64 next = sb_waveform_find (self, time_s);
  SbWaveformEntry before = { -INFINITY, NAN };
  SbWaveformEntry after = { INFINITY, NAN };
  gboolean on_line;

  if (next < sb_waveform_get_end (self))
    after = sb_waveform_get_entry (self, next);
  if (next > self->begin)
    before = sb_waveform_get_entry (self, next - 1);

  on_line = !isnan (before.value);
  if (!on_line && next > self->begin + 1)
    before = sb_waveform_get_entry (self, next - 2);

  *sample = time_s - before.time_s < after.time_s - time_s ? before : after;
  return !isnan (sample->value) && (on_line || fabs (sample->time_s - time_s) <= reach_s);
}

double
sb_waveform_get_held (const SbWaveform *self, double time_s)
{
  const guint64 next = sb_waveform_find (self, nextafter (time_s, INFINITY));

  return next > self->begin ? sb_waveform_get_entry (self, next - 1).value : NAN;
}

void
sb_waveform_end_hold (SbWaveform *self, double time_s)
{
  double value;

  if (sb_waveform_ends_in_gap (self) || !sb_waveform_get_last (self, NULL, &value))
    return;
  sb_waveform_append (self, time_s, value);
  sb_waveform_append_gap (self);
}
