#include "app/gui/tune/run-plot.h"

#include "app/core/analysis/sweep-words.h"
#include "app/core/base/text.h"
#include "app/gui/common/picture-request.h"
#include "app/gui/common/scope-tools.h"
#include "app/gui/common/settings.h"
#include "app/gui/common/util.h"
#include "app/gui/tune/run-words.h"
#include "widgets/bode.h"

#include <glib/gi18n.h>

#define SHARE_BEFORE 0.08
#define TARGET_ENTRIES 4

struct _SbRunPlot
{
  GtkBox parent_instance;

  SbRunLog *log; /* weak */

  SbScopeTools *tools;
  GtkLabel *title;
  SbScope *scope;
  GtkWidget *sweeps;
  SbBode *bode;
  GtkLabel *remarks;
  GtkWidget *empty_page;
};

G_DEFINE_FINAL_TYPE (SbRunPlot, sb_run_plot, GTK_TYPE_BOX)

static void
add_target (SbRunPlot *self, guint lane, SbRunItem *item, double factor)
{
  const SbRun *run = sb_run_item_get_run (item);
  g_autoptr (SbWaveform) target = sb_waveform_new (TARGET_ENTRIES);

  sb_waveform_append (target, -run->duration_s, 0);
  sb_waveform_append (target, 0, run->to - run->from);
  sb_waveform_end_hold (target, run->duration_s);
  sb_scope_add_reference (self->scope, lane, target, _ ("Target"), sb_run_item_get_style (item),
                          factor);
}

/* Returns how much time its runs need, or 0 if there are none. */
static double
add_lane (SbRunPlot *self, GListModel *runs, SbLoop loop)
{
  static const struct
  {
    double min_span;
    int decimals;
  } formats[SB_N_LOOPS] = { { 2, 0 }, { 0.2, 2 }, { 0.1, 2 } };
  SbPlotUnit unit = sb_settings_get_plot_unit (loop == SB_LOOP_SPEED      ? SB_CHANNEL_SPEED
                                               : loop == SB_LOOP_POSITION ? SB_CHANNEL_ANGLE
                                                                          : SB_CHANNEL_EFFORT);
  g_autoptr (SbRunItem) newest = NULL;
  double shown_s = 0;
  guint lane = 0;

  /* The newest is drawn last, on top. */
  for (guint i = g_list_model_get_n_items (runs); i-- > 0;)
    {
      g_autoptr (SbRunItem) item = g_list_model_get_item (runs, i);
      const char *number = sb_run_item_get_name (item);
      g_autofree char *name = NULL;

      if (!sb_run_item_get_ticked (item) || sb_run_item_get_run (item)->loop != loop ||
          sb_run_item_get_run (item)->is_sweep)
        continue;
      if (newest == NULL)
        lane = sb_scope_add_lane (
            self->scope, loop == SB_LOOP_POSITION ? _ ("Travel") : sb_loop_get_label (loop),
            unit.name != NULL ? unit.name : sb_loop_get_unit (loop),
            formats[loop].min_span * unit.factor, formats[loop].decimals + unit.more_decimals);
      name = g_strdup_printf (_ ("Run %s"), number);
      sb_scope_add_trace (self->scope, lane, sb_run_item_get_response (item), name,
                          sb_run_item_get_style (item), unit.factor);
      shown_s = MAX (shown_s, sb_run_get_shown_s (sb_run_item_get_run (item)));
      g_set_object (&newest, item);
    }
  if (newest != NULL)
    add_target (self, lane, newest, unit.factor);
  return shown_s;
}

static void
add_curve (SbRunPlot *self, SbRunItem *item)
{
  const SbRun *run = sb_run_item_get_run (item);
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (SbBodePoint));
  g_autofree char *bandwidth = sb_sweep_describe_figure (run, SB_SWEEP_BANDWIDTH);
  g_autofree char *name =
      g_strdup_printf (_ ("Run %s: %s"), sb_run_item_get_name (item), bandwidth);

  for (guint i = 0; i < run->response.n_points; i++)
    {
      const SbFrequencyPoint *measured = &run->response.points[i];
      g_autofree char *doubts = sb_point_doubts_describe (measured->doubts);
      SbBodePoint point = { measured->hz, measured->gain_db, measured->phase_deg };

      sb_text_copy (point.doubt, doubts, sizeof point.doubt);
      g_array_append_val (points, point);
    }
  sb_bode_add_curve (self->bode, name, sb_run_item_get_style (item), points,
                     sb_frequency_response_analyse (&run->response).bandwidth_hz);
}

