#include "app/core/session/recent-runs.h"

static void
clear_run (gpointer data)
{
  g_array_unref (((SbRecentRun *) data)->points);
}

SbRecentRuns *
sb_recent_runs_read (const SbSession *session, GError **error)
{
  g_autoptr (GArray) runs = sb_saved_runs_read (session, SB_RECENT_RUNS_MAX, error);
  g_autoptr (SbRecentRuns) self = g_array_new (FALSE, FALSE, sizeof (SbRecentRun));

  g_array_set_clear_func (self, clear_run);
  for (guint i = 0; runs != NULL && i < runs->len; i++)
    {
      const SbSavedRun *saved = &g_array_index (runs, SbSavedRun, i);
      SbRecentRun run = { *saved, *sb_session_get_motor (session, saved->run.motor),
                          sb_saved_run_read_response (saved, session, error) };

      if (run.points == NULL)
        return NULL;
      g_array_append_val (self, run);
    }
  return runs != NULL ? g_steal_pointer (&self) : NULL;
}

void
sb_recent_runs_free (SbRecentRuns *self)
{
  g_array_unref (self);
}
