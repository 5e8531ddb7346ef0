#include "widgets/scope-private.h"

#include <cairo-svg.h>
#include <glib/gi18n.h>
#include <math.h>

#include "widgets/plot-render.h"

/* Sharp enough for a report. */
#define MIN_SCALE 2

static cairo_status_t
append_bytes (void *array, const unsigned char *bytes, unsigned int length)
{
  g_byte_array_append (array, bytes, length);
  return CAIRO_STATUS_SUCCESS;
}

/* Leaves out the pointer and the focus ring, which are no part of the measurement. */
static cairo_status_t
draw (SbScope *self, cairo_surface_t *surface, int width, int height, int scale)
{
  g_autoptr (SbPlotLayout) layout = sb_plot_layout_new ();
  SbCanvas *canvas = self->canvas;
  const double pointer = self->plot->cursor;
  cairo_status_t status;
  GdkRGBA accent;
  GdkRGBA background;

  sb_scope_take_colors (self, &accent, &background);
  canvas->scale = scale;
  canvas->cr = cairo_create (surface);
  if (background.alpha == 1)
    gdk_cairo_set_source_rgba (canvas->cr, &background);
  else
    sb_canvas_use_paper (canvas);
  cairo_paint (canvas->cr);

  self->plot->cursor = NAN;
  layout->gutter = self->layout->gutter;
  layout->readout_width = self->layout->readout_width;
  sb_plot_take_readings (self->plot);
  sb_plot_layout_update (layout, self->plot, canvas, width, height);
  sb_plot_render (self->plot, canvas, layout);
  self->plot->cursor = pointer;
  sb_scope_invalidate (self);

  status = cairo_status (canvas->cr);
  g_clear_pointer (&canvas->cr, cairo_destroy);
  return status;
}

static cairo_status_t
write_png (SbScope *self, int width, int height, GByteArray *array)
{
  const int scale = MAX (gtk_widget_get_scale_factor (GTK_WIDGET (self)), MIN_SCALE);
  cairo_surface_t *surface =
      cairo_image_surface_create (CAIRO_FORMAT_RGB24, width * scale, height * scale);
  cairo_status_t status;

  cairo_surface_set_device_scale (surface, scale, scale);
  status = draw (self, surface, width, height, scale);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_write_to_png_stream (surface, append_bytes, array);
  cairo_surface_destroy (surface);
  return status;
}

static cairo_status_t
write_svg (SbScope *self, int width, int height, GByteArray *array)
{
  cairo_surface_t *surface =
      cairo_svg_surface_create_for_stream (append_bytes, array, width, height);
  cairo_status_t status;

  cairo_svg_surface_set_document_unit (surface, CAIRO_SVG_UNIT_PX);
  status = draw (self, surface, width, height, 1);
  cairo_surface_finish (surface);
  if (status == CAIRO_STATUS_SUCCESS)
    status = cairo_surface_status (surface);
  cairo_surface_destroy (surface);
  return status;
}

GBytes *
sb_scope_export (SbScope *self, SbScopeFormat format, GError **error)
{
  g_autoptr (GByteArray) array = g_byte_array_new ();
  cairo_status_t status;
  int width;
  int height;

  g_return_val_if_fail (SB_IS_SCOPE (self), NULL);

  width = gtk_widget_get_width (GTK_WIDGET (self));
  height = gtk_widget_get_height (GTK_WIDGET (self));
  if (width <= 0 || height <= 0)
    {
      width = SB_SCOPE_NATURAL_WIDTH;
      height = SB_SCOPE_NATURAL_HEIGHT;
    }

  status = format == SB_SCOPE_FORMAT_SVG ? write_svg (self, width, height, array)
                                         : write_png (self, width, height, array);
  if (status != CAIRO_STATUS_SUCCESS)
    {
      g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED, _ ("Could not draw the picture: %s"),
                   cairo_status_to_string (status));
      return NULL;
    }
  return g_byte_array_free_to_bytes (g_steal_pointer (&array));
}

typedef struct
{
  char *path;
  GBytes *bytes;
} Picture;

static void
free_picture (gpointer data)
{
  Picture *picture = data;

  g_free (picture->path);
  g_bytes_unref (picture->bytes);
  g_free (picture);
}

static void
write_picture (GTask *task, gpointer scope, gpointer data, GCancellable *cancellable)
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
export_for_path (SbScope *self, const char *path, GError **error)
{
  g_autofree char *lower = g_ascii_strdown (path, -1);

  if (g_str_has_suffix (lower, ".svg"))
    return sb_scope_export (self, SB_SCOPE_FORMAT_SVG, error);
  if (g_str_has_suffix (lower, ".png"))
    return sb_scope_export (self, SB_SCOPE_FORMAT_PNG, error);
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_FILENAME,
                       _ ("The name of the picture must end in .png or .svg"));
  return NULL;
}

void
sb_scope_save_async (SbScope *self, const char *path, GAsyncReadyCallback callback, gpointer data)
{
  g_autoptr (GTask) task = NULL;
  GError *error = NULL;
  Picture picture;

  g_return_if_fail (SB_IS_SCOPE (self));
  g_return_if_fail (path != NULL);

  task = g_task_new (self, NULL, callback, data);
  picture.bytes = export_for_path (self, path, &error);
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
sb_scope_save_finish (SbScope *self, GAsyncResult *result, GError **error)
{
  g_return_val_if_fail (g_task_is_valid (result, self), FALSE);

  return g_task_propagate_boolean (G_TASK (result), error);
}
