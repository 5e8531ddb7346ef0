#include "app/gui/scope/analysis-view.h"

#include "app/core/service/replay.h"
#include "app/gui/common/picture-request.h"
#include "app/gui/common/settings.h"
#include "app/gui/common/util.h"
#include "app/gui/common/waveforms.h"
#include "app/gui/scope/analysis-words.h"
#include "app/gui/scope/channel-choice.h"
#include "widgets/spectrum-plot.h"
#include "widgets/xy-plot.h"

#include <adwaita.h>
#include <glib/gi18n.h>
#include <math.h>

#define LOOK_PERIOD_MS 125
/* While the view moves by itself, each result stays long enough to be read, and the analysis takes
 * only a share of a processor. */
#define MIN_REST_US (300 * G_TIME_SPAN_MILLISECOND)
#define REST_FACTOR 3
#define SPINNER_DELAY_US (300 * G_TIME_SPAN_MILLISECOND)

typedef struct
{
  SbAnalysisRequest request;
  SbChosenChannel x;
  SbChosenChannel y;
  gboolean is_between_cursors;
} Job;

struct _SbAnalysisView
{
  GtkBox parent_instance;

  SbScope *scope;
  SbSource *source;  /* the window's */
  SbMotorItem *item; /* the source's */
  SbAnalysisKind kind;
  guint timer;

  Job job;              /* the latest */
  gboolean is_new;      /* the motor, the kind or a channel has changed since it began */
  gboolean needs_reset; /* the plot's view is of another subject than the job's */
  gboolean is_working;
  gint64 started_us;
  gint64 rests_until_us;

  GtkWidget *controls;
  SbChannelChoice *channel;
  GtkWidget *logarithmic;
  SbChannelChoice *x_channel;
  SbChannelChoice *y_channel;
  GtkSpinner *spinner;
  GtkWidget *save;
  GtkWidget *views;
  SbSpectrumPlot *spectrum;
  SbXyPlot *xy;
  AdwStatusPage *empty_page;
  GtkLabel *caption;
};

G_DEFINE_FINAL_TYPE (SbAnalysisView, sb_analysis_view, GTK_TYPE_BOX)

static void
show_page (SbAnalysisView *self, gpointer page, const char *caption)
{
  sb_widget_show_only_child (self->views, page);
  sb_label_show_text (self->caption, caption);
  gtk_widget_set_sensitive (self->save, SB_IS_CHART (page));
}

static void
show_nothing (SbAnalysisView *self, const char *title, const char *advice)
{
  g_autofree char *markup = g_markup_escape_text (advice, -1);

  adw_status_page_set_title (self->empty_page, title);
  adw_status_page_set_description (self->empty_page, markup);
  show_page (self, self->empty_page, NULL);
}

static char *
make_title (const char *label, const SbQuantity *channel)
{
  GString *title = g_string_new (label);

  if (channel->unit[0] != '\0')
    g_string_append_printf (title, " (%s)", channel->unit);
  if (channel->note != NULL)
    g_string_append_printf (title, " · %s", channel->note);
  return g_string_free (title, FALSE);
}

static SbChart *
plot_spectrum (SbAnalysisView *self, const SbAnalysis *analysis, guint style)
{
  const SbSpectrum *spectrum = analysis->spectrum;
  const SbQuantity *channel = &self->job.y.quantity;
  /* Translators: %s is a channel, such as "Speed" */
  g_autofree char *label = g_strdup_printf (_ ("%s, amplitude"), channel->label);
  g_autofree char *title = make_title (label, channel);

  sb_chart_set_titles (SB_CHART (self->spectrum), _ ("Frequency (Hz)"), title);
  sb_spectrum_plot_set_curve (
      self->spectrum, &(SbSpectrumCurve){ spectrum->amplitudes, spectrum->step_hz, channel->unit,
                                          style, analysis->rotation.turns_per_s });
  for (guint i = 0; i < spectrum->n_peaks; i++)
    sb_spectrum_plot_add_peak (self->spectrum, spectrum->peaks[i].hz, spectrum->peaks[i].amplitude);
  return SB_CHART (self->spectrum);
}

