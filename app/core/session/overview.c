#include "app/core/session/overview.h"

#include "proto/number.h"

#include <math.h>

/* For each motor in a stretch. Fewer are about as quick to read one by one. */
#define MIN_READINGS 64
/* A track's number, then its lowest and highest value. */
#define PACKED_BYTES (1 + 2 * sizeof (float))

typedef struct
{
  guint64 n_readings;
  SbRanges ranges;
} Cell;

typedef struct
{
  gint64 number; /* of the stretch that is under way */
  GArray *cells; /* by the motor's row, less the base */
} Level;

struct SbOverview
{
  sqlite3_stmt *insert;
  sqlite3_stmt *select;
  gint64 motor_base;
  gint64 start_us;
  gint64 end_us;
  Level levels[SB_OVERVIEW_LEVELS];
};

static gint64
locate (int level, gint64 time_us)
{
  return time_us >> (SB_OVERVIEW_SHIFT + level);
}

static gint64
get_from_us (const SbOverview *self, int level, gint64 number)
{
  return MAX (number << (SB_OVERVIEW_SHIFT + level), self->start_us);
}

static SbRanges
make_empty (void)
{
  SbRanges ranges;

  for (int i = 0; i < SB_N_TRACKS; i++)
    {
      ranges.low[i] = INFINITY;
      ranges.high[i] = -INFINITY;
    }
  return ranges;
}

void
sb_overview_restart (SbOverview *self)
{
  self->start_us = self->end_us;
  for (int level = 0; level < SB_OVERVIEW_LEVELS; level++)
    {
      self->levels[level].number = locate (level, self->start_us);
      g_array_set_size (self->levels[level].cells, 0);
    }
}

SbOverview *
sb_overview_new (sqlite3 *db, gint64 motor_base, gint64 start_us, GError **error)
{
  SbOverview *self = g_new0 (SbOverview, 1);

  self->motor_base = motor_base;
  self->end_us = start_us;
  for (int level = 0; level < SB_OVERVIEW_LEVELS; level++)
    self->levels[level].cells = g_array_new (FALSE, FALSE, sizeof (Cell));
  sb_overview_restart (self);
  self->insert = sb_schema_prepare (
      db, "REPLACE INTO overview (level, from_us, motor, to_us, extremes) VALUES (?,?,?,?,?)",
      error);
  if (self->insert != NULL)
    self->select =
        sb_schema_prepare (db,
                           "SELECT to_us, iif(motor = ?3, extremes, NULL) FROM overview"
                           "  WHERE level = ?1 AND from_us = ?2 ORDER BY motor = ?3 DESC LIMIT 1",
                           error);
  if (self->select != NULL)
    return self;
  sb_overview_free (self);
  return NULL;
}

void
sb_overview_free (SbOverview *self)
{
  for (int level = 0; level < SB_OVERVIEW_LEVELS; level++)
    g_array_unref (self->levels[level].cells);
  sqlite3_finalize (self->insert);
  sqlite3_finalize (self->select);
  g_free (self);
}

/* NAN changes nothing. */
static void
widen (SbRanges *ranges, const SbRanges *other)
{
  for (int i = 0; i < SB_N_TRACKS; i++)
    {
      ranges->low[i] = other->low[i] < ranges->low[i] ? other->low[i] : ranges->low[i];
      ranges->high[i] = other->high[i] > ranges->high[i] ? other->high[i] : ranges->high[i];
    }
}

static void
merge (Level *level, guint place, const Cell *other)
{
  Cell *cell;

  while (level->cells->len <= place)
    g_array_append_vals (level->cells, &(Cell){ 0, make_empty () }, 1);
  cell = &g_array_index (level->cells, Cell, place);
  cell->n_readings += other->n_readings;
  widen (&cell->ranges, &other->ranges);
}

static int
pack (const SbRanges *ranges, guint8 *bytes)
{
  int length = 0;

  for (int i = 0; i < SB_N_TRACKS; i++)
    if (ranges->low[i] <= ranges->high[i])
      {
        bytes[length] = i;
        sb_number_write (SB_F32, bytes + length + 1, ranges->low[i]);
        sb_number_write (SB_F32, bytes + length + 1 + sizeof (float), ranges->high[i]);
        length += PACKED_BYTES;
      }
  return length;
}

SbRanges
sb_overview_unpack (const guint8 *bytes, gsize length)
{
  SbRanges ranges = make_empty ();

  for (; length >= PACKED_BYTES && *bytes < SB_N_TRACKS;
       bytes += PACKED_BYTES, length -= PACKED_BYTES)
    {
      ranges.low[*bytes] = (float) sb_number_read (SB_F32, bytes + 1);
      ranges.high[*bytes] = (float) sb_number_read (SB_F32, bytes + 1 + sizeof (float));
    }
  return ranges;
}