static void
show_remarks (SbRunPlot *self, SbRunItem *item)
{
  g_autofree char *summary = sb_run_item_summarise (item);
  g_autofree char *delay = sb_sweep_describe_delay (sb_run_item_get_run (item));
  g_autofree char *doubts = sb_run_item_list_doubts (item);
  g_autofree char *text = g_strconcat (summary, "\n", delay, " ", doubts, NULL);

  gtk_label_set_label (self->remarks, text);
}

/* Returns whether any is ticked. */
static gboolean
add_sweeps (SbRunPlot *self, GListModel *runs)
{
  g_autoptr (SbRunItem) newest = NULL;

  for (guint i = g_list_model_get_n_items (runs); i-- > 0;)
    {
      g_autoptr (SbRunItem) item = g_list_model_get_item (runs, i);

      if (!sb_run_item_get_ticked (item) || !sb_run_item_get_run (item)->is_sweep)
        continue;
      add_curve (self, item);
      g_set_object (&newest, item);
    }
  if (newest != NULL)
    show_remarks (self, newest);
  return newest != NULL;
}

static void
update (SbRunPlot *self)
{
  SbRunLog *log = self->log;
  double shown_s = 0;
  gboolean has_sweeps;

  sb_scope_clear_lanes (self->scope);
  sb_bode_clear (self->bode);
  has_sweeps = log != NULL && add_sweeps (self, sb_run_log_get_runs (log));
  for (SbLoop loop = 0; log != NULL && loop < SB_N_LOOPS; loop++)
    shown_s = fmax (shown_s, add_lane (self, sb_run_log_get_runs (log), loop));
  if (shown_s > 0)
    sb_scope_set_fixed_range (self->scope, -SHARE_BEFORE * shown_s, shown_s);
  gtk_widget_set_visible (GTK_WIDGET (self->scope), shown_s > 0);
  gtk_widget_set_visible (GTK_WIDGET (self->tools), shown_s > 0 || !has_sweeps);
  gtk_widget_set_visible (self->sweeps, has_sweeps);
  gtk_widget_set_visible (self->empty_page, shown_s == 0 && !has_sweeps);
  gtk_label_set_label (self->title, !has_sweeps   ? _ ("Runs, aligned at the step")
                                    : shown_s > 0 ? _ ("Steps and sweeps")
                                                  : _ ("Frequency response"));
}

static void
save_bode (SbRunPlot *self)
{
  sb_picture_request_ask (GTK_WIDGET (self->bode), sb_bode_draw_picture);
}

static void
sb_run_plot_dispose (GObject *object)
{
  g_clear_weak_pointer (&SB_RUN_PLOT (object)->log);
  G_OBJECT_CLASS (sb_run_plot_parent_class)->dispose (object);
}

static void
sb_run_plot_class_init (SbRunPlotClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sb_run_plot_dispose;

  g_type_ensure (SB_TYPE_BODE);
  g_type_ensure (SB_TYPE_SCOPE);
  g_type_ensure (SB_TYPE_SCOPE_TOOLS);

  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/tune/run-plot.ui");
  gtk_widget_class_bind_template_child (widget_class, SbRunPlot, tools);
  gtk_widget_class_bind_template_child (widget_class, SbRunPlot, title);
  gtk_widget_class_bind_template_child (widget_class, SbRunPlot, sweeps);
  gtk_widget_class_bind_template_child (widget_class, SbRunPlot, bode);
  gtk_widget_class_bind_template_child (widget_class, SbRunPlot, remarks);
  gtk_widget_class_bind_template_child (widget_class, SbRunPlot, scope);
  gtk_widget_class_bind_template_child (widget_class, SbRunPlot, empty_page);
  gtk_widget_class_bind_template_callback (widget_class, save_bode);
}

static void
sb_run_plot_init (SbRunPlot *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_scope_tools_set_scope (self->tools, self->scope);
  g_signal_connect_object (sb_settings_get (), "changed::speed-unit", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (sb_settings_get (), "changed::angle-unit", G_CALLBACK (update), self,
                           G_CONNECT_SWAPPED);
}

void
sb_run_plot_set_log (SbRunPlot *self, SbRunLog *log)
{
  if (log != NULL)
    g_signal_connect_object (log, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_set_weak_pointer (&self->log, log);
  update (self);
}