static SbChart *
plot_pairs (SbAnalysisView *self, const SbAnalysis *analysis, guint style)
{
  const SbQuantity *x = &self->job.x.quantity;
  const SbQuantity *y = &self->job.y.quantity;
  g_autofree char *x_title = make_title (x->label, x);
  g_autofree char *y_title = make_title (y->label, y);

  sb_chart_set_titles (SB_CHART (self->xy), x_title, y_title);
  sb_xy_plot_set_points (self->xy, analysis->pairs, style,
                         &(SbXyFormat){ x->unit, x->min_span, x->decimals },
                         &(SbXyFormat){ y->unit, y->min_span, y->decimals });
  return SB_CHART (self->xy);
}

static void
show_analysis (SbAnalysisView *self, const SbAnalysis *analysis)
{
  const guint style = sb_waveforms_get_style (sb_waveforms_get (self->item));
  g_autofree char *caption = sb_analysis_describe (analysis, &self->job.request, self->source,
                                                   self->job.is_between_cursors);

  if (self->needs_reset)
    {
      sb_spectrum_plot_reset_view (self->spectrum);
      sb_xy_plot_reset_view (self->xy);
    }
  if (analysis->spectrum != NULL)
    show_page (self, plot_spectrum (self, analysis, style), caption);
  else if (analysis->pairs != NULL && analysis->pairs->len > 0)
    show_page (self, plot_pairs (self, analysis, style), caption);
  else
    show_nothing (self, _ ("Too Few Samples"),
                  sb_analysis_advise (&self->job.request, self->source));
}

static void
on_analysed (GObject *operation, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbAnalysisView) self = data;
  g_autoptr (GError) error = NULL;
  const gboolean is_done = sb_operation_run_finish (SB_OPERATION (operation), result, &error);
  const gint64 now_us = g_get_monotonic_time ();

  self->is_working = FALSE;
  self->rests_until_us = now_us + MAX (REST_FACTOR * (now_us - self->started_us), MIN_REST_US);
  if (self->is_new)
    return;
  gtk_spinner_stop (self->spinner);
  if (is_done)
    show_analysis (self, sb_analyse_operation_get_analysis (SB_ANALYSE_OPERATION (operation)));
  else
    show_nothing (self, _ ("Could Not Read the Samples"), error->message);
}

static Job
plan_job (SbAnalysisView *self)
{
  Job job = { { self->kind, *sb_motor_item_get_motor (self->item) } };
  double a_s = sb_scope_get_end_s (self->scope);
  double b_s = a_s - sb_scope_get_span_s (self->scope);

  job.is_between_cursors = sb_scope_get_cursors (self->scope);
  if (job.is_between_cursors)
    sb_scope_get_cursor_times (self->scope, &a_s, &b_s);
  job.request.from_s = fmax (fmin (a_s, b_s), 0);
  job.request.to_s = fmin (fmax (a_s, b_s), SB_IS_REPLAY (self->source)
                                                ? sb_replay_get_end_s (SB_REPLAY (self->source))
                                                : sb_source_get_elapsed_s (self->source));
  if (self->kind == SB_ANALYSIS_XY)
    job.x = sb_channel_choice_update (self->x_channel, self->item);
  job.y = sb_channel_choice_update (self->kind == SB_ANALYSIS_XY ? self->y_channel : self->channel,
                                    self->item);
  job.request.x = (SbAnalysisInput){ job.x.track, job.x.quantity.factor };
  job.request.y = (SbAnalysisInput){ job.y.track, job.y.quantity.factor };
  return job;
}

static gboolean
is_same_channel (const SbChosenChannel *a, const SbChosenChannel *b)
{
  return a->track == b->track && a->quantity.factor == b->quantity.factor &&
         g_strcmp0 (a->quantity.note, b->quantity.note) == 0;
}

static gboolean
is_same_selection (const Job *a, const Job *b)
{
  return a->request.from_s == b->request.from_s && a->request.to_s == b->request.to_s &&
         a->is_between_cursors == b->is_between_cursors &&
         g_str_equal (a->request.motor.profile.name, b->request.motor.profile.name);
}

