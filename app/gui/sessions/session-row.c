#include "app/gui/sessions/session-row.h"

#include "app/core/base/text.h"
#include "app/core/base/time-base.h"
#include "app/core/operations/delete-session.h"
#include "app/core/operations/label-session.h"
#include "app/gui/common/util.h"
#include "app/gui/sessions/note-form.h"
#include "app/gui/sessions/progress.h"
#include "app/gui/sessions/session-tasks.h"
#include "proto/fault.h"

#include <glib/gi18n.h>

struct _SbSessionRow
{
  AdwActionRow parent_instance;

  char *path;
  char *name;
  char *annotation;
  gboolean is_kept;

  GtkWidget *more;
  GtkWidget *open;

  /* Of the change that is under way. */
  GtkWindow *window; /* weak */
  GtkWidget *list;   /* weak */
  SbNoteForm *form;
};

G_DEFINE_FINAL_TYPE (SbSessionRow, sb_session_row, ADW_TYPE_ACTION_ROW)

enum
{
  PROP_KEPT = 1,
};

static GtkWindow *
get_window (SbSessionRow *self)
{
  return GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self)));
}

static void
open_session (SbSessionRow *self)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "win.open", "^ay", self->path);
}

static void
ask_for_labels (SbSessionRow *self, const char *body, const char *name, const char *annotation);

/* A refresh of the list may take the row out of its window before the change is made. */
static void
begin_change (SbSessionRow *self)
{
  g_set_weak_pointer (&self->window, get_window (self));
  g_set_weak_pointer (&self->list, gtk_widget_get_parent (GTK_WIDGET (self)));
}

static void
on_changed (GtkWindow *window, SbOperation *operation, const GError *error, gpointer data)
{
  const SbSessionRow *self = data;

  sb_progress_show_error (window, _ ("Cannot Change the Session"), error);
  if (self->list != NULL)
    gtk_widget_activate_action (self->list, "sessions.refresh", NULL);
}

static void
change (SbSessionRow *self, SbOperation *operation, const char *doing, SbProgressDone done)
{
  sb_progress_run (self->window, operation, doing, done, g_object_ref (self), g_object_unref);
}

static void
on_labelled (GtkWindow *window, SbOperation *operation, const GError *error, gpointer data)
{
  SbSessionRow *self = data;
  g_autofree char *name = sb_note_form_dup_name (self->form);
  g_autofree char *annotation = sb_note_form_dup_text (self->form);

  /* With what was typed, so that it is not lost. */
  if (error != NULL)
    ask_for_labels (self, error->message, name, annotation);
  on_changed (window, operation, NULL, self);
}

static void
take_labels (SbAnswer answer, gpointer data)
{
  SbSessionRow *self = data;
  g_autofree char *name = sb_note_form_dup_name (self->form);
  g_autofree char *annotation = sb_note_form_dup_text (self->form);

  if (answer == SB_ANSWER_ACCEPT)
    change (self, sb_label_session_operation_new (self->path, name, annotation, self->is_kept),
            _ ("Saving…"), on_labelled);
}

static void
ask_for_labels (SbSessionRow *self, const char *body, const char *name, const char *annotation)
{
  GtkWidget *form = sb_note_form_new (name, annotation, NULL);

  g_clear_object (&self->form);
  self->form = g_object_ref_sink (SB_NOTE_FORM (form));
  sb_note_form_ask (
      &(SbQuestion){ _ ("Name and Notes"), body, form, _ ("_Cancel"), .accept = _ ("_Save") },
      self->window, take_labels, g_object_ref (self), g_object_unref);
}

static void
on_label (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbSessionRow *self = SB_SESSION_ROW (widget);

  begin_change (self);
  ask_for_labels (self, _ ("A session with a name or notes is never deleted automatically."),
                  self->name != NULL ? self->name : "", self->annotation);
}

static void
on_save_as (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_task_save_copy (get_window (SB_SESSION_ROW (widget)), SB_SESSION_ROW (widget)->path);
}

static void
delete_session (SbAnswer answer, gpointer data)
{
  SbSessionRow *self = data;

  if (answer == SB_ANSWER_ACCEPT)
    change (self, sb_delete_session_operation_new (self->path), _ ("Deleting…"), on_changed);
}

static void
on_delete (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbSessionRow *self = SB_SESSION_ROW (widget);
  g_autofree char *body =
      g_strdup_printf (_ ("%s\n%s\n\nThis cannot be undone."),
                       adw_preferences_row_get_title (ADW_PREFERENCES_ROW (widget)),
                       adw_action_row_get_subtitle (ADW_ACTION_ROW (widget)));

  begin_change (self);
  sb_question_ask (&(SbQuestion){ _ ("Delete This Session?"), body, .dismiss = _ ("_Cancel"),
                                  .accept = _ ("_Delete"), .destructive = TRUE },
                   self->window, delete_session, g_object_ref (self), g_object_unref);
}

