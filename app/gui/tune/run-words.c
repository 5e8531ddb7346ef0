#include "app/gui/tune/run-words.h"

#include "app/core/analysis/sweep-words.h"

#include <glib/gi18n.h>

#define SHAPE_DOUBTS (SB_STEP_DOUBT_NOT_REACHED | SB_STEP_DOUBT_SMALL_STEP | SB_STEP_DOUBT_LIMITED)

static const struct
{
  const char *title;
  SbStepDoubts spoilt_by;
} columns[SB_N_COLUMNS] = {
  { N_ ("Motor") },
  { N_ ("Loop") },
  { N_ ("Size") },
  { N_ ("Gains") },
  { N_ ("Rise"), SHAPE_DOUBTS | SB_STEP_DOUBT_FEW_SAMPLES },
  { N_ ("Overshoot"), SHAPE_DOUBTS | SB_STEP_DOUBT_NOT_SETTLED },
  { N_ ("Settling"), SHAPE_DOUBTS | SB_STEP_DOUBT_NOT_SETTLED | SB_STEP_DOUBT_FEW_SAMPLES },
  { N_ ("Error"), SB_STEP_DOUBT_NOT_SETTLED },
  { N_ ("Peak") },
  { N_ ("Rate") },

};

static const struct
{
  const char *label;
  SbGroup gains;
} loops[SB_N_LOOPS] = {
  { N_ ("Speed"), SB_GROUP_SPEED_LOOP },
  { N_ ("Position"), SB_GROUP_POSITION_LOOP },
  { N_ ("Current"), SB_GROUP_CURRENT_LOOP },
};

/* In the order of their bits. */
static const char *const brief_doubts[SB_STEP_N_DOUBTS] = {
  N_ ("not settled"), N_ ("not reached"), N_ ("few samples"),
  N_ ("small step"),  N_ ("limited"),     N_ ("rough"),
};

const char *
sb_column_get_title (SbColumn column)
{
  return _ (columns[column].title);
}

const char *
sb_loop_get_label (SbLoop loop)
{
  return _ (loops[loop].label);
}

gboolean
sb_run_item_is_doubtful (SbRunItem *self, SbColumn column)
{
  return (sb_run_item_get_run (self)->figures.doubts & columns[column].spoilt_by) != 0;
}

static char *
format_gain (SbRunItem *self, const SbGain *gain)
{
  SbGearing gearing = sb_motor_get_gearing (sb_run_item_get_motor (self));

  return sb_parameter_format (gain->parameter, &gearing, gain->raw);
}

static char *
list_loop_gains (SbRunItem *self)
{
  const SbRun *run = sb_run_item_get_run (self);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < run->n_gains; i++)
    {
      const SbParameterInfo *info = run->gains[i].parameter->info;
      g_autofree char *value = format_gain (self, &run->gains[i]);

      if (info->group == loops[run->loop].gains)
        g_string_append_printf (text, "%s%s %s%s", text->len > 0 ? " " : "", _ (info->label), value,
                                run->gains[i].presumed ? "?" : "");
    }
  return g_string_free (text, FALSE);
}

char *
sb_run_item_list_doubts (SbRunItem *self)
{
  SbStepDoubts doubts = sb_run_item_get_run (self)->figures.doubts;
  g_autoptr (GString) text = g_string_new (NULL);

  if (sb_run_item_get_run (self)->is_sweep)
    return sb_sweep_describe_doubts (sb_run_item_get_run (self));
  for (guint i = 0; i < SB_STEP_N_DOUBTS; i++)
    if (doubts & (1U << i))
      g_string_append_printf (text, "%s%s", text->len > 0 ? ", " : "", _ (brief_doubts[i]));
  return doubts != 0 ? g_strdup_printf (_ ("Doubts: %s."), text->str) : NULL;
}

/* With a space that does not break. */
static char *
format_figure (double value, int decimals, const char *unit, gboolean doubtful)
{
  if (isnan (value))
    return g_strdup ("—");
  if (fabs (value) < pow (10, -decimals) / 2)
    value = 0;
  return g_strdup_printf ("%.*f%s%s%s", decimals, value, g_str_equal (unit, "°") ? "" : "\u00a0",
                          unit, doubtful ? "?" : "");
}

static char *
format_time (double time_s, gboolean doubtful)
{
  return format_figure (time_s * 1000, time_s < 0.01 ? 1 : 0, "ms", doubtful);
}

static char *
format_peak (SbRunItem *self)
{
  SbScales scales = sb_motor_get_scales (sb_run_item_get_motor (self));
  double peak_a = sb_run_item_get_run (self)->peak_current_a;

  if (scales.effort != SB_EFFORT_IQ)
    return format_figure (peak_a, 2, _ ("A supply"), FALSE);
  return format_figure (peak_a, 2, _ ("A iq"), scales.current_assumed);
}

