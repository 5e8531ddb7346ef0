#include "app/core/session/overview.h"

#include "proto/number.h"

#include <math.h>

/* For each motor in a stretch. Fewer are about as quick to read one by one. */
#define MIN_READINGS 32
/* A channel's number, then its lowest and highest value. */
#define PACKED_BYTES (1 + 2 * sizeof (float))

typedef struct
{
  guint64 n_readings;
  SbRanges ranges;
} Cell;

typedef struct
{
  gint64 number; /* of the stretch that is under way */
  GArray *cells; /* by handle */
} Level;

struct SbOverview
{
  sqlite3_stmt *insert;
  sqlite3_stmt *remove;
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

  for (int i = 0; i < SB_N_CHANNELS; i++)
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
  if ((self->insert = sb_schema_prepare (db, "REPLACE INTO overview VALUES (?,?,?,?,?)", error)) !=
          NULL &&
      (self->remove = sb_schema_prepare (db, "DELETE FROM overview WHERE level = ? AND from_us = ?",
                                         error)) != NULL)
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
  sqlite3_finalize (self->remove);
  g_free (self);
}

/* NAN changes nothing. */
static void
merge (Level *level, guint handle, const Cell *other)
{
  Cell *cell;

  while (level->cells->len <= handle)
    g_array_append_vals (level->cells, &(Cell){ 0, make_empty () }, 1);
  cell = &g_array_index (level->cells, Cell, handle);
  cell->n_readings += other->n_readings;
  for (int i = 0; i < SB_N_CHANNELS; i++)
    {
      cell->ranges.low[i] =
          other->ranges.low[i] < cell->ranges.low[i] ? other->ranges.low[i] : cell->ranges.low[i];
      cell->ranges.high[i] = other->ranges.high[i] > cell->ranges.high[i] ? other->ranges.high[i]
                                                                          : cell->ranges.high[i];
    }
}

static int
pack (const SbRanges *ranges, guint8 *bytes)
{
  int length = 0;

  for (int i = 0; i < SB_N_CHANNELS; i++)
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

  for (; length >= PACKED_BYTES && *bytes < SB_N_CHANNELS;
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

  for (guint handle = 0; handle < level->cells->len; handle++)
    {
      guint64 n_readings = g_array_index (level->cells, Cell, handle).n_readings;

      surplus += n_readings > 0 ? (gint64) n_readings - MIN_READINGS : 0;
    }
  return surplus >= 0;
}

/* Ends a level's stretch, no later than at `end_us`, and hands it up to the next. */
static gboolean
close_stretch (SbOverview *self, int index, gint64 end_us)
{
  Level *level = &self->levels[index];
  gboolean stores = is_worth_storing (level);
  gboolean sound = TRUE;

  for (guint handle = 0; handle < level->cells->len; handle++)
    {
      const Cell *cell = &g_array_index (level->cells, Cell, handle);
      guint8 bytes[SB_N_CHANNELS * PACKED_BYTES] = { 0 };

      if (cell->n_readings > 0 && index + 1 < SB_OVERVIEW_LEVELS)
        merge (level + 1, handle, cell);
      if (cell->n_readings == 0 || !stores || !sound)
        continue;
      sqlite3_bind_int (self->insert, 1, index);
      sqlite3_bind_int64 (self->insert, 2, get_from_us (self, index, level->number));
      sqlite3_bind_int64 (self->insert, 3, self->motor_base + handle);
      sqlite3_bind_int64 (self->insert, 4,
                          MIN (get_from_us (self, index, level->number + 1), end_us));
      sqlite3_bind_blob (self->insert, 5, bytes, pack (&cell->ranges, bytes), SQLITE_STATIC);
      sound = sb_schema_run (self->insert);
    }
  g_array_set_size (level->cells, 0);
  return sound;
}

gboolean
sb_overview_add (SbOverview *self, gint64 time_us, const SbSample *sample)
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
  /* A stretch that was closed without a late reading is no longer true. */
  for (; level < SB_OVERVIEW_LEVELS && locate (level, time_us) < self->levels[level].number;
       level++)
    {
      sqlite3_bind_int (self->remove, 1, level);
      sqlite3_bind_int64 (self->remove, 2, get_from_us (self, level, locate (level, time_us)));
      sound = sound && sb_schema_run (self->remove);
    }
  for (int i = 0; i < SB_N_CHANNELS; i++)
    cell.ranges.low[i] = cell.ranges.high[i] = (float) sample->values[i];
  if (level < SB_OVERVIEW_LEVELS)
    merge (&self->levels[level], sample->motor, &cell);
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
