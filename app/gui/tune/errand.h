/* One task of the user's that passes through jobs and dialogs, such as a save to ROM. It stays with
 * the motor that it began on, and ends quietly if the connection or the window goes. */
#pragma once

#include "app/core/parameters/backup.h"
#include "app/gui/common/details.h"
#include "app/gui/common/question.h"
#include "app/gui/common/tuning.h"

G_BEGIN_DECLS

typedef struct SbErrand SbErrand;

typedef void (*SbErrandStep) (SbErrand *self);
/* Runs on a thread of its own. */
typedef gboolean (*SbErrandFileWork) (SbErrand *self, GError **error);

struct SbErrand
{
  SbTuning *tuning;
  GtkWindow *window; /* weak */
  SbErrandStep next;
  SbErrandFileWork file_work;

  /* What the last job or question has left. */
  char *failure;
  SbAnswer answer;
  SbDetails *details;

  /* What steps hand on to each other; each kind of errand uses a few. */
  SbStore store;
  GArray *edits; /* SbEdit */
  SbPlan *plan;
  char *path;
  SbBackup *backup;
  SbBackupExtras extras;
  guint other_handle;
  GArray *differences; /* SbDifference */
};

SbErrand *sb_errand_new (SbTuning *tuning, GtkWidget *page);
void sb_errand_unref (gpointer self);

/* Each of these keeps the errand alive until `next` has run. */

/* `work` is given the errand. A failure ends the errand, unless it has left a plan to report on. */
void sb_errand_submit (SbErrand *self, const char *doing, SbTuningWork work, SbErrandStep next);
/* For work on the disk, which neither Escape nor the bus may wait for. A failure ends the errand.
 */
void sb_errand_use_file (SbErrand *self, SbErrandFileWork work, SbErrandStep next);
/* Unless it says otherwise, the question names the motor and is dismissed with Cancel. `next`,
 * which may be NULL, is then skipped. */
void sb_errand_ask (SbErrand *self, SbQuestion question, SbErrandStep next);
/* `new_name` is NULL to open a backup. `next` finds the file in `path`. */
void
sb_errand_choose_file (SbErrand *self, const char *title, const char *new_name, SbErrandStep next);

/* The errands, in save.c and backups.c. */

void sb_errand_save (SbErrand *self);
void sb_errand_reset_factory (SbErrand *self);
void sb_errand_offer_check (SbErrand *self);
/* Shows `plan`, runs it if the user agrees, and shows what became of it. */
void sb_errand_confirm_plan (SbErrand *self);

void sb_errand_back_up (SbErrand *self);
void sb_errand_compare_with_file (SbErrand *self);
void sb_errand_compare_with_motor (SbErrand *self);
void sb_errand_restore_ram (SbErrand *self);
void sb_errand_restore_rom (SbErrand *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbErrand, sb_errand_unref)

G_END_DECLS
