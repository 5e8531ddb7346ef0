#include "widgets/picture.h"

#include <cairo-svg.h>
#include <glib/gi18n.h>

/* Sharp enough for a report. */
#define MIN_SCALE 2
/* For a widget that has not been laid out. */
#define UNSHOWN_WIDTH 680
#define UNSHOWN_HEIGHT 520

typedef struct
{
  GtkWidget *widget;
  SbPictureFunc draw;
  int width;
  int height;
} Subject;

typedef struct
{
  char *path;
  GBytes *bytes;
} Picture;

static cairo_status_t
append_bytes (void *array, const unsigned char *bytes, unsigned int length)
{
  g_byte_array_append (array, bytes, length);
  return CAIRO_STATUS_SUCCESS;
}

static cairo_status_t
draw_subject (const Subject *subject, cairo_surface_t *surface, int scale)
{
  cairo_t *cr = cairo_create (surface);
  cairo_status_t status;

  subject->draw (subject->widget, cr, subject->width, subject->height, scale);
  status = cairo_status (cr);
  cairo_destroy (cr);
  return status;
}

static cairo_status_t
write_png (const Subject *subject, GByteArray *array)
{
  const int scale = MAX (gtk_widget_get_scale_factor (subject->widget), MIN_SCALE);
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_RGB24, subject->width * scale,
                                                         subject->height * scale);
  cairo_status_t status;

  cairo_surface_set_device_scale (surface, scale, scale);
  status = draw_subject (subject, surface, scale);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_write_to_png_stream (surface, append_bytes, array);
  cairo_surface_destroy (surface);
  return status;
}

static cairo_status_t
write_svg (const Subject *subject, GByteArray *array)
{
  cairo_surface_t *surface =
      cairo_svg_surface_create_for_stream (append_bytes, array, subject->width, subject->height);
  cairo_status_t status;

  cairo_svg_surface_set_document_unit (surface, CAIRO_SVG_UNIT_PX);
  status = draw_subject (subject, surface, 1);
  cairo_surface_finish (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_status (surface);
  cairo_surface_destroy (surface);
  return status;
}

GBytes *
sb_picture_export (GtkWidget *widget, SbPictureFunc draw, SbPictureFormat format, GError **error)
{
  g_autoptr (GByteArray) array = g_byte_array_new ();
  Subject subject = { widget, draw };
  cairo_status_t status;

  g_return_val_if_fail (GTK_IS_WIDGET (widget), NULL);

  subject.width = gtk_widget_get_width (widget);
  subject.height = gtk_widget_get_height (widget);
  if (subject.width <= 0 || subject.height <= 0)
    {
      subject.width = UNSHOWN_WIDTH;
      subject.height = UNSHOWN_HEIGHT;
    }

  status =
      format == SB_PICTURE_FORMAT_SVG ? write_svg (&subject, array) : write_png (&subject, array);
  if (status != CAIRO_STATUS_SUCCESS)
    {
      g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED, _ ("Could not draw the picture: %s"),
                   cairo_status_to_string (status));
      return NULL;
    }
  return g_byte_array_free_to_bytes (g_steal_pointer (&array));
}

static void
free_picture (gpointer data)
{
  Picture *picture = data;

  g_free (picture->path);
  g_bytes_unref (picture->bytes);
  g_free (picture);
}

static void
write_picture (GTask *task, gpointer widget, gpointer data, GCancellable *cancellable)
{
  const Picture *picture = data;
  GError *error = NULL;

  if (g_file_set_contents (picture->path, g_bytes_get_data (picture->bytes, NULL),
                           (gssize) g_bytes_get_size (picture->bytes), &error))
    g_task_return_boolean (task, TRUE);
  else
    g_task_return_error (task, error);
}

static GBytes *
export_for_path (GtkWidget *widget, SbPictureFunc draw, const char *path, GError **error)
{
  g_autofree char *lower = g_ascii_strdown (path, -1);

  if (g_str_has_suffix (lower, ".svg"))
    return sb_picture_export (widget, draw, SB_PICTURE_FORMAT_SVG, error);
  if (g_str_has_suffix (lower, ".png"))
    return sb_picture_export (widget, draw, SB_PICTURE_FORMAT_PNG, error);
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_FILENAME,
                       _ ("The name of the picture must end in .png or .svg"));
  return NULL;
}

void
sb_picture_save_async (GtkWidget *widget,
                       SbPictureFunc draw,
                       const char *path,
                       GAsyncReadyCallback callback,
                       gpointer data)
{
  g_autoptr (GTask) task = NULL;
  GError *error = NULL;
  Picture picture;

  g_return_if_fail (GTK_IS_WIDGET (widget));
  g_return_if_fail (path != NULL);

  task = g_task_new (widget, NULL, callback, data);
  picture.bytes = export_for_path (widget, draw, path, &error);
  if (picture.bytes == NULL)
    {
      g_task_return_error (task, error);
      return;
    }
  picture.path = g_strdup (path);
  g_task_set_task_data (task, g_memdup2 (&picture, sizeof picture), free_picture);
  g_task_run_in_thread (task, write_picture);
}

gboolean
sb_picture_save_finish (GtkWidget *widget, GAsyncResult *result, GError **error)
{
  g_return_val_if_fail (g_task_is_valid (result, widget), FALSE);

  return g_task_propagate_boolean (G_TASK (result), error);
}
