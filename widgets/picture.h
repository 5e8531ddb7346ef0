/* A plot's present view as a PNG or SVG file. */
#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

typedef enum
{
  SB_PICTURE_FORMAT_PNG, /* at twice the size on screen, or more on a denser one */
  SB_PICTURE_FORMAT_SVG,
} SbPictureFormat;

/* Draws the widget on an opaque background. @scale is in device pixels to a logical one. */
typedef void (*SbPictureFunc) (GtkWidget *widget, cairo_t *cr, int width, int height, int scale);

/* The file's contents. */
GBytes *
sb_picture_export (GtkWidget *widget, SbPictureFunc draw, SbPictureFormat format, GError **error);

/* Draws at once, in the format that the name ends in: .png or .svg. Another thread then replaces
 * the file atomically, so the caller never waits for the disk. */
void sb_picture_save_async (GtkWidget *widget,
                            SbPictureFunc draw,
                            const char *path,
                            GAsyncReadyCallback callback,
                            gpointer data);
gboolean sb_picture_save_finish (GtkWidget *widget, GAsyncResult *result, GError **error);

G_END_DECLS
