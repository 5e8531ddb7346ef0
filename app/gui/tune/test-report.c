#include "app/gui/tune/test-report.h"

#include "app/core/base/time-base.h"
#include "app/gui/common/remark.h"
#include "app/gui/common/run-log.h"
#include "app/gui/common/util.h"
#include "app/gui/tune/run-words.h"

#include <glib/gi18n.h>

struct _SbTestReport
{
  GtkBox parent_instance;

  double began_s; /* of the tuning, in the source's time; NAN for none */

  SbRemark *status;
  GtkWidget *progress;
  GtkLabel *activity;
  GtkLabel *time;
  GtkProgressBar *bar;
  GtkLabel *heading;
  GtkLabel *text;
};

G_DEFINE_FINAL_TYPE (SbTestReport, sb_test_report, GTK_TYPE_BOX)

static SbSource *
get_source (SbTestRunner *runner)
{
  return SB_SOURCE (sb_manual_control_get_connection (sb_test_runner_get_control (runner)));
}

/* The tuning tells its time only between trials. */
static char *
format_elapsed (SbTestReport *self, SbTestRunner *runner)
{
  const SbAutotuneProgress *tuning = sb_test_runner_get_tuning (runner);
  g_autofree char *elapsed = NULL;
  double now_s;

  if (tuning == NULL)
    {
      self->began_s = NAN;
      return NULL;
    }
  now_s = sb_source_get_elapsed_s (get_source (runner));
  self->began_s = fmin (self->began_s, now_s - tuning->elapsed_s);
  elapsed = sb_format_time (now_s - self->began_s, 0);
  return g_strdup_printf (_ ("%s of at most 02:00"), elapsed);
}

static gboolean
show_progress (SbTestReport *self, SbTestRunner *runner)
{
  g_autofree char *activity = sb_test_runner_describe (runner);
  g_autofree char *elapsed = format_elapsed (self, runner);
  double fraction = sb_test_runner_get_fraction (runner);

  gtk_widget_set_visible (self->progress, activity != NULL);
  sb_label_show_text (self->activity, activity);
  sb_label_show_text (self->time, elapsed);
  gtk_widget_set_visible (GTK_WIDGET (self->bar), fraction >= 0);
  if (fraction >= 0 && fraction != gtk_progress_bar_get_fraction (self->bar))
    gtk_progress_bar_set_fraction (self->bar, fraction);
  return activity != NULL;
}

static void
show_text (SbTestReport *self, const char *heading, const char *text)
{
  sb_label_show_text (self->heading, heading);
  sb_label_show_text (self->text, text);
}

static void
show_best (SbTestReport *self, const SbAutotuneBest *best)
{
  g_autofree char *gains = sb_gain_pair_describe (best->loop, best->gains);
  g_autofree char *heading = g_strdup_printf (_ ("Best so far: %s"), gains);
  g_autofree char *figures =
      g_strdup_printf (_ ("About %.0f %% overshoot, settling in %.0f ms."),
                       fmax (best->overshoot_pct, 0), 1000 * best->settling_s);

  show_text (self, heading, figures);
}

static void
show_offer (SbTestReport *self, const SbAutotune *offer)
{
  g_autoptr (GString) gains = g_string_new (NULL);
  g_autofree char *heading = NULL;
  g_autofree char *change = sb_run_describe_change (&offer->before, &offer->after);
  g_autofree char *text =
      g_strjoin (" ", change, _ ("The motor has its original gains until you keep these."), NULL);

  for (SbLoop loop = 0; loop < G_N_ELEMENTS (offer->gains.loops); loop++)
    {
      const SbTunedLoop *tuned = &offer->gains.loops[loop];
      g_autofree char *pair = sb_gain_pair_describe (
          loop, (SbGainPair){ tuned->present.kp, tuned->ki != NULL ? tuned->present.ki : NAN });

      if (tuned->touched)
        g_string_append_printf (gains, "%s%s", gains->len > 0 ? " · " : "", pair);
    }
  heading = g_strdup_printf (_ ("Better gains: %s"), gains->str);
  show_text (self, heading, text);
}

