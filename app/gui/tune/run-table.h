#pragma once

#include "app/gui/common/run-log.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* Lists runs with their gains and figures.
 *
 * Signals:
 *   selection-changed () */
#define SB_TYPE_RUN_TABLE (sb_run_table_get_type ())
G_DECLARE_FINAL_TYPE (SbRunTable, sb_run_table, SB, RUN_TABLE, AdwBin)

/* `log` may be NULL. */
void sb_run_table_set_log (SbRunTable *self, SbRunLog *log);
SbRunItem *sb_run_table_get_selected (SbRunTable *self);

G_END_DECLS
