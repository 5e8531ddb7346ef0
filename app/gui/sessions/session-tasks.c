#include "app/gui/sessions/session-tasks.h"

#include "app/core/base/storage.h"
#include "app/core/operations/copy-session.h"
#include "app/core/operations/export.h"
#include "app/core/operations/note.h"
#include "app/core/operations/read-runs.h"
#include "app/core/operations/report.h"
#include "app/core/service/connection.h"
#include "app/core/service/replay.h"
#include "app/gui/common/details.h"
#include "app/gui/common/file-request.h"
#include "app/gui/common/run-log.h"
#include "app/gui/common/util.h"
#include "app/gui/sessions/note-form.h"
#include "app/gui/sessions/progress.h"

#include <glib/gi18n.h>

enum
{
  CHOICE_SPAN = SB_N_EXPORT_FORMATS,
  CHOICE_MOTORS,
};

/* What the user has said so far. */
typedef struct
{
  GtkWindow *window; /* weak */
  SbSource *source;  /* NULL for a session that is not shown */
  char *path;
  GtkWidget *details; /* of the last question */
  SbEvent note;
  char *report_name;
  double report_s;
  SbExportOptions export;
} Task;

static void
clear_task (gpointer data)
{
  Task *self = data;

  g_clear_weak_pointer (&self->window);
  g_clear_object (&self->source);
  g_clear_object (&self->details);
  g_free (self->path);
  g_free (self->report_name);
}

static void
unref_task (gpointer self)
{
  g_rc_box_release_full (self, clear_task);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Task, unref_task)

static Task *
new_task_on_file (GtkWindow *window, const char *path)
{
  Task *self = g_rc_box_new0 (Task);

  g_set_weak_pointer (&self->window, window);
  self->path = g_strdup (path);
  return self;
}

static Task *
new_task (GtkWindow *window, SbSource *source)
{
  Task *self = new_task_on_file (window, sb_source_get_session_path (source));

  self->source = g_object_ref (source);
  return self;
}

static void
set_details (Task *self, GtkWidget *details)
{
  g_clear_object (&self->details);
  self->details = g_object_ref_sink (details);
}

/* It suggests the session's name, with that ending. */
static void
choose_target (Task *self,
               const char *title,
               const char *kind,
               const char *suffix,
               SbFileFunc chosen)
{
  g_autofree char *stem = g_filename_display_basename (self->path);
  g_autofree char *name = NULL;

  if (strrchr (stem, '.') != NULL)
    *strrchr (stem, '.') = '\0';
  name = g_strconcat (stem, suffix, NULL);
  sb_file_request_ask (&(SbFileRequest){ title, kind, suffix, name }, self->window, chosen,
                       g_rc_box_acquire (self), unref_task);
}

static void
on_saved (GtkWindow *window, SbOperation *operation, const GError *error, gpointer name)
{
  g_autofree char *text = g_strdup_printf (_ ("Saved as “%s”"), (const char *) name);

  if (!sb_progress_show_error (window, _ ("Cannot Save the File"), error))
    sb_toast (GTK_WIDGET (window), text);
}

static void
save (const Task *self, SbOperation *operation, const char *doing, const char *target)
{
  sb_progress_run (self->window, operation, doing, on_saved, g_filename_display_name (target),
                   g_free);
}

/* Notes */

static void ask_for_note (Task *self, const char *body, const char *text);

static void
on_noted (GtkWindow *window, SbOperation *operation, const GError *error, gpointer data)
{
  Task *self = data;
  g_autofree char *typed = sb_note_form_dup_text (SB_NOTE_FORM (self->details));
  g_autofree char *text = g_strstrip (sb_text_make_paragraphs (typed));
  g_autofree char *trouble = error != NULL ? g_utf8_make_valid (error->message, -1) : NULL;

  /* With what was typed, so that it is not lost. */
  if (trouble != NULL)
    {
      ask_for_note (self, trouble, typed);
      return;
    }
  if (!sb_note_form_is_chosen (SB_NOTE_FORM (self->details)))
    self->note.motor = 0;
  sb_event_set_text (&self->note, text);
  sb_source_add_note (self->source, &self->note);
  sb_toast (GTK_WIDGET (window), _ ("Note added"));
}

