#include "app/core/session/event-writer.h"

#include "app/core/session/record.h"
#include "proto/parameter-label.h"

const char sb_event_writer_sql[] =
    "INSERT INTO events (time_us, motor, kind, text, parameter, store, old_value, new_value,"
    "  result, channel, raw_target, connection_id, reason, fields)"
    "  VALUES (?,nullif(?,0),?,?,?,?,?,?,?,?,?,?,?,?)";

/* A session reads the same whichever program has recorded it. */
static char *
describe_with_keys (const SbEvent *event)
{
  char *text;

  sb_naming_push (SB_NAMING_KEYS);
  text = sb_event_describe (event);
  sb_naming_pop ();
  return text;
}

gboolean
sb_event_writer_put (sqlite3_stmt *put,
                     const SbEvent *event,
                     gint64 time_us,
                     gint64 connection,
                     gint64 motor_row)
{
  g_autofree char *text = describe_with_keys (event);
  g_autofree char *fields = sb_reasons_to_json (&event->reasons);

  sqlite3_clear_bindings (put);
  sqlite3_bind_int64 (put, 1, time_us);
  sqlite3_bind_int64 (put, 2, motor_row);
  sb_schema_bind_text (put, 3, sb_event_kind_get_name (event->kind));
  sb_schema_bind_text (put, 4, text);
  sb_schema_bind_text (put, 5, event->parameter);
  sb_schema_bind_text (put, 6, event->store);
  sqlite3_bind_double (put, 7, event->old_value);
  sqlite3_bind_double (put, 8, event->new_value);
  sb_schema_bind_text (put, 9, event->result);
  if (event->kind == SB_EVENT_COMMAND)
    {
      sqlite3_bind_int (put, 10, event->channel);
      sqlite3_bind_double (put, 11, event->target);
    }
  sqlite3_bind_int64 (put, 12, connection);
  sb_schema_bind_text (put, 13, sb_reasons_get_name (&event->reasons));
  sb_schema_bind_text (put, 14, fields);
  return sb_schema_run (put);
}
