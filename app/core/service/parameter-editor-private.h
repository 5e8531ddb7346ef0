/* What the editor's two files share. */
#pragma once

#include "app/core/service/parameter-editor.h"
#include "app/core/service/undo-history.h"

typedef struct
{
  SbOperation *operation; /* NULL unless it is busy */
  GError *error;
  GArray *replayed; /* the history's edits, for an undo or a redo */
  guint drag;       /* 0 unless a slider made it */
  gboolean is_from_flash;
  gboolean is_quiet; /* its success shows in what follows it */
} Job;

typedef struct
{
  SbEdit edit;
  guint drag;
} Slide;

struct _SbParameterEditor
{
  GObject parent_instance;

  SbValueCache *cache;
  SbTypedEdits *edits;
  SbUndoHistory *history;
  Job job;
  char *status;
  SbTone tone;
  gboolean needs_word;
  GQueue appliers; /* GTask, which wait for the job */

  gboolean live;
  guint drag;     /* counts from 1 */
  GArray *slides; /* that wait to be written */
};

void sb_parameter_editor_start (SbParameterEditor *self,
                                Job job,
                                GAsyncReadyCallback callback,
                                gpointer data);
/* Goes on with what has waited for a job, which has ended with `error` or NULL. */
void sb_parameter_editor_resume_writes (SbParameterEditor *self, const GError *error);
