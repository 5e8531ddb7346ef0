#pragma once

#include "widgets/paged-array.h"
#include "widgets/waveform.h"

G_BEGIN_DECLS

/* Level 0 holds the entries. Block i of level n sums up entries [i × 8^n, (i + 1) × 8^n), and
 * is written once, when the last of them arrives. */
#define SB_WAVEFORM_LEVEL_BITS 3
#define SB_WAVEFORM_TOP_LEVEL 8
#define SB_WAVEFORM_FIRST_SUM_LEVEL 2

/* Integrals over time of the value and of its square. */
typedef struct
{
  double value;
  double square;
} SbMoments;

/* Of the steps that lead up to each entry of a block. Running totals would be simpler, but would
 * lose a quiet stretch in the rounding of a loud one before it. */
typedef struct
{
  double duration_s;
  SbMoments sloped;
  SbMoments held;
} SbWaveformSums;

struct _SbWaveform
{
  GObject parent_instance;

  SbPagedArray levels[SB_WAVEFORM_TOP_LEVEL + 1];
  SbPagedArray sums[SB_WAVEFORM_TOP_LEVEL + 1]; /* apart, since drawing never reads them */
  gsize capacity;
  guint64 begin;
  SbWaveformEntry last;
  gboolean ends_in_gap;

  gboolean has_dropped; /* for lack of capacity */
  SbExtremes covered_s;
  double thinned_until_s;
  SbExtremes supplied_s;
  SbStatistics supplied;
  SbWaveformEntry reading; /* as it was supplied */
};

static inline guint64
sb_waveform_block_length (int level)
{
  return (guint64) 1 << (SB_WAVEFORM_LEVEL_BITS * level);
}

/* Writes the sums of the block that has just been completed, which starts at entry @first. */
void sb_waveform_append_sums (SbWaveform *self, int level, guint64 first);

G_END_DECLS