/* A new session of one bus numbers its motors as the bus does. */
static gint64
get_motor_row (SbSource *source, guint handle)
{
  if (!SB_IS_REPLAY (source) || handle == 0)
    return handle;
  return g_array_index (sb_replay_get_session (SB_REPLAY (source))->motors, SbSessionMotor,
                        handle - 1)
      .row;
}

static void
take_note (SbAnswer answer, gpointer data)
{
  Task *self = data;
  SbNoteForm *form = SB_NOTE_FORM (self->details);
  g_autofree char *text = sb_note_form_dup_text (form);
  gint64 row = get_motor_row (self->source, sb_note_form_is_chosen (form) ? self->note.motor : 0);

  if (answer == SB_ANSWER_ACCEPT)
    sb_progress_run (self->window,
                     sb_note_operation_new (self->path, self->note.time_us, row, text),
                     _ ("Saving the Note…"), on_noted, g_rc_box_acquire (self), unref_task);
}

static void
ask_for_note (Task *self, const char *body, const char *text)
{
  const SbMotor *motor = sb_source_get_motor (self->source, self->note.motor);
  g_autofree char *label = motor != NULL ? sb_motor_get_label (motor) : NULL;
  g_autofree char *choice = label != NULL ? g_strdup_printf (_ ("About %s"), label) : NULL;

  set_details (self, sb_note_form_new (NULL, text, choice));
  sb_note_form_ask (
      &(SbQuestion){ _ ("Add a Note"), body, self->details, _ ("_Cancel"), .accept = _ ("_Add") },
      self->window, take_note, g_rc_box_acquire (self), unref_task);
}

void
sb_task_add_note (GtkWindow *window, SbSource *source, SbMotorItem *item, double view_end_s)
{
  const double now_s = sb_source_get_elapsed_s (source);
  const double time_s = SB_IS_REPLAY (source) ? now_s : MIN (view_end_s, now_s);
  g_autoptr (Task) self = new_task (window, source);
  g_autofree char *time = sb_source_format_time (source, time_s);
  g_autofree char *body =
      g_strdup_printf (_ ("The note is placed at %s and appears in the report."), time);

  self->note = (SbEvent){ llround (time_s * G_USEC_PER_SEC), SB_EVENT_NOTE,
                          item != NULL ? sb_motor_item_get_motor (item)->handle : 0 };
  ask_for_note (self, body, NULL);
}

/* The report and the copy */

static void
on_report_saved (GtkWindow *window, SbOperation *operation, const GError *error, gpointer data)
{
  const Task *self = data;

  if (error == NULL && SB_IS_CONNECTION (self->source))
    sb_connection_set_reported_s (SB_CONNECTION (self->source), self->report_s);
  on_saved (window, operation, error, self->report_name);
}

static void
save_report (const char *target, gpointer data)
{
  Task *self = data;

  self->report_name = g_filename_display_name (target);
  self->report_s = sb_source_get_elapsed_s (self->source);
  sb_progress_run (self->window, sb_report_operation_new (self->path, target, NULL, TRUE),
                   _ ("Writing the Report…"), on_report_saved, g_rc_box_acquire (self), unref_task);
}

void
sb_task_save_report (GtkWindow *window, SbSource *source)
{
  g_autoptr (Task) self = new_task (window, source);

  choose_target (self, _ ("Save the Report"), _ ("Web pages"), ".html", save_report);
}

static void
save_copy (const char *target, gpointer data)
{
  const Task *self = data;

  save (self, sb_copy_session_operation_new (self->path, target), _ ("Copying the Session…"),
        target);
}

void
sb_task_save_copy (GtkWindow *window, const char *path)
{
  g_autoptr (Task) self = new_task_on_file (window, path);

  choose_target (self, _ ("Save the Session As"), _ ("Sessions"), SB_SESSION_SUFFIX, save_copy);
}

/* Export */

static void
save_export (const char *target, gpointer data)
{
  const Task *self = data;

  save (self, sb_export_operation_new (self->path, target, &self->export), _ ("Exporting…"),
        target);
}

