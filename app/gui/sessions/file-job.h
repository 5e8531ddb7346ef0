/* One task of the user's with a session file: its questions, and then its work, which runs on a
 * thread of its own so that Escape never waits for the disk. */

#pragma once

#include "app/core/base/output.h"
#include "app/gui/common/file-request.h"
#include "app/gui/common/question.h"

#include <stdatomic.h>

typedef struct SbFileJob SbFileJob;
typedef void (*SbFileJobStep) (SbFileJob *self);
typedef gboolean (*SbFileJobWork) (SbFileJob *self, const SbProgress *progress, GError **error);

struct SbFileJob
{
  GtkWindow *window; /* weak; if it goes, the job ends quietly */
  char *source;
  SbFileJobStep next;

  /* What the last question or piece of work has left. */
  char *target;
  SbAnswer answer;
  GtkWidget *details;
  GError *error;

  /* The rest of the caller's own structure follows, and this clears it. */
  void (*clear) (SbFileJob *self);

  SbFileJobWork work;
  const char *doing;
  GtkWindow *dialog; /* weak */
  GtkProgressBar *bar;
  guint progress_source;
  _Atomic double fraction;
  atomic_bool is_cancelled;
};

/* `size` is that of a structure that starts with an SbFileJob. */
gpointer sb_file_job_new (gsize size, GtkWindow *window, const char *source);
void sb_file_job_unref (gpointer self);

/* Each of these keeps the job alive until `next` has run; Cancel skips that. */
void sb_file_job_ask (SbFileJob *self, SbQuestion question, SbFileJobStep next);
void sb_file_job_choose (SbFileJob *self, const SbFileRequest *request, SbFileJobStep next);
/* If it takes a while, shows `doing` with its progress. `next` runs after a failure too. */
void sb_file_job_run (SbFileJob *self, const char *doing, SbFileJobWork work, SbFileJobStep next);

/* Shows the error of the last work, unless the user cancelled it. TRUE if there was one. */
gboolean sb_file_job_complain (const SbFileJob *self, const char *heading);
/* For a file that is made from the source: its name, with another ending. */
char *sb_file_job_suggest_name (const SbFileJob *self, const char *suffix);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbFileJob, sb_file_job_unref)
