#include "app/core/session/session.h"

#include "app/core/base/text.h"
#include "app/core/session/reserve.h"
#include "proto/error.h"

#include <glib/gi18n.h>
#include <string.h>

/* What tells whether a later row is the same motor. */
typedef struct
{
  char *place; /* its bus, without the rate */
  gint64 connection;
  guint id;           /* where it is to be expected next */
  gboolean has_proof; /* something was verified of it */
} Trail;

void
sb_session_free (SbSession *self)
{
  sqlite3_close (self->db);
  g_hash_table_unref (self->handles);
  g_array_unref (self->motors);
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
      "SELECT (SELECT bus FROM connections ORDER BY id), (SELECT medium FROM connections ORDER BY "
      "id),"
      "  (SELECT started_unix_us - start_us FROM connections ORDER BY id), ifnull(min(timed), 1), "
      "max(end_us),"
      "  (SELECT max(time_us) FROM frames), (SELECT max(time_us) FROM readings),"
      "  total(frames), total(dropped), (SELECT max(id) FROM events),"
      "  (SELECT value FROM properties WHERE name = 'name'),"
      "  (SELECT value FROM properties WHERE name = 'annotation'),"
      "  (SELECT value FROM properties WHERE name = 'automatic'),"
      "  (SELECT value FROM properties WHERE name = 'kept'),"
      "  (SELECT count(*) FROM properties WHERE name GLOB 'open.*'),"
      "  (SELECT count(*) FROM properties WHERE " SB_LATEST_OPEN_MARKS ")"
      "  FROM connections",
      error);

  if (row == NULL)
    return FALSE;
  self->bus = dup_line (row, 0);
  self->medium =
      g_str_equal (sb_schema_get_text (row, 1), "rs485") ? SB_MEDIUM_RS485 : SB_MEDIUM_CAN;
  self->started_unix_us = sb_schema_get_time_us (row, 2);
  self->timed = sqlite3_column_int (row, 3);
  self->duration_us = sb_schema_get_time_us (row, 4);
  for (int column = 4; column <= 6; column++)
    self->end_us = MAX (self->end_us, sb_schema_get_time_us (row, column));
  self->n_frames = get_count (row, 7);
  self->n_dropped = get_count (row, 8);
  self->n_events = get_count (row, 9);
  self->name = dup_line (row, 10);
  self->annotation = *sb_schema_get_text (row, 11) != '\0'
                         ? sb_text_make_paragraphs (sb_schema_get_text (row, 11))
                         : NULL;
  self->is_automatic = sqlite3_column_int (row, 12);
  self->is_kept = sqlite3_column_int (row, 13);
  self->is_cut_short = sqlite3_column_int (row, 14) > (is_live ? sqlite3_column_int (row, 15) : 0);
  return TRUE;
}

enum
{
  COLUMN_ROW,
  COLUMN_CONNECTION,
  COLUMN_BUS,
  COLUMN_NEW_ID,
  COLUMN_SAMPLES,
  COLUMN_ID,
  COLUMN_PROTOCOL,
  COLUMN_TRAITS,
  COLUMN_SIMULATED,
  COLUMN_COUNTED,
  COLUMN_UNIT,
  COLUMN_LABEL,
  COLUMN_HAS_PROOF,
  COLUMN_PROFILE, /* four, and then the identity's five */
};

