#pragma once

#include "app/gui/common/connection.h"
#include "app/gui/scope/scope-panel.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The working view: motors, scope, drawer and side panel. */
#define SB_TYPE_BENCH (sb_bench_get_type ())
G_DECLARE_FINAL_TYPE (SbBench, sb_bench, SB, BENCH, AdwBin)

/* `connection` may be NULL. */
void sb_bench_set_connection (SbBench *self, SbConnection *connection);
SbMotorItem *sb_bench_get_selected (SbBench *self);
SbSelection sb_bench_get_selection (SbBench *self);

G_END_DECLS