static SbExcerpt *
copy_excerpt (SbWaveforms *waveforms, double from_s, double to_s)
{
  SbExcerpt *excerpt = sb_excerpt_new ();

  for (guint track = 0; track < SB_N_TRACKS; track++)
    {
      const SbWaveform *waveform = sb_waveforms_get_track (waveforms, track);

      if (waveform == NULL)
        continue;
      for (guint64 i = sb_waveform_find (waveform, from_s); i < sb_waveform_get_end (waveform); i++)
        {
          const SbWaveformEntry entry = sb_waveform_get_entry (waveform, i);

          if (entry.time_s > to_s)
            break;
          g_array_append_vals (excerpt->points[track], &(SbStepPoint){ entry.time_s, entry.value },
                               1);
        }
    }
  return excerpt;
}

/* Memory serves unless some of the stretch has been dropped from it, or thinned. */
static SbOperation *
make_operation (SbAnalysisView *self, const SbAnalysisRequest *request)
{
  SbWaveforms *waveforms = sb_waveforms_get (self->item);
  const SbCoverage coverage = sb_waveforms_get_coverage (waveforms);
  const char *path = sb_source_get_session_path (self->source);

  if (path != NULL && (request->from_s < fmax (coverage.from_s, coverage.thinned_until_s) ||
                       request->to_s > coverage.to_s))
    return sb_analyse_operation_new (request, path);
  return sb_analyse_operation_new_for_excerpt (
      request, copy_excerpt (waveforms, request->from_s, request->to_s));
}

static gboolean
is_moving (SbAnalysisView *self)
{
  return SB_IS_REPLAY (self->source) ? sb_replay_is_playing (SB_REPLAY (self->source))
                                     : !sb_scope_get_paused (self->scope);
}

static void
start_job (SbAnalysisView *self)
{
  const Job job = plan_job (self);
  const gint64 now_us = g_get_monotonic_time ();
  const gboolean is_resting = is_moving (self) && now_us < self->rests_until_us;
  g_autoptr (SbOperation) operation = NULL;

  self->needs_reset = self->is_new || !is_same_channel (&job.x, &self->job.x) ||
                      !is_same_channel (&job.y, &self->job.y);
  if (!self->needs_reset && (is_resting || is_same_selection (&job, &self->job)))
    return;
  self->job = job;
  self->is_new = FALSE;
  self->is_working = TRUE;
  self->started_us = now_us;
  operation = make_operation (self, &job.request);
  sb_operation_run_async (operation, on_analysed, g_object_ref (self));
}

static gboolean
look (gpointer data)
{
  SbAnalysisView *self = data;

  gtk_spinner_set_spinning (self->spinner,
                            self->is_working &&
                                g_get_monotonic_time () - self->started_us > SPINNER_DELAY_US);
  gtk_widget_set_sensitive (self->controls, self->item != NULL);
  if (self->item == NULL)
    show_nothing (self, _ ("No Motor Selected"), _ ("Select a motor in the list."));
  else if (self->kind == SB_ANALYSIS_SPECTRUM && !sb_source_is_timed (self->source))
    show_nothing (self, _ ("No Spectrum Without Times"),
                  _ ("This log has no time stamps. Capture it again with them."));
  else if (!self->is_working)
    start_job (self);
  return G_SOURCE_CONTINUE;
}

static void
start_over (SbAnalysisView *self)
{
  self->is_new = TRUE;
  if (gtk_widget_get_mapped (GTK_WIDGET (self)))
    look (self);
}

static void
update_kind (SbAnalysisView *self)
{
  g_autofree char *plot = g_settings_get_string (sb_settings_get_layout (), "scope-plot");
  const gboolean is_xy = g_str_equal (plot, "xy");

  self->kind = is_xy ? SB_ANALYSIS_XY : SB_ANALYSIS_SPECTRUM;
  gtk_widget_set_visible (GTK_WIDGET (self->channel), !is_xy);
  gtk_widget_set_visible (self->logarithmic, !is_xy);
  gtk_widget_set_visible (GTK_WIDGET (self->x_channel), is_xy);
  gtk_widget_set_visible (GTK_WIDGET (self->y_channel), is_xy);
  gtk_widget_set_visible (GTK_WIDGET (self), !g_str_equal (plot, "time"));
  show_nothing (self, "", "");
  start_over (self);
}