static gboolean
parse_motor (sqlite3_stmt *row, SbMotor *motor)
{
  static const char *const keys[] = { "name", "series", "ratio", "encoder-bits" };
  int id = sqlite3_column_int (row, COLUMN_ID);
  int column = COLUMN_PROFILE;
  SbIdentity *identity = &motor->identity;
  g_autofree char *label = sb_text_make_printable (sb_schema_get_text (row, COLUMN_LABEL));

  *motor =
      (SbMotor){ .id = id,
                 .dialect = { sb_protocol_find (sb_schema_get_text (row, COLUMN_PROTOCOL), NULL),
                              sqlite3_column_int (row, COLUMN_TRAITS) },
                 .simulated = sqlite3_column_int (row, COLUMN_SIMULATED),
                 .angle_is_counted = sqlite3_column_int (row, COLUMN_COUNTED) };
  motor->envelope = sb_envelope_get_default (motor->dialect.protocol);
  sb_text_copy (motor->unit.key, sb_schema_get_text (row, COLUMN_UNIT), sizeof motor->unit.key);
  sb_text_copy (motor->unit.label, label, sizeof motor->unit.label);
  for (guint i = 0; i < G_N_ELEMENTS (keys); i++)
    sb_profile_set (&motor->profile, keys[i], sb_schema_get_text (row, column++), NULL);

#define COPY(member)                                                                               \
  sb_identity_copy_text (identity->member, sizeof identity->member,                                \
                         (const guint8 *) sb_schema_get_text (row, column++), G_MAXSIZE)
  COPY (model);
  COPY (driver);
  COPY (serial);
  COPY (hardware);
  COPY (firmware);
#undef COPY
  return motor->dialect.protocol != NULL && sb_id_range_has (motor->dialect.protocol->ids, id);
}

/* The first release, and a log, tell no unit. There a motor is known by its serial or its place. */
static gboolean
is_in_same_place (const SbMotor *known, const Trail *old, const SbMotor *motor, const Trail *trail)
{
  gboolean has_serial = motor->identity.serial[0] != '\0';

  /* What was proven of a place cannot be credited to a unit. */
  if (!has_serial && old->has_proof && motor->unit.key[0] != '\0')
    return FALSE;
  return old->id == motor->id && old->connection != trail->connection &&
         g_str_equal (known->identity.serial, motor->identity.serial) &&
         (has_serial || g_str_equal (old->place, trail->place));
}

static gboolean
is_same_unit (const SbMotor *a, const SbMotor *b)
{
  return !sb_serials_conflict (a->identity.serial, b->identity.serial) &&
         !sb_serials_conflict (a->unit.label, b->unit.label) &&
         (g_str_equal (a->unit.key, b->unit.key) ||
          sb_serials_equal (a->unit.label, b->unit.label));
}

/* Returns the number of motors if it is none of them. */
static guint
find_same (const SbSession *self,
           const GArray *trails,
           const SbMotor *motor,
           const Trail *trail,
           gboolean follows_ids)
{
  for (guint i = self->motors->len; i-- > 0;)
    {
      const SbMotor *known = sb_session_get_motor (self, i + 1);
      const Trail *old = &g_array_index (trails, Trail, i);
      gboolean tells_units = known->unit.key[0] != '\0' && motor->unit.key[0] != '\0';

      if (known->dialect.protocol == motor->dialect.protocol &&
          (tells_units ? is_same_unit (known, motor) &&
                             (follows_ids ||
                              (known->id == motor->id && old->connection != trail->connection))
                       : is_in_same_place (known, old, motor, trail)))
        return i;
    }
  return self->motors->len;
}

static void
add_motor (SbSession *self,
           GArray *trails,
           sqlite3_stmt *row,
           const SbMotor *motor,
           gboolean follows_ids)
{
  const char *bus = sb_schema_get_text (row, COLUMN_BUS);
  Trail trail = { g_strndup (bus, strcspn (bus, "@")),
                  sqlite3_column_int64 (row, COLUMN_CONNECTION), motor->id };
  guint new_id = sqlite3_column_int (row, COLUMN_NEW_ID);
  guint place = find_same (self, trails, motor, &trail, follows_ids);
  SbUnitInfo known;
  SbSessionMotor *entry;

  g_array_set_size (self->motors, MAX (self->motors->len, place + 1));
  g_array_set_size (trails, self->motors->len);
  entry = &g_array_index (self->motors, SbSessionMotor, place);
  known = entry->motor.unit;
  entry->motor = *motor;
  if (motor->unit.label[0] == '\0')
    g_strlcpy (entry->motor.unit.label, known.label, sizeof known.label);
  trail.has_proof =
      sqlite3_column_int (row, COLUMN_HAS_PROOF) || g_array_index (trails, Trail, place).has_proof;
  entry->motor.handle = place + 1;
  entry->row = sqlite3_column_int (row, COLUMN_ROW);
  entry->n_samples =
      MIN (entry->n_samples + get_count (row, COLUMN_SAMPLES), G_MAXINT64 / SB_SESSION_MAX_MOTORS);
  g_hash_table_insert (self->handles, GINT_TO_POINTER (entry->row), GUINT_TO_POINTER (place + 1));

  /* It is met again under its new ID, perhaps in the same connection, and never under its old. */
  if (new_id != 0 && new_id != motor->id)
    {
      trail.id = follows_ids ? new_id : 0;
      trail.connection = 0;
    }
  g_free (g_array_index (trails, Trail, place).place);
  g_array_index (trails, Trail, place) = trail;
}

