#include "app/gui/summary-dialog.h"

#include "app/core/session/summary.h"
#include "app/gui/dialogs/question.h"
#include "app/gui/util.h"

#include <glib/gi18n.h>

#define MAX_HEIGHT_PX 380
#define VALUE_WIDTH_CHARS 44

/* Takes `value`. */
static void
add_line (GtkGrid *grid, const char *title, char *value)
{
  GtkWidget *title_label =
      g_object_new (GTK_TYPE_LABEL, "label", title, "xalign", 1.0, "yalign", 0.0, NULL);
  GtkWidget *value_label = g_object_new (GTK_TYPE_LABEL, "label", value, "xalign", 0.0, "hexpand",
                                         TRUE, "width-chars", VALUE_WIDTH_CHARS, "selectable", TRUE,
                                         "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

  gtk_widget_add_css_class (title_label, "dim-label");
  gtk_grid_attach_next_to (grid, title_label, NULL, GTK_POS_BOTTOM, 1, 1);
  gtk_grid_attach_next_to (grid, value_label, title_label, GTK_POS_RIGHT, 1, 1);
  g_free (value);
}

static char *
format_count (gint64 count)
{
  return g_strdup_printf ("%" G_GINT64_FORMAT, count);
}

static void
add_motor (GtkGrid *grid, const SbSummaryMotor *motor)
{
  const char *parts[] = { motor->name, motor->model, motor->protocol,
                          motor->simulated ? _ ("simulated") : NULL };
  g_autofree char *title = g_strdup_printf (_ ("Motor %u"), motor->id);
  gulong n_samples = motor->n_samples;
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < G_N_ELEMENTS (parts); i++)
    if (parts[i] != NULL && parts[i][0] != '\0')
      g_string_append_printf (text, "%s · ", parts[i]);
  g_string_append_printf (text, ngettext ("%lu sample", "%lu samples", n_samples), n_samples);
  add_line (grid, title, g_string_free (text, FALSE));
}

static GtkWidget *
make_table (const SbSummary *summary, const char *path)
{
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 12, NULL);
  g_autoptr (GDateTime) started =
      g_date_time_new_from_unix_local (summary->started_unix_us / G_USEC_PER_SEC);

  add_line (grid, _ ("File"), g_filename_display_name (path));
  add_line (grid, _ ("Bus"), g_strdup (summary->bus != NULL ? summary->bus : _ ("Unknown")));
  add_line (grid, _ ("Started"), sb_format_date (started));
  add_line (grid, _ ("Duration"), sb_format_duration (summary->duration_s));
  add_line (grid, _ ("Samples"), format_count (summary->n_samples));
  add_line (grid, _ ("Frames"), format_count (summary->n_frames));
  add_line (grid, _ ("Events"), format_count (summary->n_events));
  add_line (grid, _ ("Dropped"), format_count (summary->n_dropped));
  for (guint i = 0; i < summary->motors->len; i++)
    add_motor (grid, &g_array_index (summary->motors, SbSummaryMotor, i));

  return g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", grid, "hscrollbar-policy",
                       GTK_POLICY_NEVER, "propagate-natural-height", TRUE, "max-content-height",
                       MAX_HEIGHT_PX, NULL);
}

static void
read_summary (GTask *task, gpointer parent, gpointer path, GCancellable *cancellable)
{
  GError *error = NULL;
  SbSummary *summary = sb_summary_read (path, &error);

  if (summary != NULL)
    g_task_return_pointer (task, summary, (GDestroyNotify) sb_summary_free);
  else
    g_task_return_error (task, error);
}

static void
on_summary_read (GObject *parent, GAsyncResult *result, gpointer data)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SbSummary) summary = g_task_propagate_pointer (G_TASK (result), &error);
  SbQuestion question = { .dismiss = _ ("_Close") };

  if (!gtk_widget_get_realized (GTK_WIDGET (parent)))
    return;
  question.heading = summary != NULL ? _ ("Session Summary") : _ ("Cannot Open the Session");
  if (summary != NULL)
    question.details = make_table (summary, g_task_get_task_data (G_TASK (result)));
  else
    question.body = error->message;
  /* STOP has to stay within reach. */
  gtk_window_set_modal (sb_question_ask (&question, GTK_WINDOW (parent), NULL, NULL, NULL), FALSE);
}

void
sb_summary_dialog_show (GtkWindow *parent, const char *path)
{
  g_autoptr (GTask) task = g_task_new (parent, NULL, on_summary_read, NULL);

  g_task_set_task_data (task, g_strdup (path), g_free);
  g_task_run_in_thread (task, read_summary);
}