static gboolean
is_worth_storing (const Level *level)
{
  gint64 surplus = 0;

  for (guint place = 0; place < level->cells->len; place++)
    {
      guint64 n_readings = g_array_index (level->cells, Cell, place).n_readings;

      surplus += n_readings > 0 ? (gint64) n_readings - MIN_READINGS : 0;
    }
  return surplus >= 0;
}

static gboolean
store (SbOverview *self,
       int level,
       gint64 from_us,
       gint64 to_us,
       gint64 motor_row,
       const SbRanges *ranges)
{
  guint8 bytes[SB_N_TRACKS * PACKED_BYTES] = { 0 };

  sqlite3_bind_int (self->insert, 1, level);
  sqlite3_bind_int64 (self->insert, 2, from_us);
  sqlite3_bind_int64 (self->insert, 3, motor_row);
  sqlite3_bind_int64 (self->insert, 4, to_us);
  sqlite3_bind_blob (self->insert, 5, bytes, pack (ranges, bytes), SQLITE_STATIC);
  return sb_schema_run (self->insert);
}

/* Adds a late reading to the stretch that was closed without it, if that was stored. */
static gboolean
amend (SbOverview *self, int level, gint64 time_us, gint64 motor_row, const SbRanges *late)
{
  gint64 from_us = get_from_us (self, level, locate (level, time_us));
  const guint8 *bytes;
  SbRanges ranges;
  gint64 to_us;

  sqlite3_bind_int (self->select, 1, level);
  sqlite3_bind_int64 (self->select, 2, from_us);
  sqlite3_bind_int64 (self->select, 3, motor_row);
  if (sqlite3_step (self->select) != SQLITE_ROW)
    return sb_schema_finish (self->select, NULL);
  to_us = sqlite3_column_int64 (self->select, 0);
  bytes = sqlite3_column_blob (self->select, 1);
  ranges = sb_overview_unpack (bytes, sqlite3_column_bytes (self->select, 1));
  sqlite3_reset (self->select);
  widen (&ranges, late);
  return store (self, level, from_us, to_us, motor_row, &ranges);
}

/* Ends a level's stretch, no later than at `end_us`, and hands it up to the next. */
static gboolean
close_stretch (SbOverview *self, int index, gint64 end_us)
{
  Level *level = &self->levels[index];
  gboolean stores = is_worth_storing (level);
  gboolean sound = TRUE;

  for (guint place = 0; place < level->cells->len; place++)
    {
      const Cell *cell = &g_array_index (level->cells, Cell, place);

      if (cell->n_readings > 0 && index + 1 < SB_OVERVIEW_LEVELS)
        merge (level + 1, place, cell);
      if (cell->n_readings == 0 || !stores || !sound)
        continue;
      sound = store (self, index, get_from_us (self, index, level->number),
                     MIN (get_from_us (self, index, level->number + 1), end_us),
                     self->motor_base + place, &cell->ranges);
    }
  g_array_set_size (level->cells, 0);
  return sound;
}

gboolean
sb_overview_add (SbOverview *self, gint64 time_us, gint64 motor_row, const SbSample *sample)
{
  Cell cell = { 1 };
  gboolean sound = TRUE;
  int level = 0;

  if (time_us < self->start_us)
    return TRUE;
  self->end_us = MAX (self->end_us, time_us + 1);
  for (int i = 0; i < SB_OVERVIEW_LEVELS && locate (i, time_us) > self->levels[i].number; i++)
    {
      sound = close_stretch (self, i, SB_SESSION_MAX_US) && sound;
      self->levels[i].number = locate (i, time_us);
    }
  for (SbTrack i = 0; i < SB_N_TRACKS; i++)
    cell.ranges.low[i] = cell.ranges.high[i] = (float) sb_sample_get_track (sample, i);
  for (; level < SB_OVERVIEW_LEVELS && locate (level, time_us) < self->levels[level].number;
       level++)
    sound = sound && amend (self, level, time_us, motor_row, &cell.ranges);
  if (level < SB_OVERVIEW_LEVELS)
    merge (&self->levels[level], motor_row - self->motor_base, &cell);
  return sound;
}

gboolean
sb_overview_finish (SbOverview *self)
{
  gboolean sound = TRUE;

  for (int level = 0; sound && level < SB_OVERVIEW_LEVELS; level++)
    sound = close_stretch (self, level, self->end_us);
  return sound;
}