static void
clear_trail (gpointer data)
{
  g_free (((Trail *) data)->place);
}

static gboolean
read_motors (SbSession *self, gboolean follows_ids, GError **error)
{
  g_autoptr (GArray) trails = g_array_new (FALSE, TRUE, sizeof (Trail));
  g_autofree char *name = g_filename_display_name (self->path);
  g_autoptr (sqlite3_stmt) row = sb_schema_prepare (
      self->db,
      "SELECT motors.id, connection, bus, new_id, samples, motor_id, protocol, traits, simulated,"
      "  angle_counted, (SELECT value FROM properties WHERE name = 'unit.' || motors.id),"
      "  (SELECT value FROM properties WHERE name = 'label.' || motors.id),"
      "  motors.id IN (SELECT motor FROM events WHERE result IN ('verified', 'survived')),"
      "  motors.name, series, ratio, iif(encoder_assumed, NULL, encoder_bits),"
      "  model, driver, serial, hardware, firmware"
      "  FROM motors LEFT JOIN connections ON connections.id = connection"
      "  LEFT JOIN (SELECT motor, max(id), new_value AS new_id FROM events WHERE kind = 'readdress'"
      "    AND result IN ('verified', 'unverified') GROUP BY motor) ON motor = motors.id"
      "  ORDER BY motors.id",
      error);

  g_array_set_clear_func (trails, clear_trail);
  for (guint n_rows = 0; row != NULL && sqlite3_step (row) == SQLITE_ROW; n_rows++)
    {
      SbMotor motor;

      if (n_rows >= SB_SESSION_MAX_MOTORS || !parse_motor (row, &motor))
        {
          g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
                       _ ("%s lists a motor that this program does not know, or more than %d. It "
                          "is damaged, or from a newer Servobench."),
                       name, SB_SESSION_MAX_MOTORS);
          return FALSE;
        }
      add_motor (self, trails, row, &motor, follows_ids);
    }
  for (guint i = 0; i < self->motors->len; i++)
    self->n_samples += g_array_index (self->motors, SbSessionMotor, i).n_samples;
  return row != NULL && sb_schema_finish (row, error);
}

SbSession *
sb_session_open (const char *path, gboolean follows_ids, GError **error)
{
  g_autoptr (SbSession) self = g_new0 (SbSession, 1);
  /* Before the rows are read, or a recording that ends in between would seem cut short. */
  gboolean is_live = sb_reserve_is_held (path);

  self->path = g_strdup (path);
  self->motors = g_array_new (FALSE, TRUE, sizeof (SbSessionMotor));
  self->handles = g_hash_table_new (NULL, NULL);
  self->db = sb_schema_open_to_read (path, error);
  if (self->db == NULL || !read_totals (self, is_live || sb_reserve_is_held (path), error) ||
      !read_motors (self, follows_ids, error))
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

SbSample
sb_session_get_sample (const SbSession *self, sqlite3_stmt *row)
{
  SbSample sample = { sb_schema_get_time_us (row, 0), sb_session_get_handle (self, row, 1) };

  for (int i = 0; i < SB_N_CHANNELS; i++)
    sample.values[i] = sb_schema_get_number (row, 2 + i) / sb_schema_counts_per_unit[i];
  return sample;
}

SbFrame
sb_session_get_frame (sqlite3_stmt *row)
{
  gboolean is_can = sqlite3_column_type (row, 2) != SQLITE_NULL;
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
      "  WHERE time_us <= ?1 ORDER BY time_us DESC LIMIT 1 OFFSET ?2), -1)",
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
