#pragma once

#include "widgets/plot-layout.h"
#include "widgets/plot-refresh.h"
#include "widgets/scope.h"

G_BEGIN_DECLS

/* A drag or pinch under way. */
typedef struct
{
  double x; /* the part of the drag that has been applied */
  double y;
  int lane;
  gboolean moves_cursor;
  double cursor_x; /* where that cursor was at the start */
  gboolean pans_time;
  gboolean pans_lane;
  double pinch_scale;
} SbScopeGesture;

struct _SbScope
{
  GtkWidget parent_instance;

  SbPlot *plot;
  SbPlotLayout *layout; /* as last drawn */
  SbCanvas *canvas;
  SbPlotRefresh refresh;
  gboolean readings_stale;
  char *description;
  guint describe_source;

  double pointer_x; /* NAN when it is elsewhere */
  double pointer_y;
  gboolean pointer_grips; /* it is on a measuring cursor */
  SbScopeGesture gesture;
  guint key_lane; /* the lane that the up and down keys move */
};

/* These notify the properties that they change. @anchor is 0 at the left edge, 1 at the right. */
void sb_scope_zoom_at (SbScope *self, double factor, double anchor);
void sb_scope_pan (SbScope *self, double shift_s);
void sb_scope_set_view (SbScope *self, SbTimeView view);

/* Puts the cursors, which were placed in @old, at the same places in the present view. */
void sb_scope_carry_cursors (SbScope *self, const SbTimeView *old);

/* The trigger's part in setting the time, and in pausing or resuming. */
void sb_scope_step_trigger (SbScope *self);
void sb_scope_update_trigger (SbScope *self);

/* Gives the canvas the widget's ink. */
void sb_scope_take_colors (SbScope *self, GdkRGBA *accent, GdkRGBA *background);

void sb_scope_add_controllers (SbScope *self);

G_END_DECLS
