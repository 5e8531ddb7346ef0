#pragma once

#include "app/core/service/source.h"
#include "app/core/session/recent-runs.h"
#include "app/gui/common/run-item.h"

G_BEGIN_DECLS

/* The latest runs of one source. Its session file has them all.
 *
 * Signals:
 *   added ()    there is a new run that repeats no other
 *   changed ()  the runs, or their ticks, pins or names */
#define SB_TYPE_RUN_LOG (sb_run_log_get_type ())
G_DECLARE_FINAL_TYPE (SbRunLog, sb_run_log, SB, RUN_LOG, GObject)

/* The source owns the result, which has the runs from the first call on. */
SbRunLog *sb_run_log_get (SbSource *source);
/* SbRunItem, the newest first. */
GListModel *sb_run_log_get_runs (SbRunLog *self);
/* NULL if that motor has none. */
SbRunItem *sb_run_log_find_newest (SbRunLog *self, guint handle);
/* The one run that is pinned, or NULL. */
SbRunItem *sb_run_log_get_baseline (SbRunLog *self);
/* The names of the gains, of any loop, in which any two runs differ. */
GPtrArray *sb_run_log_list_varying_gains (SbRunLog *self);

/* Lists a saved session's runs after the others, as those of no motor that is here. Unless it is
 * the source's own session, they get a letter. */
void sb_run_log_add_saved (SbRunLog *self, const SbRecentRuns *recent, gboolean is_own);

G_END_DECLS
