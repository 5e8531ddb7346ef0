#include "app/core/session/excerpt.h"

#include <math.h>

SbExcerpt *
sb_excerpt_new (void)
{
  SbExcerpt *self = g_new0 (SbExcerpt, 1);

  for (guint i = 0; i < SB_N_TRACKS; i++)
    self->points[i] = g_array_new (FALSE, FALSE, sizeof (SbStepPoint));
  return self;
}

void
sb_excerpt_free (SbExcerpt *self)
{
  for (guint i = 0; i < SB_N_TRACKS; i++)
    g_array_unref (self->points[i]);
  g_free (self);
}

/* Moves the request's start up, if it would have too many samples. */
static gboolean
limit (SbExcerpt *self,
       SbHistoryRequest *request,
       const SbSession *session,
       guint handle,
       GError **error)
{
  g_autoptr (sqlite3_stmt) row = sb_schema_prepare (
      session->db,
      "SELECT time_us, motor FROM readings WHERE time_us >= ? AND time_us < ? ORDER BY 1 DESC",
      error);
  guint n_samples = 0;

  if (row == NULL)
    return FALSE;
  sqlite3_bind_int64 (row, 1, request->from_us);
  sqlite3_bind_int64 (row, 2, request->to_us);
  while (!self->is_cut && sqlite3_step (row) == SQLITE_ROW)
    if (sb_session_get_handle (session, row, 1) == handle && ++n_samples > SB_EXCERPT_MAX_SAMPLES)
      {
        request->from_us = sb_schema_get_time_us (row, 0) + 1;
        self->is_cut = TRUE;
      }
  return sb_schema_finish (row, error);
}

static void
copy_points (GArray *copy, const GArray *points, const SbHistoryRequest *request)
{
  for (guint i = 0; points != NULL && i < points->len; i++)
    {
      const SbPoint *point = &g_array_index (points, SbPoint, i);
      const gint64 time_us = llround (point->time_s * G_USEC_PER_SEC);

      if (time_us >= request->from_us && time_us < request->to_us)
        g_array_append_vals (copy, &(SbStepPoint){ point->time_s, point->value }, 1);
    }
}

SbExcerpt *
sb_excerpt_read (const SbSession *session, guint handle, double from_s, double to_s, GError **error)
{
  g_autoptr (SbExcerpt) self = sb_excerpt_new ();
  g_autoptr (SbHistory) history = NULL;
  /* No two rows have one time, so columns this narrow lose none. */
  SbHistoryRequest request = {
    .from_us = llround (from_s * G_USEC_PER_SEC),
    .to_us = llround (to_s * G_USEC_PER_SEC) + 1,
    .column_us = 1,
    .motors = G_GUINT64_CONSTANT (1) << (handle - 1) % 64,
  };

  if (!limit (self, &request, session, handle, error))
    return NULL;
  history = sb_history_read (session, &request, error);
  if (history == NULL)
    return NULL;
  for (guint track = 0; track < SB_N_TRACKS; track++)
    copy_points (self->points[track], sb_history_get_points (history, handle, track), &request);
  return g_steal_pointer (&self);
}
