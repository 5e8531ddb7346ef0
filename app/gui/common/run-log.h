#pragma once

#include "app/core/service/source.h"
#include "app/gui/common/run-item.h"
#include "app/core/session/run-shelf.h"

G_BEGIN_DECLS

/* The latest runs of one source. Its session file has them all.
 *
 * Signals:
 *   added ()    there is a new run that repeats no other
 *   changed ()  the runs or their ticks have changed */
#define SB_TYPE_RUN_LOG (sb_run_log_get_type ())
G_DECLARE_FINAL_TYPE (SbRunLog, sb_run_log, SB, RUN_LOG, GObject)

/* The source owns the result. */
SbRunLog *sb_run_log_get (SbSource *source);
/* SbRunItem, the newest first. */
GListModel *sb_run_log_get_runs (SbRunLog *self);
/* NULL if that motor has none. */
SbRunItem *sb_run_log_find_newest (SbRunLog *self, guint handle);

/* A run that `repeats` the one before takes its place, unless the gains differ. */
void sb_run_log_add (SbRunLog *self,
                     const SbMotor *motor,
                     const SbRun *run,
                     GArray *points,
                     gboolean repeats);
/* The newest run is a sweep that has got further. */
void sb_run_log_extend (SbRunLog *self, const SbRun *sweep);
/* The newest run is a sweep that the session will not get. */
void sb_run_log_drop_newest (SbRunLog *self);
/* Lists a saved session's runs after the others, as those of no motor that is here. Unless it is
 * the source's own session, they get a letter. */
void sb_run_log_add_shelf (SbRunLog *self, const SbRunShelf *shelf, gboolean is_own);
/* Counts a run without listing it, so that the numbers remain those of the session file. */
void sb_run_log_skip (SbRunLog *self);

G_END_DECLS
