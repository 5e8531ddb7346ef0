#include "app/gui/common/file-request.h"

#include "app/gui/common/question.h"

#include <glib/gi18n.h>

#define CHOOSER_KEY "sb-file-chooser"

typedef struct
{
  GtkNativeDialog *chooser;
  GtkWindow *parent;
  SbFileFunc chosen;
  gpointer data;
  GDestroyNotify destroy;
} Choice;

static void
free_choice (gpointer data)
{
  Choice *choice = data;

  g_signal_handlers_disconnect_by_data (choice->chooser, choice);
  gtk_native_dialog_destroy (choice->chooser);
  g_object_unref (choice->chooser);
  if (choice->destroy != NULL)
    choice->destroy (choice->data);
  g_free (choice);
}

static void
complain_of_place (GtkWindow *parent)
{
  SbQuestion complaint = { 0 };

  complaint.heading = _ ("Cannot Use That Place");
  complaint.body = _ ("Choose a file on this computer, or in a mounted folder.");
  complaint.dismiss = _ ("_Close");
  sb_question_ask (&complaint, parent, NULL, NULL, NULL);
}

static void
on_response (GtkFileChooser *chooser, int response, Choice *choice)
{
  g_autoptr (GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (chooser) : NULL;
  g_autofree char *path = file != NULL ? g_file_get_path (file) : NULL;

  g_object_steal_data (G_OBJECT (choice->parent), CHOOSER_KEY);
  if (path != NULL)
    choice->chosen (path, choice->data);
  else if (file != NULL)
    complain_of_place (choice->parent);
  free_choice (choice);
}

static void
add_filter (GtkFileChooser *chooser, const char *name, const char *suffix)
{
  g_autoptr (GtkFileFilter) filter = gtk_file_filter_new ();

  gtk_file_filter_set_name (filter, name);
  if (suffix != NULL)
    gtk_file_filter_add_suffix (filter, suffix + strlen ("."));
  else
    gtk_file_filter_add_pattern (filter, "*");
  gtk_file_chooser_add_filter (chooser, filter);
}

void
sb_file_request_ask (const SbFileRequest *self,
                     GtkWindow *parent,
                     SbFileFunc chosen,
                     gpointer data,
                     GDestroyNotify destroy)
{
  gboolean saves = self->new_name != NULL;
  GtkFileChooserNative *chooser = gtk_file_chooser_native_new (
      self->title, parent, saves ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN,
      NULL, NULL);
  g_autoptr (GFile) folder = self->folder != NULL ? g_file_new_for_path (self->folder) : NULL;
  Choice *choice = g_new (Choice, 1);

  *choice = (Choice){ GTK_NATIVE_DIALOG (chooser), parent, chosen, data, destroy };
  if (self->suffix != NULL)
    add_filter (GTK_FILE_CHOOSER (chooser), self->kind, self->suffix);
  add_filter (GTK_FILE_CHOOSER (chooser), _ ("All files"), NULL);
  if (saves)
    gtk_file_chooser_set_current_name (GTK_FILE_CHOOSER (chooser), self->new_name);

  if (folder != NULL && g_file_query_exists (folder, NULL))
    gtk_file_chooser_set_current_folder (GTK_FILE_CHOOSER (chooser), folder, NULL);
  /* GTK does not own a native dialog, so its parent does. */
  g_object_set_data_full (G_OBJECT (parent), CHOOSER_KEY, choice, free_choice);
  g_signal_connect (chooser, "response", G_CALLBACK (on_response), choice);
  gtk_native_dialog_set_modal (choice->chooser, TRUE);
  gtk_native_dialog_show (choice->chooser);
}
