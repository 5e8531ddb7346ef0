#include "app/gui/tune/run-plot.h"

#include "app/core/analysis/sweep-words.h"
#include "app/core/base/text.h"
#include "app/gui/common/picture-request.h"
#include "app/gui/common/quantity.h"
#include "app/gui/common/scope-tools.h"
#include "app/gui/common/settings.h"
#include "app/gui/common/util.h"
#include "app/gui/tune/run-words.h"
#include "app/gui/tune/step-lanes.h"
#include "widgets/bode.h"

#include <glib/gi18n.h>

#define SHARE_BEFORE 0.08

struct _SbRunPlot
{
  GtkBox parent_instance;

  SbRunLog *log; /* weak */

  AdwBin *slot;
  SbScopeTools *tools;
  GtkWidget *save_bode;
  SbScope *scope;
  GtkWidget *sweeps;
  SbBode *bode;
  GtkLabel *remarks;
  AdwStatusPage *empty_page;
};

G_DEFINE_FINAL_TYPE (SbRunPlot, sb_run_plot, GTK_TYPE_BOX)

/* Returns how much time they need, or 0 if none is ticked. */
static double
add_steps (SbRunPlot *self, GListModel *runs)
{
  g_autoptr (GPtrArray) steps = g_ptr_array_new ();
  double shown_s = 0;

  /* The newest is drawn last, on top. */
  for (guint i = g_list_model_get_n_items (runs); i-- > 0;)
    {
      g_autoptr (SbRunItem) item = g_list_model_get_item (runs, i);

      if (!sb_run_item_get_ticked (item) || sb_run_item_get_run (item)->is_sweep)
        continue;
      g_ptr_array_add (steps, item);
      shown_s = fmax (shown_s, sb_run_get_shown_s (sb_run_item_get_run (item)));
    }
  sb_step_lanes_add (self->scope, steps);
  return shown_s;
}

static void
add_curve (SbRunPlot *self, SbRunItem *item)
{
  const SbRun *run = sb_run_item_get_run (item);
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (SbBodePoint));
  g_autofree char *bandwidth = sb_sweep_describe_figure (run, SB_SWEEP_BANDWIDTH);
  g_autofree char *label = sb_run_item_get_label (item);
  g_autofree char *name = g_strdup_printf (C_ ("run", "%s: %s"), label, bandwidth);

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
  g_autofree char *doubts = sb_run_item_describe_doubts (item);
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
show_empty (SbRunPlot *self)
{
  gboolean has_runs =
      self->log != NULL && g_list_model_get_n_items (sb_run_log_get_runs (self->log)) > 0;

  adw_status_page_set_title (self->empty_page,
                             has_runs ? _ ("No Runs Selected") : _ ("No Runs Yet"));
  adw_status_page_set_description (
      self->empty_page,
      has_runs
          ? _ ("Tick runs in the table below to compare them.")
          : _ ("Steps and sweeps are compared here. Run one, or add those of a saved session."));
}

static void
update (SbRunPlot *self)
{
  SbRunLog *log = self->log;
  double shown_s;
  gboolean has_sweeps;

  sb_scope_clear_lanes (self->scope);
  sb_bode_clear (self->bode);
  has_sweeps = log != NULL && add_sweeps (self, sb_run_log_get_runs (log));
  shown_s = log != NULL ? add_steps (self, sb_run_log_get_runs (log)) : 0;
  if (shown_s > 0)
    sb_scope_set_fixed_range (self->scope, -SHARE_BEFORE * shown_s, shown_s);
  gtk_widget_set_visible (GTK_WIDGET (self->scope), shown_s > 0);
  gtk_widget_set_visible (GTK_WIDGET (self->tools), shown_s > 0);
  gtk_widget_set_visible (self->sweeps, has_sweeps);
  gtk_widget_set_visible (GTK_WIDGET (self->empty_page), shown_s == 0 && !has_sweeps);
  show_empty (self);
  gtk_widget_set_visible (self->save_bode, has_sweeps);
}

static void
save_lanes (SbRunPlot *self)
{
  g_settings_set_value (sb_settings_get_layout (), "run-lanes", sb_scope_save_lanes (self->scope));
}

static void
on_save_bode (SbRunPlot *self)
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
  gtk_widget_class_bind_template_child (widget_class, SbRunPlot, slot);
  gtk_widget_class_bind_template_child (widget_class, SbRunPlot, tools);
  gtk_widget_class_bind_template_child (widget_class, SbRunPlot, save_bode);
  gtk_widget_class_bind_template_child (widget_class, SbRunPlot, sweeps);
  gtk_widget_class_bind_template_child (widget_class, SbRunPlot, bode);
  gtk_widget_class_bind_template_child (widget_class, SbRunPlot, remarks);
  gtk_widget_class_bind_template_child (widget_class, SbRunPlot, scope);
  gtk_widget_class_bind_template_child (widget_class, SbRunPlot, empty_page);
  gtk_widget_class_bind_template_callback (widget_class, on_save_bode);
}

static void
sb_run_plot_init (SbRunPlot *self)
{
  g_autoptr (GVariant) lanes = g_settings_get_value (sb_settings_get_layout (), "run-lanes");

  gtk_widget_init_template (GTK_WIDGET (self));
  sb_scope_restore_lanes (self->scope, lanes);
  g_signal_connect_object (self->scope, "lanes-changed", G_CALLBACK (save_lanes), self,
                           G_CONNECT_SWAPPED);
  sb_scope_tools_set_scope (self->tools, self->scope);
  sb_quantity_watch_units (G_CALLBACK (update), self);
}

void
sb_run_plot_set_prefix (SbRunPlot *self, GtkWidget *widget)
{
  adw_bin_set_child (self->slot, widget);
}

void
sb_run_plot_set_log (SbRunPlot *self, SbRunLog *log)
{
  if (log != NULL)
    g_signal_connect_object (log, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_set_weak_pointer (&self->log, log);
  update (self);
}
