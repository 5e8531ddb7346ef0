/* What plots on two linear axes share: the grid, the titles, the pointer and the picture. */
#pragma once

#include "widgets/axis-range.h"
#include "widgets/canvas.h"

G_BEGIN_DECLS

#define SB_TYPE_CHART (sb_chart_get_type ())
G_DECLARE_DERIVABLE_TYPE (SbChart, sb_chart, SB, CHART, GtkWidget)

typedef struct
{
  SbAxisRange range;
  gboolean is_logarithmic; /* the range is of exponents of ten; only upwards */
} SbChartAxis;

typedef struct
{
  SbBox box; /* within the axes */
  SbChartAxis x;
  SbChartAxis y;
} SbChartFrame;

/* The value that is pointed at. */
typedef struct
{
  double x_px;
  double y_px;
  char *text;
} SbChartReading;

struct _SbChartClass
{
  GtkWidgetClass parent_class;

  /* Sets the axes of a frame; FALSE if there is nothing to draw. */
  gboolean (*get_axes) (SbChart *self, SbChartFrame *frame);
  void (*draw) (SbChart *self, SbCanvas *canvas, const SbChartFrame *frame);
  /* Moves `reading` from the pointer to the value nearest it, and gives it a text, if there is
   * one. */
  void (*read) (SbChart *self, const SbChartFrame *frame, SbChartReading *reading);
};

/* Plain text, with the units. */
void sb_chart_set_titles (SbChart *self, const char *x_title, const char *y_title);
/* An SbPictureFunc. */
void sb_chart_draw_picture (GtkWidget *widget, cairo_t *cr, int width, int height, int scale);

/* The rest is for subclasses. */

/* As last drawn on screen. */
const SbChartFrame *sb_chart_get_frame (SbChart *self);
/* Where the pointer is: 0 at the left of the frame, 1 at its right, and else NAN. */
double sb_chart_get_pointer_share (SbChart *self);

double sb_chart_frame_get_x_px (const SbChartFrame *self, double value);
double sb_chart_frame_get_y_px (const SbChartFrame *self, double value);

/* To three significant digits. `unit` may be NULL. */
char *sb_chart_format (double value, const char *unit);

G_END_DECLS
