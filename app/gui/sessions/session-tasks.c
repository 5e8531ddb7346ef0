#include "app/gui/sessions/session-tasks.h"

#include "app/core/base/storage.h"
#include "app/core/formats/export.h"
#include "app/core/formats/report.h"
#include "app/core/service/replay.h"
#include "app/core/session/edit.h"
#include "app/gui/common/details.h"
#include "app/gui/common/event-words.h"
#include "app/gui/common/run-log.h"
#include "app/gui/sessions/file-job.h"
#include "app/gui/sessions/note-form.h"
#include "proto/error.h"

#include <glib/gi18n.h>

/* Longer than the recorder keeps a batch, so that the file has all that was seen. */
#define RECORDER_LAG_US 300000

enum
{
  CHOICE_SPAN = SB_N_EXPORT_FORMATS,
  CHOICE_MOTORS,
};

typedef struct
{
  SbFileJob job;
  SbSource *source;
  gboolean is_live;
  char *text;
  SbEvent note;
  gint64 motor_row;
  gboolean is_about_motor;
  SbExportOptions export;
  guint64 n_rows;
  SbRunShelf *shelf;
} Task;

static void
clear_task (SbFileJob *job)
{
  Task *self = (Task *) job;

  g_clear_object (&self->source);
  g_clear_pointer (&self->shelf, sb_run_shelf_free);
  g_free (self->text);
}

static SbFileJob *
new_task (GtkWindow *window, SbSource *source)
{
  Task *self = sb_file_job_new (sizeof (Task), window, sb_source_get_session_path (source));

  self->job.clear = clear_task;
  self->source = g_object_ref (source);
  self->is_live = !SB_IS_REPLAY (source);
  return &self->job;
}

static void
await_recorder (const SbFileJob *job)
{
  if (((const Task *) job)->is_live)
    g_usleep (RECORDER_LAG_US);
}

static void
tell_saved (SbFileJob *job)
{
  g_autofree char *name = g_filename_display_name (job->target);
  g_autofree char *text = g_strdup_printf (_ ("Saved as %s."), name);

  if (!sb_file_job_complain (job, _ ("Cannot Save the File")))
    gtk_widget_activate_action (GTK_WIDGET (job->window), "win.inform", "s", text);
}

static void
choose_target (SbFileJob *job,
               const char *title,
               const char *kind,
               const char *suffix,
               SbFileJobStep next)
{
  g_autofree char *name = sb_file_job_suggest_name (job, suffix);

  sb_file_job_choose (job, &(SbFileRequest){ title, kind, suffix, name }, next);
}

/* Notes */

static void ask_for_note (SbFileJob *job, const char *body);

static gboolean
write_note (SbFileJob *job, const SbProgress *progress, GError **error)
{
  const Task *self = (Task *) job;

  return sb_session_add_note (job->source, self->note.time_us,
                              self->is_about_motor ? self->motor_row : 0, self->text, error);
}

static void
show_note (SbFileJob *job)
{
  Task *self = (Task *) job;
  g_autofree char *text = g_strstrip (sb_text_make_paragraphs (self->text));
  g_autofree char *trouble =
      job->error != NULL ? g_utf8_make_valid (job->error->message, -1) : NULL;

  /* With what was typed, so that it is not lost. */
  if (trouble != NULL)
    {
      ask_for_note (job, trouble);
      return;
    }
  if (!self->is_about_motor)
    self->note.motor = 0;
  sb_event_set_text (&self->note, text);
  sb_source_add_note (self->source, &self->note);
}

static void
take_note (SbFileJob *job)
{
  Task *self = (Task *) job;

  g_free (self->text);
  self->text = sb_note_form_dup_text (SB_NOTE_FORM (job->details));
  self->is_about_motor = sb_note_form_is_chosen (SB_NOTE_FORM (job->details));
  sb_file_job_run (job, _ ("Saving the Note…"), write_note, show_note);
}

static void
ask_for_note (SbFileJob *job, const char *body)
{
  const Task *self = (Task *) job;
  SbMotorItem *item = sb_source_get_item (self->source, self->note.motor);
  g_autofree char *label =
      item != NULL ? sb_motor_get_label (sb_motor_item_get_motor (item)) : NULL;
  g_autofree char *choice = label != NULL ? g_strdup_printf (_ ("It is about %s"), label) : NULL;

  sb_file_job_ask (job,
                   (SbQuestion){ _ ("Add a Note"), body,
                                 sb_note_form_new (NULL, self->text, choice),
                                 .accept = _ ("_Add") },
                   take_note);
}

void
sb_task_add_note (GtkWindow *window, SbSource *source, SbMotorItem *item, double time_s)
{
  g_autoptr (SbFileJob) job = new_task (window, source);
  g_autofree char *time = sb_source_format_time (source, time_s);
  g_autofree char *body =
      g_strdup_printf (_ ("It is pinned to %s, and goes into the report."), time);
  SbReplay *replay = SB_IS_REPLAY (source) ? SB_REPLAY (source) : NULL;
  Task *self = (Task *) job;

  self->note = (SbEvent){ llround (time_s * G_USEC_PER_SEC), SB_EVENT_NOTE,
                          item != NULL ? sb_motor_item_get_motor (item)->handle : 0 };
  self->motor_row = self->note.motor;
  if (replay != NULL && item != NULL)
    self->motor_row =
        g_array_index (sb_replay_get_session (replay)->motors, SbSessionMotor, self->note.motor - 1)
            .row;
  ask_for_note (job, body);
}

/* The report and the copy */

static gboolean
write_report (SbFileJob *job, const SbProgress *progress, GError **error)
{
  await_recorder (job);
  return sb_report_write (job->source, job->target, NULL, TRUE, error);
}