static void
take_export_choices (SbAnswer answer, gpointer data)
{
  Task *self = data;
  SbExportOptions *options = &self->export;
  SbDetails *details = SB_DETAILS (self->details);

  if (answer != SB_ANSWER_ACCEPT)
    return;
  while (!sb_details_is_chosen (details, options->format))
    options->format++;
  if (!sb_details_is_chosen (details, CHOICE_SPAN))
    {
      options->from_us = 0;
      options->to_us = SB_SESSION_MAX_US;
    }
  if (!sb_details_is_chosen (details, CHOICE_MOTORS))
    options->ids = SB_ALL_IDS;
  choose_target (self, _ ("Export"),
                 options->format == SB_EXPORT_CSV || options->format == SB_EXPORT_SWEEPS
                     ? _ ("Tables")
                     : _ ("Logs"),
                 sb_export_format_get_suffix (options->format), save_export);
}

void
sb_task_export (GtkWindow *window, SbSource *source, SbSelection selection)
{
  g_autoptr (Task) self = new_task (window, source);
  gboolean is_can = sb_source_get_medium (source) == SB_MEDIUM_CAN;
  g_autofree char *from = sb_source_format_time (source, selection.from_s);
  g_autofree char *to = sb_source_format_time (source, selection.to_s);
  g_autofree char *ids = sb_format_ids (selection.ids);
  g_autofree char *span = g_strdup_printf (_ ("Only the time in view, %s to %s"), from, to);
  g_autofree char *motors = g_strdup_printf (_ ("Only the plotted motors: %s"), ids);
  SbDetails *details = sb_details_new ();

  self->export =
      (SbExportOptions){ 0, llround (selection.from_s * G_USEC_PER_SEC),
                         llround (selection.to_s * G_USEC_PER_SEC), selection.ids, TRUE };
  sb_details_add_choice (details, SB_EXPORT_CSV, _ ("Samples (CSV)"), TRUE, TRUE);
  sb_details_add_choice (details, is_can ? SB_EXPORT_CANDUMP : SB_EXPORT_HEX,
                         is_can ? _ ("Frames (candump log)") : _ ("Frames (hex dump)"), FALSE,
                         TRUE);
  sb_details_add_choice (details, SB_EXPORT_SWEEPS, _ ("Sweep results (CSV)"), FALSE, TRUE);
  sb_details_add_choice (details, CHOICE_SPAN, span, FALSE, FALSE);
  if (!sb_id_set_is_empty (selection.ids))
    sb_details_add_choice (details, CHOICE_MOTORS, motors, FALSE, FALSE);
  set_details (self, GTK_WIDGET (details));
  sb_question_ask (&(SbQuestion){ _ ("Export the Session"), NULL, self->details, _ ("_Cancel"),
                                  .accept = _ ("_Export…") },
                   window, take_export_choices, g_rc_box_acquire (self), unref_task);
}

/* Another session's runs */

static void
show_runs (GtkWindow *window, SbOperation *operation, const GError *error, gpointer data)
{
  const SbRecentRuns *runs = sb_read_runs_operation_get_runs (SB_READ_RUNS_OPERATION (operation));
  const Task *self = data;

  if (!sb_progress_show_error (window, _ ("Cannot Add the Runs"), error))
    sb_run_log_add_saved (sb_run_log_get (self->source), runs, FALSE);
}

static void
read_runs (const char *path, gpointer data)
{
  Task *self = data;

  sb_progress_run (self->window, sb_read_runs_operation_new (path), _ ("Reading the Runs…"),
                   show_runs, g_rc_box_acquire (self), unref_task);
}

void
sb_task_add_runs (GtkWindow *window, SbSource *source)
{
  g_autofree char *folder = sb_storage_get_folder ("sessions");

  sb_file_request_ask (&(SbFileRequest){ _ ("Add the Runs of a Session"), _ ("Sessions"),
                                         SB_SESSION_SUFFIX, NULL, folder },
                       window, read_runs, new_task (window, source), unref_task);
}
