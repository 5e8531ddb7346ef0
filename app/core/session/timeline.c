#include "app/core/session/timeline.h"

#include "app/core/base/text.h"
#include "app/core/parameters/plan.h"
#include "app/core/parameters/value-words.h"
#include "proto/error.h"
#include "proto/fault.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>
#include <math.h>

#define LIMIT " LIMIT " G_STRINGIFY (SB_TIMELINE_MAX_ROWS) " + 1"
/* Each with the ID and the name that its motor had on that connection. */
#define EVENTS                                                                                     \
  "SELECT events.id, time_us, motor, kind, text, parameter, store, old_value, new_value,"          \
  "  result, reason, fields, motor_id, name, ratio"                                                \
  "  FROM events LEFT JOIN motors ON motors.id = motor"

typedef void (*AddFunc) (SbTimeline *self, const SbSession *session, sqlite3_stmt *row);

void
sb_timeline_free (SbTimeline *self)
{
  g_array_unref (self->records);
  g_array_unref (self->visits);
  g_array_unref (self->reads);
  g_string_chunk_free (self->texts);
  g_free (self);
}

static const char *
keep_text (SbTimeline *self, sqlite3_stmt *row, int column, const char *fallback)
{
  const char *text = (const char *) sqlite3_column_text (row, column);
  g_autofree char *clean = text != NULL ? sb_text_make_paragraphs (text) : NULL;

  return clean != NULL ? g_string_chunk_insert_const (self->texts, clean) : fallback;
}

static void
add_record (SbTimeline *self, const SbSession *session, sqlite3_stmt *row)
{
  SbRecord record = { .time_us = sb_schema_get_time_us (row, 1),
                      .kind = SB_EVENT_WARNING,
                      .motor = sb_session_get_handle (session, row, 2),
                      .text = keep_text (self, row, 4, ""),
                      .parameter = keep_text (self, row, 5, NULL),
                      .store = keep_text (self, row, 6, NULL),
                      .old_value = sb_schema_get_number (row, 7),
                      .new_value = sb_schema_get_number (row, 8),
                      .result = keep_text (self, row, 9, NULL),
                      .reason = keep_text (self, row, 10, NULL),
                      .fields = keep_text (self, row, 11, NULL),
                      .motor_id = sqlite3_column_int (row, 12),
                      .motor_name = keep_text (self, row, 13, NULL),
                      .ratio = sqlite3_column_double (row, 14) };

  for (SbEventKind kind = 0; kind < SB_N_EVENT_KINDS; kind++)
    if (g_strcmp0 ((const char *) sqlite3_column_text (row, 3), sb_event_kind_get_name (kind)) == 0)
      record.kind = kind;
  g_array_append_val (self->records, record);
}

static void
add_read (SbTimeline *self, const SbSession *session, sqlite3_stmt *row)
{
  SbParameterRead read = { sb_schema_get_time_us (row, 0), sb_session_get_handle (session, row, 1),
                           keep_text (self, row, 2, ""),   keep_text (self, row, 3, ""),
                           keep_text (self, row, 4, ""),   sb_schema_get_number (row, 5) };

  g_array_append_val (self->reads, read);
}

static void
add_visit (SbTimeline *self, const SbSession *session, sqlite3_stmt *row)
{
  SbVisit visit = { sb_schema_get_time_us (row, 0), sb_session_get_handle (session, row, 1),
                    sb_schema_get_number (row, 2) };

  g_array_append_val (self->visits, visit);
}

static gboolean
read_table (SbTimeline *self,
            const SbSession *session,
            const char *sql,
            AddFunc add,
            GError **error)
{
  g_autoptr (sqlite3_stmt) row = sb_schema_prepare (session->db, sql, error);
  g_autofree char *name = g_filename_display_name (session->path);

  for (guint n_rows = 0; row != NULL && sqlite3_step (row) == SQLITE_ROW; n_rows++)
    {
      if (n_rows == SB_TIMELINE_MAX_ROWS)
        {
          g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
                       _ ("%s has more than %d events, notes or parameters. Export it, or read it "
                          "with SQL."),
                       name, SB_TIMELINE_MAX_ROWS);
          return FALSE;
        }
      add (self, session, row);
    }
  return row != NULL && sb_schema_finish (row, error);
}

