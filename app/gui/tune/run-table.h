#pragma once

#include "app/gui/common/run-log.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* Lists runs with their gains and figures.
 *
 * Signals:
 *   selection-changed ()
 *   run-activated ()      the selected one, by a double click or Enter */
#define SB_TYPE_RUN_TABLE (sb_run_table_get_type ())
G_DECLARE_FINAL_TYPE (SbRunTable, sb_run_table, SB, RUN_TABLE, AdwBin)

/* `log` may be NULL. */
void sb_run_table_set_log (SbRunTable *self, SbRunLog *log);
/* The selected run, or else the newest; NULL for none. */
SbRunItem *sb_run_table_get_current (SbRunTable *self);

G_END_DECLS
