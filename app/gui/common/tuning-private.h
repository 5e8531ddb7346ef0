#pragma once

#include "app/gui/common/tuning.h"

G_BEGIN_DECLS

struct _SbTuning
{
  GObject parent_instance;

  SbConnection *connection; /* weak */
  SbMotor motor;

  SbValues *values;
  gint64 read_us;  /* when their reading began */
  gint64 stale_us; /* when something last happened that may have changed them */
  char *read_trouble;
  gboolean reading;
  guint n_jobs;
  SbOperation *latest_job;

  char *status;
  SbTone tone;

  GHashTable *typed; /* text by SbParameter */

  GPtrArray *history; /* SbUndoStep */
  guint n_done;       /* the steps after these can be redone */

  gboolean live;
  guint drag;     /* counts from 1 */
  GArray *slides; /* SbSlide, waiting to be written */

  SbOperation *check_job; /* NULL unless ROM is being checked */
  gboolean needs_word;
};

typedef struct
{
  GArray *before; /* SbEdit */
  GArray *after;
  guint drag; /* 0 unless a slider made it */
} SbUndoStep;

typedef struct
{
  SbEdit edit;
  guint drag;
} SbSlide;

void sb_undo_step_free (gpointer data);

void sb_tuning_emit_changed (SbTuning *self);
/* Drops what was typed for the values that the plan has put in place. */
void sb_tuning_settle_edits (SbTuning *self, const SbPlan *plan);
/* Drops what was typed but changes nothing, lest it become an edit when the values change. */
void sb_tuning_drop_idle_edits (SbTuning *self);

G_END_DECLS
