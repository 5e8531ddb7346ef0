#pragma once

#include "app/core/model/motor.h"
#include "app/core/model/run.h"
#include "widgets/waveform.h"

G_BEGIN_DECLS

/* One step test or sweep, as the window lists and plots it.
 *
 * Properties:
 *   ticked  it is overlaid */
#define SB_TYPE_RUN_ITEM (sb_run_item_get_type ())
G_DECLARE_FINAL_TYPE (SbRunItem, sb_run_item, SB, RUN_ITEM, GObject)

/* `points` are SbRunPoint, and may be NULL for a sweep. */
SbRunItem *sb_run_item_new (const char *name,
                            guint style,
                            const SbMotor *motor,
                            const SbRun *run,
                            GArray *points);

/* Its number in its session, after a letter if that session is another. */
const char *sb_run_item_get_name (SbRunItem *self);
/* For sb_scope_add_trace(). */
guint sb_run_item_get_style (SbRunItem *self);
const SbRun *sb_run_item_get_run (SbRunItem *self);
/* For a sweep that has got further. */
void sb_run_item_set_run (SbRunItem *self, const SbRun *run);
/* As it was at the time. */
const SbMotor *sb_run_item_get_motor (SbRunItem *self);
/* From the level before the step, by seconds since the step. */
SbWaveform *sb_run_item_get_response (SbRunItem *self);

gboolean sb_run_item_get_ticked (SbRunItem *self);
/* Has no effect once the user has ticked or unticked it. */
void sb_run_item_suggest_tick (SbRunItem *self, gboolean ticked);

G_END_DECLS
