#include "app/gui/sessions/session-list.h"

#include "app/core/operations/prune-library.h"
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
  SbOperation *listing; /* the latest; an earlier one has no more say */

  GtkLabel *usage;
  GtkWidget *cap_form;
  GtkEditable *cap;
  SbRemark *complaint;
  GtkListBox *rows;
  GtkWidget *more;
};

G_DEFINE_FINAL_TYPE (SbSessionList, sb_session_list, GTK_TYPE_BOX)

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
  g_autoptr (SbSessionList) self = data;
  SbPruneLibraryOperation *listing = SB_PRUNE_LIBRARY_OPERATION (source);
  GPtrArray *entries = sb_prune_library_operation_get_entries (listing);
  g_autoptr (GError) error = NULL;
  g_autofree char *size = NULL;
  g_autofree char *usage = NULL;

  sb_operation_run_finish (SB_OPERATION (listing), result, &error);
  if (SB_OPERATION (listing) != self->listing || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  sb_remark_show (self->complaint, SB_TONE_FAILURE, error != NULL ? error->message : NULL);
  if (entries == NULL)
    return;
  size = g_format_size (sb_library_sum_prunable (entries));
  usage = g_strdup_printf (
      _ ("Sessions that are not kept use %s. Above %u MB, the oldest are deleted."), size,
      sb_prune_library_operation_get_cap_mb (listing));
  sb_label_show_text (self->usage, usage);
  sb_entry_set_number (self->cap, sb_prune_library_operation_get_cap_mb (listing));
  g_clear_pointer (&self->entries, g_ptr_array_unref);
  self->entries = g_ptr_array_ref (entries);
  self->n_shown = 0;
  sb_list_box_clear (self->rows);
  show_more (self);
}

static void
list (SbSessionList *self, guint new_cap_mb)
{
  g_clear_object (&self->listing);
  self->listing = sb_prune_library_operation_new (new_cap_mb, self->spared_path);
  sb_operation_run_async (self->listing, on_listed, g_object_ref (self));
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
                    _ ("Enter a whole number of megabytes, from 1 to 1000000."));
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
  g_clear_object (&self->listing);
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
