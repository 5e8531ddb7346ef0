#include "app/gui/common/picture-request.h"

#include "app/gui/common/file-request.h"
#include "app/gui/common/question.h"

#include <glib/gi18n.h>

typedef struct
{
  GtkWidget *widget;
  SbPictureFunc draw;
} Request;

static void
free_request (gpointer data)
{
  Request *self = data;

  g_object_unref (self->widget);
  g_free (self);
}

static void
on_saved (GObject *widget, GAsyncResult *result, gpointer data)
{
  GtkRoot *root = gtk_widget_get_root (GTK_WIDGET (widget));
  g_autoptr (GError) error = NULL;
  SbQuestion complaint = { .heading = _ ("Cannot Save the Picture"), .dismiss = _ ("_Close") };

  if (sb_picture_save_finish (GTK_WIDGET (widget), result, &error) || root == NULL)
    return;
  complaint.body = error->message;
  sb_question_ask (&complaint, GTK_WINDOW (root), NULL, NULL, NULL);
}

static void
on_file_chosen (const char *path, gpointer data)
{
  const Request *self = data;

  sb_picture_save_async (self->widget, self->draw, path, on_saved, NULL);
}

void
sb_picture_request_ask (GtkWidget *widget, SbPictureFunc draw)
{
  SbFileRequest file = { _ ("Save as PNG or SVG"), _ ("PNG pictures"), ".png", _ ("plot.png") };
  Request self = { g_object_ref (widget), draw };

  sb_file_request_ask (&file, GTK_WINDOW (gtk_widget_get_root (widget)), on_file_chosen,
                       g_memdup2 (&self, sizeof self), free_request);
}