static void
save_picture (SbAnalysisView *self)
{
  sb_picture_request_ask (self->kind == SB_ANALYSIS_XY ? GTK_WIDGET (self->xy)
                                                       : GTK_WIDGET (self->spectrum),
                          sb_chart_draw_picture);
}

static void
sb_analysis_view_map (GtkWidget *widget)
{
  SbAnalysisView *self = SB_ANALYSIS_VIEW (widget);

  GTK_WIDGET_CLASS (sb_analysis_view_parent_class)->map (widget);
  self->timer = g_timeout_add (LOOK_PERIOD_MS, look, self);
}

static void
sb_analysis_view_unmap (GtkWidget *widget)
{
  SbAnalysisView *self = SB_ANALYSIS_VIEW (widget);

  g_clear_handle_id (&self->timer, g_source_remove);
  GTK_WIDGET_CLASS (sb_analysis_view_parent_class)->unmap (widget);
}

static void
sb_analysis_view_dispose (GObject *object)
{
  /* So that a result that comes later is dropped. */
  SB_ANALYSIS_VIEW (object)->is_new = TRUE;
  G_OBJECT_CLASS (sb_analysis_view_parent_class)->dispose (object);
}

static void
sb_analysis_view_class_init (SbAnalysisViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sb_analysis_view_dispose;
  widget_class->map = sb_analysis_view_map;
  widget_class->unmap = sb_analysis_view_unmap;

  g_type_ensure (SB_TYPE_CHANNEL_CHOICE);
  g_type_ensure (SB_TYPE_SPECTRUM_PLOT);
  g_type_ensure (SB_TYPE_XY_PLOT);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/scope/analysis-view.ui");
  gtk_widget_class_bind_template_child (widget_class, SbAnalysisView, controls);
  gtk_widget_class_bind_template_child (widget_class, SbAnalysisView, channel);
  gtk_widget_class_bind_template_child (widget_class, SbAnalysisView, logarithmic);
  gtk_widget_class_bind_template_child (widget_class, SbAnalysisView, x_channel);
  gtk_widget_class_bind_template_child (widget_class, SbAnalysisView, y_channel);
  gtk_widget_class_bind_template_child (widget_class, SbAnalysisView, spinner);
  gtk_widget_class_bind_template_child (widget_class, SbAnalysisView, save);
  gtk_widget_class_bind_template_child (widget_class, SbAnalysisView, views);
  gtk_widget_class_bind_template_child (widget_class, SbAnalysisView, spectrum);
  gtk_widget_class_bind_template_child (widget_class, SbAnalysisView, xy);
  gtk_widget_class_bind_template_child (widget_class, SbAnalysisView, empty_page);
  gtk_widget_class_bind_template_child (widget_class, SbAnalysisView, caption);
  gtk_widget_class_bind_template_callback (widget_class, start_over);
  gtk_widget_class_bind_template_callback (widget_class, save_picture);
}

static void
sb_analysis_view_init (SbAnalysisView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_channel_choice_set_up (self->channel, "spectrum-channel", _ ("Channel"),
                            _ ("Channel of the Spectrum"));
  sb_channel_choice_set_up (self->x_channel, "x-channel", "X", _ ("X Channel"));
  sb_channel_choice_set_up (self->y_channel, "y-channel", "Y", _ ("Y Channel"));
  g_settings_bind (sb_settings_get_layout (), "spectrum-logarithmic", self->logarithmic, "active",
                   G_SETTINGS_BIND_DEFAULT);
  g_object_bind_property (self->logarithmic, "active", self->spectrum, "logarithmic",
                          G_BINDING_SYNC_CREATE);
  g_signal_connect_object (sb_settings_get_layout (), "changed::scope-plot",
                           G_CALLBACK (update_kind), self, G_CONNECT_SWAPPED);
  update_kind (self);
}

void
sb_analysis_view_set_scope (SbAnalysisView *self, SbScope *scope)
{
  self->scope = scope;
}

void
sb_analysis_view_set_motor (SbAnalysisView *self, SbSource *source, SbMotorItem *item)
{
  if (source == self->source && item == self->item)
    return;
  self->source = source;
  self->item = source != NULL ? item : NULL;
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    show_nothing (self, "", "");
  start_over (self);
}
