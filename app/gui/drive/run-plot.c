#include "app/gui/drive/run-plot.h"

#include "app/gui/drive/run-words.h"
#include "app/gui/scope-tools.h"
#include "app/gui/util.h"

#include <glib/gi18n.h>

/* A response that settles early is shown for this many settling times, so its rise can be read. */
#define SETTLING_TIMES_SHOWN 4
#define MIN_SHOWN_S 0.05
#define SHARE_BEFORE 0.08
#define TARGET_ENTRIES 4

struct _SbRunPlot
{
  GtkBox parent_instance;

  SbScopeTools *tools;
  GtkWidget *views;
  SbScope *scope;
  GtkWidget *empty_page;
};

G_DEFINE_FINAL_TYPE (SbRunPlot, sb_run_plot, GTK_TYPE_BOX)

static double
get_shown_s (const SbRun *run)
{
  double settling_s = run->figures.settling_time_s;

  if (isnan (settling_s) || run->figures.doubts & SB_STEP_DOUBT_NOT_SETTLED)
    return run->duration_s;
  return MIN (run->duration_s, MAX (SETTLING_TIMES_SHOWN * settling_s, MIN_SHOWN_S));
}

static void
add_target (SbRunPlot *self, guint lane, SbRunItem *item)
{
  const SbRun *run = sb_run_item_get_run (item);
  g_autoptr (SbSeries) target = sb_series_new (TARGET_ENTRIES);

  sb_series_append (target, -run->duration_s, 0);
  sb_series_append (target, 0, run->to - run->from);
  sb_series_end_hold (target, run->duration_s);
  sb_scope_add_reference (self->scope, lane, target, _ ("Target"), sb_run_item_get_style (item), 1);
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
  g_autoptr (SbRunItem) newest = NULL;
  double shown_s = 0;
  guint lane = 0;

  /* The newest is drawn last, on top. */
  for (guint i = g_list_model_get_n_items (runs); i-- > 0;)
    {
      g_autoptr (SbRunItem) item = g_list_model_get_item (runs, i);
      guint number = sb_run_item_get_number (item);
      g_autofree char *name = NULL;

      if (!sb_run_item_get_ticked (item) || sb_run_item_get_run (item)->loop != loop)
        continue;
      if (newest == NULL)
        lane = sb_scope_add_lane (
            self->scope, loop == SB_LOOP_POSITION ? _ ("Travel") : sb_loop_get_label (loop),
            sb_loop_get_unit (loop), formats[loop].min_span, formats[loop].decimals);
      name = g_strdup_printf (_ ("Run %u"), number);
      sb_scope_add_trace (self->scope, lane, sb_run_item_get_response (item), name,
                          sb_run_item_get_style (item), 1);
      shown_s = MAX (shown_s, get_shown_s (sb_run_item_get_run (item)));
      g_set_object (&newest, item);
    }
  if (newest != NULL)
    add_target (self, lane, newest);
  return shown_s;
}

static void
update (SbRunPlot *self, SbRunLog *log)
{
  double shown_s = 0;

  sb_scope_clear_lanes (self->scope);
  for (SbLoop loop = 0; log != NULL && loop < SB_N_LOOPS; loop++)
    shown_s = fmax (shown_s, add_lane (self, sb_run_log_get_runs (log), loop));
  if (shown_s > 0)
    sb_scope_set_fixed_range (self->scope, -SHARE_BEFORE * shown_s, shown_s);
  sb_widget_show_only_child (self->views,
                             shown_s > 0 ? GTK_WIDGET (self->scope) : self->empty_page);
}

static void
sb_run_plot_class_init (SbRunPlotClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (SB_TYPE_SCOPE);
  g_type_ensure (SB_TYPE_SCOPE_TOOLS);

  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/drive/run-plot.ui");
  gtk_widget_class_bind_template_child (widget_class, SbRunPlot, tools);
  gtk_widget_class_bind_template_child (widget_class, SbRunPlot, views);
  gtk_widget_class_bind_template_child (widget_class, SbRunPlot, scope);
  gtk_widget_class_bind_template_child (widget_class, SbRunPlot, empty_page);
}

static void
sb_run_plot_init (SbRunPlot *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_scope_tools_set_scope (self->tools, self->scope);
}

void
sb_run_plot_set_log (SbRunPlot *self, SbRunLog *log)
{
  if (log != NULL)
    g_signal_connect_object (log, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  update (self, log);
}