static void
show_run (SbTestReport *self, SbRunItem *run)
{
  g_autofree char *summary = sb_run_item_summarise (run);
  g_autofree char *doubts = sb_run_item_describe_doubts (run);
  g_autofree char *text = g_strjoin ("\n", summary, doubts, NULL);

  show_text (self, NULL, text);
}

static const char *
get_hint (SbManualControl *control, SbTestKind kind)
{
  if (kind == SB_N_TEST_KINDS)
    return NULL;
  if (!sb_manual_control_is_armed (control))
    return _ ("Arm the motor to run a test.");
  if (kind == SB_TEST_SWEEP)
    return _ ("A sweep swings the motor faster and faster for up to 30 s, and draws a Bode plot.");
  if (kind == SB_TEST_AUTOTUNE)
    return _ ("Autotune tries gains in RAM for up to two minutes, and offers the best.");
  return _ ("A step moves the motor at once. Change a gain and press F8 to compare.");
}

/* NULL unless the motor's latest run is of that kind. */
static SbRunItem *
find_run (SbTestRunner *runner, SbTestKind kind)
{
  const SbMotor *motor = sb_manual_control_get_motor (sb_test_runner_get_control (runner));
  SbRunItem *run =
      motor != NULL ? sb_run_log_find_newest (sb_run_log_get (get_source (runner)), motor->handle)
                    : NULL;

  return run != NULL && kind == (sb_run_item_get_run (run)->is_sweep ? SB_TEST_SWEEP : SB_TEST_STEP)
             ? run
             : NULL;
}

gboolean
sb_test_report_show (SbTestReport *self,
                     SbTestRunner *runner,
                     SbTestKind kind,
                     const GError *mistake)
{
  SbManualControl *control = sb_test_runner_get_control (runner);
  const SbAutotuneProgress *tuning = sb_test_runner_get_tuning (runner);
  SbTone tone = SB_TONE_FAILURE;
  const char *status =
      mistake != NULL ? mistake->message : sb_manual_control_get_status (control, &tone);
  gboolean is_running = show_progress (self, runner);
  SbRunItem *run = find_run (runner, kind);

  sb_remark_show (self->status, tone, status);
  if (sb_test_runner_get_offer (runner) != NULL)
    show_offer (self, sb_test_runner_get_offer (runner));
  else if (tuning != NULL && tuning->best.gains.kp > 0)
    show_best (self, &tuning->best);
  /* Beside a failure, the figures would be taken for those of the test that failed. */
  else if (run != NULL && (status == NULL || tone != SB_TONE_FAILURE) &&
           !(is_running && kind == SB_TEST_SWEEP))
    show_run (self, run);
  else
    show_text (self, NULL, is_running || status != NULL ? NULL : get_hint (control, kind));
  return status != NULL || is_running || gtk_widget_get_visible (GTK_WIDGET (self->text));
}

static void
sb_test_report_class_init (SbTestReportClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  g_type_ensure (SB_TYPE_REMARK);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/tune/test-report.ui");
  gtk_widget_class_bind_template_child (widget_class, SbTestReport, status);
  gtk_widget_class_bind_template_child (widget_class, SbTestReport, progress);
  gtk_widget_class_bind_template_child (widget_class, SbTestReport, activity);
  gtk_widget_class_bind_template_child (widget_class, SbTestReport, time);
  gtk_widget_class_bind_template_child (widget_class, SbTestReport, bar);
  gtk_widget_class_bind_template_child (widget_class, SbTestReport, heading);
  gtk_widget_class_bind_template_child (widget_class, SbTestReport, text);
}

static void
sb_test_report_init (SbTestReport *self)
{
  self->began_s = NAN;
  gtk_widget_init_template (GTK_WIDGET (self));
}