char *
sb_run_item_format (SbRunItem *self, SbColumn column)
{
  const SbRun *run = sb_run_item_get_run (self);
  const char *unit = sb_loop_get_unit (run->loop);
  gboolean doubtful = sb_run_item_is_doubtful (self, column);

  switch (column)
    {
    case SB_COLUMN_MOTOR:
      return g_strdup_printf ("%u", sb_run_item_get_motor (self)->id);
    case SB_COLUMN_LOOP:
      return g_strdup (sb_loop_get_label (run->loop));
    case SB_COLUMN_SIZE:
      return g_strdup_printf ("%s%.5g%s%s", run->is_sweep ? "±" : "", run->to - run->from,
                              g_str_equal (unit, "°") ? "" : " ", unit);
    case SB_COLUMN_GAINS:
      return list_loop_gains (self);
    case SB_COLUMN_RISE:
      return format_time (run->figures.rise_time_s, doubtful);
    case SB_COLUMN_OVERSHOOT:
      return format_figure (run->figures.overshoot_pct, 1, "%", doubtful);
    case SB_COLUMN_SETTLING:
      return format_time (run->figures.settling_time_s, doubtful);
    case SB_COLUMN_ERROR:
      return format_figure (run->figures.steady_error, run->loop == SB_LOOP_SPEED ? 1 : 2, unit,
                            doubtful);
    case SB_COLUMN_PEAK:
      return format_peak (self);
    default:
      return format_figure (run->figures.sample_rate_hz, 0, "Hz", FALSE);
    }
}

char *
sb_run_item_list_sweep_figures (SbRunItem *self)
{
  const SbRun *run = sb_run_item_get_run (self);
  SbFrequencyFigures figures = sb_frequency_response_analyse (&run->response);
  const double values[SB_SWEEP_N_FIGURES] = { 0, figures.peak_db, figures.gain_margin_db,
                                              figures.phase_margin_deg };
  GString *text = g_string_new (NULL);

  for (SbSweepFigure figure = 0; figure < SB_SWEEP_N_FIGURES; figure++)
    {
      g_autofree char *value = sb_sweep_describe_figure (run, figure);

      if (!isnan (values[figure]))
        g_string_append_printf (text, "%s%s %s", text->len > 0 ? " · " : "",
                                sb_sweep_figure_get_label (figure), value);
    }
  return g_string_free (text, FALSE);
}

char *
sb_run_item_summarise (SbRunItem *self)
{
  g_autofree char *rise = sb_run_item_format (self, SB_COLUMN_RISE);
  g_autofree char *overshoot = sb_run_item_format (self, SB_COLUMN_OVERSHOOT);
  g_autofree char *settling = sb_run_item_format (self, SB_COLUMN_SETTLING);
  g_autofree char *error = sb_run_item_format (self, SB_COLUMN_ERROR);
  g_autofree char *doubts = sb_run_item_list_doubts (self);
  GString *text = g_string_new (NULL);

  if (sb_run_item_get_run (self)->is_sweep)
    {
      g_autofree char *figures = sb_run_item_list_sweep_figures (self);

      g_string_printf (text, _ ("Run %s: %s"), sb_run_item_get_name (self), figures);
      return g_string_free (text, FALSE);
    }
  g_string_printf (text, _ ("Run %s: rise %s, overshoot %s, settling %s, error %s."),
                   sb_run_item_get_name (self), rise, overshoot, settling, error);
  if (doubts != NULL)
    g_string_append_printf (text, " %s", doubts);
  return g_string_free (text, FALSE);
}

char *
sb_run_item_explain (SbRunItem *self)
{
  const SbRun *run = sb_run_item_get_run (self);
  const SbMotor *motor = sb_run_item_get_motor (self);
  SbScales scales = sb_motor_get_scales (motor);
  g_autofree char *label = sb_motor_get_label (motor);
  GString *text = g_string_new (label);

  for (guint i = 0; i < run->n_gains; i++)
    {
      g_autofree char *value = format_gain (self, &run->gains[i]);

      g_string_append_printf (text, "\n%s %s", run->gains[i].parameter->info->name, value);
      if (run->gains[i].presumed)
        g_string_append (text, _ (" (presumed: RAM cannot be read)"));
    }
  if (run->is_sweep)
    {
      g_autofree char *delay = sb_sweep_describe_delay (run);

      g_string_append_printf (text, "\n%s", delay);
    }
  else if (scales.effort == SB_EFFORT_IQ && scales.current_assumed)
    g_string_append_printf (text, "\n%s", _ ("The scale of the current is assumed."));
  for (guint i = 0; i < SB_STEP_N_DOUBTS; i++)
    if (run->figures.doubts & (1U << i))
      g_string_append_printf (text, "\n%s", sb_step_doubt_describe (1U << i));
  return g_string_free (text, FALSE);
}
