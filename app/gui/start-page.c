#include "app/gui/start-page.h"

#include "app/core/session/schema.h"
#include "app/core/storage.h"
#include "app/gui/summary-dialog.h"
#include "app/gui/util.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#define MAX_SESSIONS 7

struct _SbStartPage
{
  AdwBin parent_instance;

  SbBusList *bus_list;
  GtkListBox *sessions;
};

G_DEFINE_FINAL_TYPE (SbStartPage, sb_start_page, ADW_TYPE_BIN)

static gint
compare_newest_first (gconstpointer a, gconstpointer b)
{
  /* The names begin with the time. */
  return strcmp (*(const char *const *) b, *(const char *const *) a);
}

static GPtrArray *
list_sessions (void)
{
  g_autofree char *folder =
      g_build_filename (g_get_user_data_dir (), "servobench", "sessions", NULL);
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);
  const char *name;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    if (g_str_has_suffix (name, SB_SESSION_SUFFIX))
      g_ptr_array_add (paths, g_build_filename (folder, name, NULL));
  g_ptr_array_sort (paths, compare_newest_first);
  return paths;
}

static void
on_session_clicked (GtkWidget *button)
{
  sb_summary_dialog_show (GTK_WINDOW (gtk_widget_get_root (button)),
                          g_object_get_data (G_OBJECT (button), "path"));
}

/* Only the folder is consulted, since counting a long session's rows takes a while. */
static void
add_session (SbStartPage *self, const char *path, const GStatBuf *status)
{
  g_autoptr (GDateTime) modified = g_date_time_new_from_unix_local (status->st_mtime);
  g_autofree char *time = sb_format_date (modified);
  g_autofree char *name = g_filename_display_basename (path);
  g_autofree char *size = g_format_size (status->st_size);
  g_autofree char *subtitle = g_strdup_printf ("%s · %s", name, size);
  g_autofree char *action = g_strdup_printf (_ ("Summary of %s"), name);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "icon-name", "go-next-symbolic", "has-frame",
                                    FALSE, "valign", GTK_ALIGN_CENTER, NULL);
  AdwActionRow *row = g_object_new (ADW_TYPE_ACTION_ROW, "use-markup", FALSE, NULL);

  sb_accessible_set_name (button, action);
  g_object_set_data_full (G_OBJECT (button), "path", g_strdup (path), g_free);
  g_signal_connect (button, "clicked", G_CALLBACK (on_session_clicked), NULL);
  g_object_set (row, "title", time, "subtitle", subtitle, NULL);
  adw_action_row_add_suffix (row, button);
  adw_action_row_set_activatable_widget (row, button);
  gtk_list_box_append (self->sessions, GTK_WIDGET (row));
}

static void
sb_start_page_map (GtkWidget *widget)
{
  SbStartPage *self = SB_START_PAGE (widget);
  g_autoptr (GPtrArray) paths = list_sessions ();
  GStatBuf status;

  sb_list_box_clear (self->sessions);
  for (guint i = 0; i < MIN (paths->len, MAX_SESSIONS); i++)
    if (g_stat (paths->pdata[i], &status) == 0)
      add_session (self, paths->pdata[i], &status);

  GTK_WIDGET_CLASS (sb_start_page_parent_class)->map (widget);
}

static void
sb_start_page_class_init (SbStartPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->map = sb_start_page_map;

  g_type_ensure (SB_TYPE_BUS_LIST);

  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/start-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SbStartPage, bus_list);
  gtk_widget_class_bind_template_child (widget_class, SbStartPage, sessions);
}

static void
sb_start_page_init (SbStartPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

SbBusList *
sb_start_page_get_bus_list (SbStartPage *self)
{
  return self->bus_list;
}
