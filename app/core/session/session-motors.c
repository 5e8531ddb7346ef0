#include "app/core/session/session-motors.h"

#include "proto/error.h"

#include <glib/gi18n.h>
#include <string.h>

/* What decides whether a later row is the same motor. */
typedef struct
{
  char *place; /* its bus, without the rate */
  gint64 connection;
  guint id; /* where it is to be expected next */
  guint8 bus_number;
  gint64 start_us; /* of that connection */
  gint64 end_us;
  gboolean has_proof; /* something was verified of it */
} Trail;

enum
{
  COLUMN_ROW,
  COLUMN_CONNECTION,
  COLUMN_BUS,
  COLUMN_BUS_LABEL,
  COLUMN_BUS_NUMBER,
  COLUMN_START,
  COLUMN_END,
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
  COLUMN_PROFILE, /* five, and then the identity's five */
};

static gboolean
parse_motor (sqlite3_stmt *row, SbMotor *motor)
{
  static const char *const keys[] = { "name", "series", "ratio", "encoder-bits",
                                      "torque-constant" };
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

/* The first release, and a log, record no unit. There a motor is known by its serial or its place.
 */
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

/* No unit is on two buses at once, whatever serial numbers they give. */
static gboolean
is_beside (const Trail *a, const Trail *b)
{
  return a->bus_number != b->bus_number && a->start_us <= b->end_us && b->start_us <= a->end_us;
}

/* Returns the number of motors if it is none of them. One of its own bus goes before any other. */
static guint
find_same (const SbSession *self,
           const GArray *trails,
           const SbMotor *motor,
           const Trail *trail,
           gboolean follows_ids)
{
  guint found = self->motors->len;

  for (guint i = self->motors->len; i-- > 0;)
    {
      const SbMotor *known = sb_session_get_motor (self, i + 1);
      const Trail *old = &g_array_index (trails, Trail, i);
      gboolean has_unit_keys = known->unit.key[0] != '\0' && motor->unit.key[0] != '\0';

      if (known->dialect.protocol == motor->dialect.protocol &&
          (has_unit_keys ? is_same_unit (known, motor) &&
                               (follows_ids ||
                                (known->id == motor->id && old->connection != trail->connection))
                         : is_in_same_place (known, old, motor, trail)))
        {
          if (old->bus_number == trail->bus_number)
            return i;
          if (found == self->motors->len && !is_beside (old, trail))
            found = i;
        }
    }
  return found;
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
                  sqlite3_column_int64 (row, COLUMN_CONNECTION),
                  motor->id,
                  sqlite3_column_int (row, COLUMN_BUS_NUMBER),
                  sb_schema_get_time_us (row, COLUMN_START),
                  sb_schema_get_time_us (row, COLUMN_END) };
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
  g_free (entry->bus);
  entry->bus = sb_text_make_printable (sb_schema_get_text (row, COLUMN_BUS_LABEL));
  entry->bus_number = trail.bus_number;
  entry->row = sqlite3_column_int (row, COLUMN_ROW);
  entry->n_samples = MIN (
      entry->n_samples + CLAMP (sqlite3_column_int64 (row, COLUMN_SAMPLES), 0, SB_SESSION_MAX_US),
      G_MAXINT64 / SB_SESSION_MAX_MOTORS);
  g_hash_table_insert (self->handles, GINT_TO_POINTER (entry->row), GUINT_TO_POINTER (place + 1));
  g_hash_table_insert (self->connections, GINT_TO_POINTER (entry->row),
                       GINT_TO_POINTER (sqlite3_column_int (row, COLUMN_CONNECTION)));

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

gboolean
sb_session_read_motors (SbSession *self, gboolean follows_ids, GError **error)
{
  g_autoptr (GArray) trails = g_array_new (FALSE, TRUE, sizeof (Trail));
  g_autofree char *name = g_filename_display_name (self->path);
  g_autoptr (sqlite3_stmt) row = sb_schema_prepare (
      self->db,
      "SELECT motors.id, connection, bus, ifnull(bus_name, bus), bus_number, start_us, end_us,"
      "  new_id, samples, motor_id, protocol, traits, simulated,"
      "  angle_counted, (SELECT value FROM properties WHERE name = 'unit.' || motors.id),"
      "  (SELECT value FROM properties WHERE name = 'label.' || motors.id),"
      "  motors.id IN (SELECT motor FROM events WHERE result IN ('verified', 'survived')),"
      "  motors.name, series, ratio, iif(encoder_assumed, NULL, encoder_bits),"
      "  output_nm_per_a / ratio, model, driver, serial, hardware, firmware"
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
                       _ ("%s lists a motor that this version does not support, or more than %d "
                          "motors. It is damaged, or from a newer Servobench."),
                       name, SB_SESSION_MAX_MOTORS);
          return FALSE;
        }
      add_motor (self, trails, row, &motor, follows_ids);
    }
  for (guint i = 0; i < self->motors->len; i++)
    self->n_samples += g_array_index (self->motors, SbSessionMotor, i).n_samples;
  return row != NULL && sb_schema_finish (row, error);
}
