#pragma once

#include "app/core/procedures/autotune.h"
#include "app/core/procedures/sweep.h"
#include "app/gui/common/pilot.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* A sweep or an automatic tuning of the pilot's motor, from the question before it to its result.
 * Its runs go into the connection's log, and its outcome into the pilot's status. Better gains are
 * only offered: the motor has its first ones until they are kept.
 *
 * Signals:
 *   changed ()  it has begun, got further or ended */
#define SB_TYPE_EXPERIMENT (sb_experiment_get_type ())
G_DECLARE_FINAL_TYPE (SbExperiment, sb_experiment, SB, EXPERIMENT, GObject)

/* For a pilot that can move. They say what will happen, over `asker`, and wait for consent. */
SbExperiment *
sb_experiment_new_sweep (SbPilot *pilot, const SbSweepOptions *options, GtkWidget *asker);
SbExperiment *
sb_experiment_new_autotune (SbPilot *pilot, const SbAutotuneOptions *options, GtkWidget *asker);

/* What it is doing; NULL before it has begun and after it has ended. */
const char *sb_experiment_get_progress (SbExperiment *self);

/* NULL unless there are better gains to keep or discard. */
char *sb_experiment_describe_offer (SbExperiment *self);
void sb_experiment_answer_offer (SbExperiment *self, gboolean keep);

G_END_DECLS
