#include "app/gui/shell/help.h"

#include "app/core/base/installation.h"

#include <glib/gi18n.h>

#define INDEX "index.html"

static const struct
{
  const char *view;
  const char *page;
} pages[] = {
  { "overview", "window.html" },
  { "tune", "tuning.html" },
  { "commission", "commissioning.html" },
  { "diagnose", "troubleshooting.html" },
};

/* NULL if it is missing. */
static char *
find_page (const char *view)
{
  const char *page = INDEX;
  g_autofree char *folder = sb_installation_find_folder (
      (const char *const[]){ "../../data/manual", "../share/servobench/manual", NULL }, INDEX);

  for (gsize i = 0; i < G_N_ELEMENTS (pages); i++)
    if (g_strcmp0 (view, pages[i].view) == 0)
      page = pages[i].page;
  return folder != NULL ? g_canonicalize_filename (page, folder) : NULL;
}

static void
on_shown (GObject *window, GAsyncResult *result, gpointer data)
{
  g_autofree char *path = data;
  g_autofree char *name = g_filename_display_name (path);
  g_autofree char *text = NULL;
  g_autoptr (GError) error = NULL;

  if (gtk_show_uri_full_finish (GTK_WINDOW (window), result, &error) ||
      g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED) ||
      !gtk_widget_get_mapped (GTK_WIDGET (window)))
    return;
  text = g_strdup_printf (_ ("Could not open the manual: %s. Open %s in a web browser."),
                          error->message, name);
  gtk_widget_activate_action (GTK_WIDGET (window), "win.inform", "s", text);
}

void
sb_help_show (GtkWindow *window, const char *view)
{
  char *path = find_page (view);
  g_autofree char *uri = path != NULL ? g_filename_to_uri (path, NULL, NULL) : NULL;

  if (path != NULL)
    gtk_show_uri_full (window, uri, GDK_CURRENT_TIME, NULL, on_shown, path);
  else
    gtk_widget_activate_action (GTK_WIDGET (window), "win.inform", "s",
                                _ ("The manual is missing. Install Servobench again."));
}