static SbTimeline *
read_records (const SbSession *session, const char *sql, GError **error)
{
  g_autoptr (SbTimeline) self = g_new (SbTimeline, 1);

  *self = (SbTimeline){ g_array_new (FALSE, FALSE, sizeof (SbRecord)),
                        g_array_new (FALSE, FALSE, sizeof (SbParameterRead)),
                        g_string_chunk_new (4096), g_array_new (FALSE, FALSE, sizeof (SbVisit)) };
  if (read_table (self, session, sql, add_record, error) &&
      read_table (self, session,
                  "SELECT start_us, motors.id,"
                  "  (SELECT value FROM properties WHERE name = 'offset.' || motors.id)"
                  "  FROM motors JOIN connections ON connections.id = connection ORDER BY 1",
                  add_visit, error))
    return g_steal_pointer (&self);
  return NULL;
}

SbTimeline *
sb_timeline_read (const SbSession *session, GError **error)
{
  g_autoptr (SbTimeline) self = read_records (
      session,
      EVENTS " UNION ALL SELECT id, time_us, motor, 'note', text, NULL, NULL, NULL,"
             "  NULL, NULL, NULL, NULL, NULL, NULL, NULL FROM notes ORDER BY 2, 1" LIMIT,
      error);

  if (self != NULL &&
      read_table (self, session, "SELECT * FROM parameters ORDER BY time_us, rowid" LIMIT, add_read,
                  error))
    return g_steal_pointer (&self);
  return NULL;
}

SbTimeline *
sb_timeline_read_verdicts (const SbSession *session, GError **error)
{
  return read_records (session,
                       EVENTS " WHERE kind NOT IN ('command', 'faults', 'warning')"
                              "  AND (kind != 'write' OR store = 'rom') ORDER BY 2, 1" LIMIT,
                       error);
}

guint
sb_timeline_count_until (const SbTimeline *self, gint64 time_us)
{
  guint low = 0;
  guint high = self->records->len;

  while (low < high)
    if (g_array_index (self->records, SbRecord, (low + high) / 2).time_us <= time_us)
      low = (low + high) / 2 + 1;
    else
      high = (low + high) / 2;
  return low;
}

void
sb_timeline_set_state (const SbTimeline *self, SbMotor *motor, gint64 time_us)
{
  guint n_records = sb_timeline_count_until (self, time_us);

  motor->faults = 0;
  motor->presence = SB_PRESENCE_ANSWERING;
  motor->device = (SbDevice){ 0 };
  for (guint i = 0; i < n_records; i++)
    {
      const SbRecord *record = &g_array_index (self->records, SbRecord, i);

      if (record->motor != motor->handle)
        continue;
      if ((record->kind == SB_EVENT_FAULTS || record->kind == SB_EVENT_CLEAR) &&
          record->new_value >= 0)
        motor->faults = (guint) fmod (record->new_value, 1U << SB_N_FAULTS);
      else if (record->kind == SB_EVENT_MOTOR_SILENT || record->kind == SB_EVENT_EXPECTED_SILENCE ||
               record->kind == SB_EVENT_MOTOR_BACK)
        {
          motor->presence =
              record->kind == SB_EVENT_MOTOR_BACK ? SB_PRESENCE_ANSWERING : SB_PRESENCE_SILENT;
          motor->device.expects =
              record->kind == SB_EVENT_EXPECTED_SILENCE ? SB_EXPECT_RESTART : SB_EXPECT_NOTHING;
        }
      else if (record->kind == SB_EVENT_ARMED || record->kind == SB_EVENT_DISARMED)
        sb_device_apply (&motor->device,
                         record->kind == SB_EVENT_ARMED ? SB_INPUT_ARM : SB_INPUT_DISARM);
    }
}

static SbStanding *
find_standing (GArray *standings, const char *name, const char *store)
{
  for (guint i = 0; name != NULL && i < standings->len; i++)
    {
      SbStanding *standing = &g_array_index (standings, SbStanding, i);

      if (g_str_equal (standing->parameter->info->name, name) &&
          g_strcmp0 (sb_store_get_name (standing->store), store) == 0)
        return standing;
    }
  return NULL;
}

static void
take_read (GArray *standings, const SbParameterRead *read)
{
  SbStanding *standing = find_standing (standings, read->parameter, read->store);

  if (standing == NULL || isnan (read->value))
    return;
  standing->value = read->value;
  standing->is_presumed = !g_str_equal (read->state, sb_value_state_get_name (SB_VALUE_READ));
  if (isnan (standing->before) && standing->write == NULL && !standing->is_presumed)
    standing->before = read->value;
}

