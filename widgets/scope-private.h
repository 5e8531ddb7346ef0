#pragma once

#include "widgets/plot-hit.h"
#include "widgets/plot-refresh.h"
#include "widgets/scope.h"

G_BEGIN_DECLS

/* The share of the view that a key or a turn of the wheel pans by. */
#define SB_SCOPE_PAN_STEP 0.1

typedef enum
{
  SB_DRAG_NONE,
  SB_DRAG_TIME,
  SB_DRAG_LANE,
  SB_DRAG_CURSOR,
  SB_DRAG_DIVIDER,
} SbScopeDrag;

/* A drag or pinch under way. */
typedef struct
{
  SbPlotHit hit; /* where it began */
  SbScopeDrag drag;
  double start_x;    /* of the pointer, or of the cursor that it holds */
  double weights[2]; /* of the lanes beside the divider, at the start */
  double x;          /* the part of the drag that has been applied */
  double y;
  double pinch_scale;
} SbScopeGesture;

struct _SbScope
{
  GtkWidget parent_instance;

  SbPlot *plot;
  SbPlotLayout *layout; /* as last drawn */
  SbCanvas *canvas;
  GtkWidget *plot_area; /* draws nothing; tells assistive tools where the lanes are */
  GdkRectangle allocated_area;
  SbPlotRefresh refresh;
  gboolean readings_stale;
  char *description;
  guint describe_source;

  double pointer_x; /* NAN when it is elsewhere */
  double pointer_y;
  const char *pointer_shape;
  SbScopeGesture gesture;
  guint key_lane; /* the lane that the up and down keys move */
};

/* These notify the properties that they change. @anchor is 0 at the left edge, 1 at the right. */
void sb_scope_zoom_at (SbScope *self, double factor, double anchor);
void sb_scope_pan (SbScope *self, double shift_s);
void sb_scope_set_view (SbScope *self, SbTimeView view);

/* Zooms the lane in by @factor around @anchor, 0 at its bottom, then shifts it by a share of its
 * range. */
void sb_scope_move_lane (SbScope *self, guint lane, double factor, double anchor, double shift);
void sb_scope_reset_lane (SbScope *self, guint lane);
void sb_scope_activate_lane (SbScope *self, guint lane);

/* Moves the active cursor to @position, 0 at the left edge. */
void sb_scope_place_cursor (SbScope *self, double position);

/* Puts the cursors, which were placed in @old, at the same places in the present view. */
void sb_scope_carry_cursors (SbScope *self, const SbTimeView *old);

/* The trigger's part in setting the time, and in pausing or resuming. */
void sb_scope_step_trigger (SbScope *self);
void sb_scope_update_trigger (SbScope *self);

/* Gives the canvas the widget's ink and accent. */
void sb_scope_take_colors (SbScope *self, GdkRGBA *background);

void sb_scope_add_pointer_controllers (SbScope *self);
void sb_scope_add_key_controller (SbScope *self);

G_END_DECLS
