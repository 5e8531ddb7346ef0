#include "widgets/plot-refresh.h"

#include "widgets/columns.h"

#define READING_INTERVAL_US (200 * G_TIME_SPAN_MILLISECOND)

gboolean
sb_plot_refresh_step (SbPlotRefresh *self, SbPlot *plot, int n_columns, gint64 clock_us)
{
  const double column = sb_column_grid_make (plot->view.end_s, plot->view.span_s, n_columns).first;
  gboolean changed = FALSE;

  if (plot->view.paused)
    {
      /* Whatever the pause has left on show has to go when following resumes. */
      self->had_content = TRUE;
      return FALSE;
    }

  if (column != self->column)
    {
      const gboolean has_content = sb_plot_has_content_in_view (plot);

      changed = has_content || self->had_content;
      self->had_content = has_content;
      self->column = column;
    }
  if (clock_us - self->read_at_us >= READING_INTERVAL_US)
    {
      if (sb_plot_take_readings (plot))
        changed = self->had_content = TRUE;
      self->read_at_us = clock_us;
    }
  return changed;
}
