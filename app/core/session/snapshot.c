#include "app/core/session/snapshot.h"

SbSnapshot *
sb_snapshot_read (const char *path, GError **error)
{
  g_autoptr (SbSnapshot) self = g_new0 (SbSnapshot, 1);
  SbSession *session = self->session = sb_session_open (path, FALSE, error);
  const GArray *records;

  if (session == NULL || (self->timeline = sb_timeline_read (session, error)) == NULL ||
      (self->runs = sb_recent_runs_read (session, error)) == NULL)
    return NULL;
  self->history =
      sb_history_read (session,
                       &(SbHistoryRequest){ 0, session->end_us + 1,
                                            session->end_us / SB_SNAPSHOT_COLUMNS, G_MAXUINT64 },
                       error);
  if (self->history == NULL)
    return NULL;
  g_clear_pointer (&session->db, sqlite3_close);
  /* A note may have been pinned after the last sample. */
  records = self->timeline->records;
  if (records->len > 0)
    session->end_us =
        MAX (session->end_us, g_array_index (records, SbRecord, records->len - 1).time_us);
  return g_steal_pointer (&self);
}

void
sb_snapshot_free (SbSnapshot *self)
{
  g_clear_pointer (&self->session, sb_session_free);
  g_clear_pointer (&self->timeline, sb_timeline_free);
  g_clear_pointer (&self->history, sb_history_free);
  g_clear_pointer (&self->runs, sb_recent_runs_free);
  g_free (self);
}
