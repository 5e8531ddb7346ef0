#include "app/gui/sessions/session-list.h"

#include "app/gui/common/fields.h"
#include "app/gui/common/remark.h"
#include "app/gui/common/util.h"
#include "app/gui/sessions/session-row.h"

#include <glib/gi18n.h>
#include <math.h>

#define BRIEF_ROWS 5
#define PAGE_ROWS 30

struct _SbSessionList
{
  GtkBox parent_instance;

  gboolean is_brief;
  char *spared_path;
  GPtrArray *entries;
  guint n_shown;
  guint serial; /* of the latest listing; an earlier one has no more say */

  GtkLabel *usage;
  GtkWidget *cap_form;
  GtkEditable *cap;
  SbRemark *complaint;
  GtkListBox *rows;
  GtkWidget *more;
};

typedef struct
{
  guint serial;
  guint new_cap_mb; /* 0 to keep it */
  guint cap_mb;
  char *spared_path;
} Listing;

G_DEFINE_FINAL_TYPE (SbSessionList, sb_session_list, GTK_TYPE_BOX)

static void
free_listing (gpointer data)
{
  g_free (((Listing *) data)->spared_path);
  g_free (data);
}

static void
list_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Listing *listing = data;
  GError *error = NULL;
  GPtrArray *entries;

  if (listing->new_cap_mb != 0 && !sb_library_set_cap_mb (listing->new_cap_mb, &error))
    {
      g_task_return_error (task, error);
      return;
    }
  listing->cap_mb = sb_library_get_cap_mb ();
  entries = sb_library_list ();
  sb_library_prune (entries, listing->cap_mb, listing->spared_path);
  g_task_return_pointer (task, entries, (GDestroyNotify) g_ptr_array_unref);
}

static void
show_more (SbSessionList *self)
{
  guint n_wanted =
      MIN (self->entries->len, self->is_brief ? BRIEF_ROWS : self->n_shown + PAGE_ROWS);

  for (; self->n_shown < n_wanted; self->n_shown++)
    gtk_list_box_append (self->rows, sb_session_row_new (self->entries->pdata[self->n_shown]));
  gtk_widget_set_visible (self->more, !self->is_brief && self->n_shown < self->entries->len);
}

static void
on_listed (GObject *source, GAsyncResult *result, gpointer data)
{
  SbSessionList *self = SB_SESSION_LIST (source);
  const Listing *listing = g_task_get_task_data (G_TASK (result));
  g_autoptr (GError) error = NULL;
  g_autoptr (GPtrArray) entries = g_task_propagate_pointer (G_TASK (result), &error);
  g_autofree char *size = NULL;
  g_autofree char *usage = NULL;

  if (listing->serial != self->serial || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  sb_remark_show (self->complaint, SB_TONE_FAILURE, error != NULL ? error->message : NULL);
  if (entries == NULL)
    return;
  size = g_format_size (sb_library_sum_prunable (entries));
  usage = g_strdup_printf (
      _ ("Sessions that are not kept take %s; beyond %u MB, the oldest are pruned."), size,
      listing->cap_mb);
  sb_label_show_text (self->usage, usage);
  sb_entry_set_number (self->cap, listing->cap_mb);
  g_clear_pointer (&self->entries, g_ptr_array_unref);
  self->entries = g_steal_pointer (&entries);
  self->n_shown = 0;
  sb_list_box_clear (self->rows);
  show_more (self);
}

static void
list (SbSessionList *self, guint new_cap_mb)
{
  g_autoptr (GTask) task = g_task_new (self, NULL, on_listed, NULL);
  Listing listing = { ++self->serial, new_cap_mb, 0, g_strdup (self->spared_path) };

  g_task_set_task_data (task, g_memdup2 (&listing, sizeof listing), free_listing);
  g_task_run_in_thread (task, list_in_thread);
}

void
sb_session_list_refresh (SbSessionList *self)
{
  list (self, 0);
}

static void
apply_cap (SbSessionList *self)
{
  double cap_mb;

  if (sb_entry_read_number (self->cap, &cap_mb, NULL) && cap_mb >= 1 &&
      cap_mb <= SB_LIBRARY_MAX_CAP_MB && cap_mb == round (cap_mb))
    list (self, (guint) cap_mb);
  else
    sb_remark_show (self->complaint, SB_TONE_FAILURE,
                    _ ("The cap is a whole number of megabytes, from 1 to 1000000."));
}

static void
on_refresh (GtkWidget *widget, const char *name, GVariant *parameter)
{
  sb_session_list_refresh (SB_SESSION_LIST (widget));
}

static void
sb_session_list_finalize (GObject *object)
{
  SbSessionList *self = SB_SESSION_LIST (object);

  g_clear_pointer (&self->entries, g_ptr_array_unref);
  g_free (self->spared_path);
  G_OBJECT_CLASS (sb_session_list_parent_class)->finalize (object);
}

static void
sb_session_list_class_init (SbSessionListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_session_list_finalize;
  gtk_widget_class_install_action (widget_class, "sessions.refresh", NULL, on_refresh);

  g_type_ensure (SB_TYPE_REMARK);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/sessions/session-list.ui");
  gtk_widget_class_bind_template_child (widget_class, SbSessionList, usage);
  gtk_widget_class_bind_template_child (widget_class, SbSessionList, cap_form);
  gtk_widget_class_bind_template_child (widget_class, SbSessionList, cap);
  gtk_widget_class_bind_template_child (widget_class, SbSessionList, complaint);
  gtk_widget_class_bind_template_child (widget_class, SbSessionList, rows);
  gtk_widget_class_bind_template_child (widget_class, SbSessionList, more);
  gtk_widget_class_bind_template_callback (widget_class, apply_cap);
  gtk_widget_class_bind_template_callback (widget_class, show_more);
}

static void
sb_session_list_init (SbSessionList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect (self, "map", G_CALLBACK (sb_session_list_refresh), NULL);
}

void
sb_session_list_set_brief (SbSessionList *self)
{
  self->is_brief = TRUE;
  gtk_widget_set_visible (self->cap_form, FALSE);
}

void
sb_session_list_spare (SbSessionList *self, const char *path)
{
  g_free (self->spared_path);
  self->spared_path = g_strdup (path);
}