static void
sb_session_row_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  g_value_set_boolean (value, SB_SESSION_ROW (object)->is_kept);
}

static void
sb_session_row_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SbSessionRow *self = SB_SESSION_ROW (object);

  self->is_kept = g_value_get_boolean (value);
  begin_change (self);
  change (self, sb_label_session_operation_new (self->path, NULL, NULL, self->is_kept),
          _ ("Saving…"), on_changed);
}

static void
sb_session_row_finalize (GObject *object)
{
  SbSessionRow *self = SB_SESSION_ROW (object);

  g_clear_weak_pointer (&self->window);
  g_clear_weak_pointer (&self->list);
  g_clear_object (&self->form);
  g_free (self->path);
  g_free (self->name);
  g_free (self->annotation);
  G_OBJECT_CLASS (sb_session_row_parent_class)->finalize (object);
}

static void
sb_session_row_class_init (SbSessionRowClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->get_property = sb_session_row_get_property;
  object_class->set_property = sb_session_row_set_property;
  object_class->finalize = sb_session_row_finalize;
  g_object_class_install_property (
      object_class, PROP_KEPT,
      g_param_spec_boolean ("kept", NULL, NULL, FALSE, G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS));

  gtk_widget_class_install_action (widget_class, "session.label", NULL, on_label);
  gtk_widget_class_install_property_action (widget_class, "session.kept", "kept");
  gtk_widget_class_install_action (widget_class, "session.save-as", NULL, on_save_as);
  gtk_widget_class_install_action (widget_class, "session.delete", NULL, on_delete);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/sessions/session-row.ui");
  gtk_widget_class_bind_template_child (widget_class, SbSessionRow, more);
  gtk_widget_class_bind_template_child (widget_class, SbSessionRow, open);
  gtk_widget_class_bind_template_callback (widget_class, open_session);
}

static void
sb_session_row_init (SbSessionRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

static void
append_part (GString *text, const char *separator, const char *part)
{
  if (part != NULL && *part != '\0')
    g_string_append_printf (text, "%s%s", text->len > 0 ? separator : "", part);
}

static char *
describe (const SbLibraryEntry *entry, const char *date)
{
  const SbSession *session = entry->session;
  GString *text = g_string_new (session->name != NULL ? date : NULL);
  g_autofree char *length = sb_format_time ((double) session->duration_us / G_USEC_PER_SEC, 0);
  g_autofree char *size = g_format_size (entry->n_bytes);
  g_autofree char *faults = sb_faults_to_text (entry->faults);
  g_autofree char *fault_line = g_strdup_printf (_ ("Fault: %s"), faults);
  SbIdSet set = sb_session_list_ids (session);
  g_autofree char *ids = sb_format_ids (set);
  g_autofree char *motors =
      g_strdup_printf (ngettext ("Motor %s", "Motors %s", sb_id_set_count (set)), ids);

  append_part (text, " · ", session->timed ? length : NULL);
  append_part (text, " · ", !sb_id_set_is_empty (set) ? motors : _ ("No motors"));
  append_part (text, " · ", size);
  append_part (text, " · ", session->bus);
  append_part (text, "\n", entry->faults != 0 ? fault_line : NULL);
  append_part (text, entry->faults != 0 ? " · " : "\n", sb_library_entry_explain_keeping (entry));
  return g_string_free (text, FALSE);
}

GtkWidget *
sb_session_row_new (const SbLibraryEntry *entry)
{
  SbSessionRow *self = g_object_new (SB_TYPE_SESSION_ROW, NULL);
  const SbSession *session = entry->session;
  g_autoptr (GDateTime) time = g_date_time_new_from_unix_local (
      session != NULL && session->started_unix_us != 0 ? session->started_unix_us / G_USEC_PER_SEC
                                                       : entry->modified_unix_s);
  g_autofree char *date = sb_format_date (time);
  const char *title = session != NULL && session->name != NULL ? session->name : date;
  g_autofree char *subtitle = session != NULL ? describe (entry, date) : g_strdup (entry->trouble);
  g_autofree char *open = g_strdup_printf (_ ("Replay %s"), title);
  g_autofree char *more = g_strdup_printf (_ ("Actions for %s"), title);

  self->path = g_strdup (entry->path);
  if (session != NULL)
    {
      self->name = g_strdup (session->name);
      self->annotation = g_strdup (session->annotation);
      self->is_kept = session->is_kept;
      g_object_notify (G_OBJECT (self), "kept");
    }
  g_object_set (self, "title", title, "subtitle", subtitle, "tooltip-text", self->annotation, NULL);
  sb_accessible_set_name (self->open, open);
  sb_accessible_set_name (self->more, more);
  sb_accessible_set_name (gtk_widget_get_first_child (self->more), more);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "session.delete", !entry->is_recording);
  return GTK_WIDGET (self);
}
