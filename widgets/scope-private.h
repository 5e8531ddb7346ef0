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
  SbScopeGesture gesture;
  guint key_lane; /* the lane that the up and down keys move */
};

/* Draws again, with new readings. */
void sb_scope_invalidate (SbScope *self);

/* These notify the properties that they change. @anchor is 0 at the left edge, 1 at the right. */
void sb_scope_zoom_at (SbScope *self, double factor, double anchor);
void sb_scope_pan (SbScope *self, double shift_s);

void sb_scope_add_controllers (SbScope *self);

G_END_DECLS
