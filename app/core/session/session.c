#include "app/core/session/session.h"

#include "app/core/base/text.h"
#include "app/core/session/reserve.h"
#include "app/core/session/session-motors.h"
#include "proto/fault.h"

#include <glib/gi18n.h>
#include <string.h>

/* No more are listed. */
#define MAX_BUSES 1000

void
sb_session_free (SbSession *self)
{
  sqlite3_close (self->db);
  g_hash_table_unref (self->handles);
  g_hash_table_unref (self->connections);
  g_array_unref (self->motors);
  g_array_unref (self->buses);
  g_free (self->path);
  g_free (self->name);
  g_free (self->annotation);
  g_free (self->bus);
  g_free (self);
}

static char *
dup_line (sqlite3_stmt *row, int column)
{
  return *sb_schema_get_text (row, column) != '\0'
             ? sb_text_make_printable (sb_schema_get_text (row, column))
             : NULL;
}

static gint64
get_count (sqlite3_stmt *row, int column)
{
  return sb_schema_get_time_us (row, column);
}

static gboolean
read_totals (SbSession *self, gboolean is_live, GError **error)
{
  g_autoptr (sqlite3_stmt) row = sb_schema_query (
      self->db,
      "SELECT (SELECT started_unix_us - start_us FROM connections ORDER BY id),"
      "  ifnull(min(timed), 1), max(end_us),"
      "  (SELECT max(time_us) FROM frames), (SELECT max(time_us) FROM readings),"
      "  total(frames), total(dropped), (SELECT max(id) FROM events),"
      "  (SELECT value FROM properties WHERE name = 'name'),"
      "  (SELECT value FROM properties WHERE name = 'annotation'),"
      "  (SELECT value FROM properties WHERE name = 'automatic'),"
      "  (SELECT value FROM properties WHERE name = 'kept'),"
      "  (SELECT count(*) FROM properties WHERE name GLOB 'open.*'),"
      "  (SELECT count(*) FROM properties WHERE " SB_LATEST_OPEN_MARKS ") FROM connections",
      error);

  if (row == NULL)
    return FALSE;
  self->started_unix_us = sb_schema_get_time_us (row, 0);
  self->timed = sqlite3_column_int (row, 1);
  self->duration_us = sb_schema_get_time_us (row, 2);
  for (int column = 2; column <= 4; column++)
    self->end_us = MAX (self->end_us, sb_schema_get_time_us (row, column));
  self->n_frames = get_count (row, 5);
  self->n_dropped = get_count (row, 6);
  self->n_events = get_count (row, 7);
  self->name = dup_line (row, 8);
  if (*sb_schema_get_text (row, 9) != '\0')
    self->annotation = sb_text_make_paragraphs (sb_schema_get_text (row, 9));
  self->is_automatic = sqlite3_column_int (row, 10);
  self->is_kept = sqlite3_column_int (row, 11);
  self->is_cut_short = sqlite3_column_int (row, 12) > (is_live ? sqlite3_column_int (row, 13) : 0);
  return TRUE;
}

static void
clear_bus (gpointer data)
{
  g_free (((SbSessionBus *) data)->name);
  g_free (((SbSessionBus *) data)->address);
}

static char *
describe_buses (const SbSession *self)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < (self->has_several_buses ? self->buses->len : 1); i++)
    {
      const SbSessionBus *bus = &g_array_index (self->buses, SbSessionBus, i);

      if (i > 0)
        g_string_append (text, ", ");
      if (bus->name != NULL)
        g_string_append_printf (text, "%s=", bus->name);
      g_string_append (text, bus->address);
    }
  return g_string_free (text, FALSE);
}

static gboolean
read_buses (SbSession *self, GError **error)
{
  g_autoptr (sqlite3_stmt) row = sb_schema_prepare (
      self->db,
      "SELECT bus_name, bus, medium, ifnull(bus_number, 0), total(frames), total(dropped)"
      "  FROM connections GROUP BY 1, 2, 3, 4 ORDER BY min(id) LIMIT " G_STRINGIFY (MAX_BUSES),
      error);

  while (row != NULL && sqlite3_step (row) == SQLITE_ROW)
    {
      SbSessionBus bus = {
        dup_line (row, 0),
        sb_text_make_printable (sb_schema_get_text (row, 1)),
        g_str_equal (sb_schema_get_text (row, 2), "rs485") ? SB_MEDIUM_RS485 : SB_MEDIUM_CAN,
        sqlite3_column_int (row, 3),
        get_count (row, 4),
        get_count (row, 5),
      };

      self->has_several_buses |= bus.name != NULL || bus.number != 0;
      g_array_append_val (self->buses, bus);
    }
  if (self->buses->len > 0)
    {
      self->bus = describe_buses (self);
      self->medium = g_array_index (self->buses, SbSessionBus, 0).medium;
    }
  return row != NULL && sb_schema_finish (row, error);
}

static void
clear_motor (gpointer data)
{
  g_free (((SbSessionMotor *) data)->bus);
}