static void
take_record (GArray *standings, const SbRecord *record)
{
  SbStanding *standing = find_standing (standings, record->parameter, record->store);
  gboolean is_presumed = g_strcmp0 (record->result, sb_result_get_name (SB_RESULT_UNVERIFIED)) == 0;

  /* Any of these may have been a restart, which loads RAM from ROM. */
  if (record->kind == SB_EVENT_RESTART || record->kind == SB_EVENT_RESTARTED ||
      record->kind == SB_EVENT_MOTOR_BACK || record->kind == SB_EVENT_CHECK)
    for (guint i = 0; i < standings->len; i++)
      if (g_array_index (standings, SbStanding, i).store == SB_STORE_RAM)
        g_array_index (standings, SbStanding, i).value = NAN;
  if (standing == NULL)
    return;
  if (record->kind == SB_EVENT_CHECK && !isnan (record->new_value))
    {
      standing->check = record;
      standing->value = record->new_value;
      standing->is_presumed = FALSE;
    }
  else if (record->kind == SB_EVENT_WRITE ||
           (record->kind == SB_EVENT_ZERO && record->result != NULL))
    {
      gboolean is_proven =
          g_strcmp0 (record->result, sb_result_get_name (SB_RESULT_READ_BACK)) == 0 ||
          g_strcmp0 (record->result, "verified") == 0;

      if (isnan (standing->before) && standing->write == NULL)
        standing->before = record->old_value;
      standing->write = record;
      standing->check = NULL;
      standing->value = is_proven || is_presumed ? record->new_value : NAN;
      standing->is_presumed = is_presumed;
    }
}

GArray *
sb_timeline_list_standings (const SbTimeline *self, const SbMotor *motor, gint64 time_us)
{
  g_autoptr (GPtrArray) parameters = sb_motor_list_parameters (motor);
  GArray *standings = g_array_new (FALSE, FALSE, sizeof (SbStanding));
  guint n_records = sb_timeline_count_until (self, time_us);
  guint next_read = 0;

  g_ptr_array_add (parameters, (gpointer) &sb_zero_parameter);
  for (guint i = 0; i < parameters->len * SB_N_STORES; i++)
    g_array_append_vals (
        standings, &(SbStanding){ parameters->pdata[i / SB_N_STORES], i % SB_N_STORES, NAN, NAN },
        1);
  for (guint i = 0; i <= n_records; i++)
    {
      const SbRecord *record = i < n_records ? &g_array_index (self->records, SbRecord, i) : NULL;

      for (; next_read < self->reads->len; next_read++)
        {
          const SbParameterRead *read = &g_array_index (self->reads, SbParameterRead, next_read);

          if (read->time_us > (record != NULL ? record->time_us : time_us))
            break;
          if (read->motor == motor->handle)
            take_read (standings, read);
        }
      if (record != NULL && record->motor == motor->handle)
        take_record (standings, record);
    }
  for (guint i = standings->len; i-- > 0;)
    {
      const SbStanding *standing = &g_array_index (standings, SbStanding, i);

      if (isnan (standing->before) && isnan (standing->value) && standing->write == NULL)
        g_array_remove_index (standings, i);
    }
  return standings;
}

guint
sb_standings_take_pair (const GArray *standings, guint index, const SbStanding *pair[SB_N_STORES])
{
  const SbStanding *all = (const SbStanding *) standings->data;
  const SbParameter *parameter = all[index].parameter;

  pair[SB_STORE_RAM] = pair[SB_STORE_ROM] = NULL;
  for (; index < standings->len && all[index].parameter == parameter; index++)
    pair[all[index].store] = &all[index];
  return index;
}

char *
sb_standing_format (const SbStanding *self, const SbMotor *motor, double value)
{
  const char *word = sb_shown_to_word (value, self->parameter, motor);
  SbUnit unit = self->parameter->info->unit;
  char number[G_ASCII_DTOSTR_BUF_SIZE];

  if (isnan (value))
    return g_strdup (_ ("unknown"));
  if (word != NULL && sb_naming_get () == SB_NAMING_LABELS)
    return g_strdup (word);
  g_ascii_formatd (number, sizeof number, fabs (value) < 1000 ? "%.5g" : "%.10g",
                   fabs (value) < 1000 ? value : round (value * 100) / 100);
  return g_strconcat (number, unit == SB_UNIT_NONE || unit == SB_UNIT_DEG ? "" : " ",
                      sb_unit_get_symbol (unit), NULL);
}
