#pragma once

#include "app/core/model/motor.h"
#include "app/core/model/run.h"
#include "widgets/waveform.h"

G_BEGIN_DECLS

/* One step test or sweep, as the window lists and plots it.
 *
 * Properties:
 *   ticked  it is plotted. Unticking also unpins it
 *   pinned  it is the baseline. Pinning also ticks it
 *   name    the user's name for it; empty for none */
#define SB_TYPE_RUN_ITEM (sb_run_item_get_type ())
G_DECLARE_FINAL_TYPE (SbRunItem, sb_run_item, SB, RUN_ITEM, GObject)

/* `letter` is that of another session than the source's own, or '\0'. `points` are SbRunPoint, and
 * may be NULL for a sweep. */
SbRunItem *
sb_run_item_new (char letter, guint style, const SbMotor *motor, const SbRun *run, GArray *points);

/* "3", or "A3" in another session. */
const char *sb_run_item_get_number (SbRunItem *self);
gboolean sb_run_item_is_foreign (SbRunItem *self);
const char *sb_run_item_get_name (SbRunItem *self);
void sb_run_item_set_name (SbRunItem *self, const char *name);
/* For sb_scope_add_trace(). */
guint sb_run_item_get_style (SbRunItem *self);
const SbRun *sb_run_item_get_run (SbRunItem *self);
/* For a sweep that has got further. */
void sb_run_item_set_run (SbRunItem *self, const SbRun *run);
/* As it was at the time, but for its torque constant. */
const SbMotor *sb_run_item_get_motor (SbRunItem *self);
/* Takes that motor's, and returns whether it is another. */
gboolean sb_run_item_take_torque_constant (SbRunItem *self, const SbMotor *motor);
/* Another unit has since taken its motor's ID. */
gboolean sb_run_item_is_replaced (SbRunItem *self);
void sb_run_item_set_replaced (SbRunItem *self, gboolean is_replaced);
/* From the level before the step, by seconds since the step. */
SbWaveform *sb_run_item_get_response (SbRunItem *self);
/* In A, by the same times. It is empty if none was recorded. */
SbWaveform *sb_run_item_get_current (SbRunItem *self);

gboolean sb_run_item_get_ticked (SbRunItem *self);
/* Has no effect once the user has ticked or unticked it, nor while it is pinned. */
void sb_run_item_suggest_tick (SbRunItem *self, gboolean ticked);
gboolean sb_run_item_get_pinned (SbRunItem *self);
void sb_run_item_set_pinned (SbRunItem *self, gboolean pinned);

G_END_DECLS