SbSession *
sb_session_open (const char *path, gboolean follows_ids, GError **error)
{
  g_autoptr (SbSession) self = g_new0 (SbSession, 1);
  /* Before the rows are read, or a recording that ends in between would seem cut short. */
  gboolean is_live = sb_reserve_is_held (path);

  self->path = g_strdup (path);
  self->motors = g_array_new (FALSE, TRUE, sizeof (SbSessionMotor));
  g_array_set_clear_func (self->motors, clear_motor);
  self->buses = g_array_new (FALSE, FALSE, sizeof (SbSessionBus));
  g_array_set_clear_func (self->buses, clear_bus);
  self->handles = g_hash_table_new (NULL, NULL);
  self->connections = g_hash_table_new (NULL, NULL);
  self->db = sb_schema_open_to_read (path, error);
  if (self->db == NULL || !read_totals (self, is_live || sb_reserve_is_held (path), error) ||
      !read_buses (self, error) || !sb_session_read_motors (self, follows_ids, error))
    return NULL;
  return g_steal_pointer (&self);
}

const SbMotor *
sb_session_get_motor (const SbSession *self, guint handle)
{
  g_assert (handle >= 1 && handle <= self->motors->len);
  return &g_array_index (self->motors, SbSessionMotor, handle - 1).motor;
}

char *
sb_session_get_motor_label (const SbSession *self, guint handle)
{
  g_autofree char *label = sb_motor_get_label (sb_session_get_motor (self, handle));

  if (!self->has_several_buses)
    return g_steal_pointer (&label);
  return g_strconcat (g_array_index (self->motors, SbSessionMotor, handle - 1).bus, " · ", label,
                      NULL);
}

gboolean
sb_session_has_medium (const SbSession *self, SbMedium medium)
{
  for (guint i = 0; i < self->buses->len; i++)
    if (g_array_index (self->buses, SbSessionBus, i).medium == medium)
      return TRUE;
  return FALSE;
}

char *
sb_session_describe_loss (const SbSession *self)
{
  if (!self->is_cut_short)
    return g_strdup_printf ("%" G_GINT64_FORMAT, self->n_dropped);
  if (self->n_dropped == 0)
    return g_strdup (_ ("unknown: the recording was cut short"));
  return g_strdup_printf (_ ("%ld or more: the recording was cut short"), (long) self->n_dropped);
}

SbIdSet
sb_session_list_ids (const SbSession *self)
{
  SbIdSet ids = { 0 };

  for (guint handle = 1; handle <= self->motors->len; handle++)
    sb_id_set_add (&ids, sb_session_get_motor (self, handle)->id);
  return ids;
}

guint
sb_session_get_handle (const SbSession *self, sqlite3_stmt *row, int column)
{
  return GPOINTER_TO_UINT (
      g_hash_table_lookup (self->handles, GINT_TO_POINTER (sqlite3_column_int (row, column))));
}

int
sb_session_get_connection (const SbSession *self, sqlite3_stmt *row, int column)
{
  return GPOINTER_TO_INT (
      g_hash_table_lookup (self->connections, GINT_TO_POINTER (sqlite3_column_int (row, column))));
}

SbSample
sb_session_get_sample (const SbSession *self, sqlite3_stmt *row)
{
  SbSample sample = { sb_schema_get_time_us (row, 0), sb_session_get_handle (self, row, 1) };

  for (int i = 0; i < SB_N_CHANNELS; i++)
    sample.values[i] = sb_schema_get_number (row, 2 + i) / sb_schema_counts_per_unit[i];
  sample.target = sb_schema_get_target (row, 2 + SB_N_CHANNELS);
  sample.has_faults = sqlite3_column_type (row, 3 + SB_N_CHANNELS) != SQLITE_NULL;
  sample.faults = (guint) sqlite3_column_int (row, 3 + SB_N_CHANNELS) % (1U << SB_N_FAULTS);
  return sample;
}

SbMedium
sb_session_get_frame_medium (sqlite3_stmt *row)
{
  return sqlite3_column_type (row, 2) != SQLITE_NULL ? SB_MEDIUM_CAN : SB_MEDIUM_RS485;
}

SbFrame
sb_session_get_frame (sqlite3_stmt *row)
{
  gboolean is_can = sb_session_get_frame_medium (row) == SB_MEDIUM_CAN;
  const void *bytes = sqlite3_column_blob (row, 3);
  int length = sqlite3_column_bytes (row, 3);
  SbFrame frame = { sb_schema_get_time_us (row, 0), sqlite3_column_int (row, 2),
                    sqlite3_column_int (row, 1),
                    MIN (length, is_can ? SB_CAN_MAX_BYTES : SB_FRAME_MAX_BYTES),
                    .interface = sqlite3_column_int (row, 4) };

  if (bytes != NULL)
    memcpy (frame.data, bytes, frame.length);
  return frame;
}

GArray *
sb_session_read_frames (const SbSession *self, gint64 until_us, guint n_frames, GError **error)
{
  g_autoptr (GArray) frames = g_array_new (FALSE, FALSE, sizeof (SbFrame));
  g_autoptr (sqlite3_stmt) row = sb_schema_prepare (
      self->db,
      "SELECT * FROM frames WHERE time_us <= ?1 AND time_us > ifnull((SELECT time_us FROM frames"
      "  WHERE time_us <= ?1 ORDER BY time_us DESC LIMIT 1 OFFSET ?2), -1) ORDER BY time_us",
      error);

  if (row == NULL)
    return NULL;
  sqlite3_bind_int64 (row, 1, until_us);
  sqlite3_bind_int64 (row, 2, n_frames);
  while (sqlite3_step (row) == SQLITE_ROW)
    {
      SbFrame frame = sb_session_get_frame (row);

      g_array_append_val (frames, frame);
    }
  return sb_schema_finish (row, error) ? g_steal_pointer (&frames) : NULL;
}