static void
save_report (SbFileJob *job)
{
  sb_file_job_run (job, _ ("Writing the Report…"), write_report, tell_saved);
}

void
sb_task_save_report (GtkWindow *window, SbSource *source)
{
  g_autoptr (SbFileJob) job = new_task (window, source);

  choose_target (job, _ ("Save the Report"), _ ("Web pages"), ".html", save_report);
}

static gboolean
write_copy (SbFileJob *job, const SbProgress *progress, GError **error)
{
  return sb_session_copy (job->source, job->target, TRUE, error);
}

static void
save_copy (SbFileJob *job)
{
  sb_file_job_run (job, _ ("Copying the Session…"), write_copy, tell_saved);
}

void
sb_task_save_copy (GtkWindow *window, const char *path)
{
  g_autoptr (SbFileJob) job = sb_file_job_new (sizeof (SbFileJob), window, path);

  choose_target (job, _ ("Save the Session As"), _ ("Sessions"), SB_SESSION_SUFFIX, save_copy);
}

/* Export */

static gboolean
write_export (SbFileJob *job, const SbProgress *progress, GError **error)
{
  Task *self = (Task *) job;
  g_autoptr (SbSession) session = NULL;

  await_recorder (job);
  self->export.progress = *progress;
  session = sb_session_open (job->source, FALSE, error);
  return session != NULL && sb_export (session, job->target, &self->export, &self->n_rows, error);
}

static void
save_export (SbFileJob *job)
{
  sb_file_job_run (job, _ ("Exporting…"), write_export, tell_saved);
}

static void
take_export_choices (SbFileJob *job)
{
  SbExportOptions *options = &((Task *) job)->export;
  SbDetails *details = SB_DETAILS (job->details);

  while (!sb_details_is_chosen (details, options->format))
    options->format++;
  if (!sb_details_is_chosen (details, CHOICE_SPAN))
    {
      options->from_us = 0;
      options->to_us = SB_SESSION_MAX_US;
    }
  if (!sb_details_is_chosen (details, CHOICE_MOTORS))
    options->ids = SB_ALL_IDS;
  choose_target (job, _ ("Export"),
                 options->format == SB_EXPORT_CSV || options->format == SB_EXPORT_SWEEPS
                     ? _ ("Tables")
                     : _ ("Logs"),
                 sb_export_format_get_suffix (options->format), save_export);
}

void
sb_task_export (GtkWindow *window, SbSource *source, SbSelection selection)
{
  g_autoptr (SbFileJob) job = new_task (window, source);
  gboolean is_can = sb_source_get_medium (source) == SB_MEDIUM_CAN;
  g_autofree char *from = sb_source_format_time (source, selection.from_s);
  g_autofree char *to = sb_source_format_time (source, selection.to_s);
  g_autofree char *ids = sb_format_ids (selection.ids);
  g_autofree char *span = g_strdup_printf (_ ("Only the span in view, %s to %s"), from, to);
  g_autofree char *motors = g_strdup_printf (_ ("Only the plotted motors: %s"), ids);
  SbDetails *details = sb_details_new ();

  ((Task *) job)->export =
      (SbExportOptions){ 0, llround (selection.from_s * G_USEC_PER_SEC),
                         llround (selection.to_s * G_USEC_PER_SEC), selection.ids, TRUE };
  sb_details_add_choice (details, SB_EXPORT_CSV, _ ("The samples, as CSV"), TRUE, TRUE);
  sb_details_add_choice (
      details, is_can ? SB_EXPORT_CANDUMP : SB_EXPORT_HEX,
      is_can ? _ ("The frames, as a candump log") : _ ("The frames, as a hex dump"), FALSE, TRUE);
  sb_details_add_choice (details, SB_EXPORT_SWEEPS, _ ("The sweeps’ points, as CSV"), FALSE, TRUE);
  sb_details_add_choice (details, CHOICE_SPAN, span, FALSE, FALSE);
  if (!sb_id_set_is_empty (selection.ids))
    sb_details_add_choice (details, CHOICE_MOTORS, motors, FALSE, FALSE);
  sb_file_job_ask (job,
                   (SbQuestion){ _ ("Export the Session"), .details = GTK_WIDGET (details),
                                 .accept = _ ("_Export…") },
                   take_export_choices);
}

/* Another session's runs */

static gboolean
read_runs (SbFileJob *job, const SbProgress *progress, GError **error)
{
  g_autoptr (SbSession) session = sb_session_open (job->target, FALSE, error);
  Task *self = (Task *) job;

  self->shelf = session != NULL ? sb_run_shelf_read (session, error) : NULL;
  if (self->shelf != NULL && self->shelf->len == 0)
    g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED, _ ("That session has no step tests."));
  return self->shelf != NULL && self->shelf->len > 0;
}

static void
show_runs (SbFileJob *job)
{
  const Task *self = (Task *) job;

  if (!sb_file_job_complain (job, _ ("Cannot Add the Runs")))
    sb_run_log_add_shelf (sb_run_log_get (self->source), self->shelf, FALSE);
}

static void
load_runs (SbFileJob *job)
{
  sb_file_job_run (job, _ ("Reading the Runs…"), read_runs, show_runs);
}

void
sb_task_add_runs (GtkWindow *window, SbSource *source)
{
  g_autoptr (SbFileJob) job = new_task (window, source);
  g_autofree char *folder = sb_storage_get_folder ("sessions");

  sb_file_job_choose (job,
                      &(SbFileRequest){ _ ("Add the Runs of a Session"), _ ("Sessions"),
                                        SB_SESSION_SUFFIX, NULL, folder },
                      load_runs);
}
