#include "app/gui/tune/run-words.h"

#include "app/core/analysis/sweep-words.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>
#include <string.h>

#define SHAPE_DOUBTS (SB_STEP_DOUBT_NOT_REACHED | SB_STEP_DOUBT_SMALL_STEP | SB_STEP_DOUBT_LIMITED)

static const struct
{
  const char *title;
  SbStepDoubts spoilt_by;
} columns[SB_N_COLUMNS] = {
  { N_ ("Motor") },
  { N_ ("Loop") },
  { N_ ("Gains") },
  { N_ ("Rise"), SHAPE_DOUBTS | SB_STEP_DOUBT_FEW_SAMPLES },
  { N_ ("Overshoot"), SHAPE_DOUBTS | SB_STEP_DOUBT_NOT_SETTLED },
  { N_ ("Settling"), SHAPE_DOUBTS | SB_STEP_DOUBT_NOT_SETTLED | SB_STEP_DOUBT_FEW_SAMPLES },
  { N_ ("Error"), SB_STEP_DOUBT_NOT_SETTLED },
  { N_ ("Peak") },
  { N_ ("Notes"), (1U << SB_STEP_N_DOUBTS) - 1 },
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

gboolean
sb_column_is_figure (SbColumn column)
{
  return column >= SB_COLUMN_RISE && column <= SB_COLUMN_PEAK;
}

const char *
sb_loop_get_label (SbLoop loop)
{
  return _ (loops[loop].label);
}

static gboolean
is_doubtful (const SbRun *run, SbColumn column)
{
  return (run->figures.doubts & columns[column].spoilt_by) != 0;
}

gboolean
sb_run_item_is_doubtful (SbRunItem *self, SbColumn column)
{
  return is_doubtful (sb_run_item_get_run (self), column);
}

static char *
format_gain (SbRunItem *self, const SbGain *gain)
{
  SbGearing gearing = sb_motor_get_gearing (sb_run_item_get_motor (self));

  return sb_parameter_format (gain->parameter, &gearing, gain->raw);
}

/* "Kp" for a loop's Kp, and the whole label of anything else. */
static char *
name_term (const SbParameter *parameter)
{
  const char *term = strrchr (parameter->info->name, '.');

  if (term != NULL && strlen (term) == strlen (".kp") && term[1] == 'k')
    return g_strconcat ("K", term + 2, NULL);
  return g_strdup (sb_parameter_get_label (parameter));
}

/* Of the gains that never vary, Kp and Ki of the loop under test say enough. */
static gboolean
is_listed (const SbRun *run, const SbGain *gain, GPtrArray *varying)
{
  const SbParameterInfo *info = gain->parameter->info;

  return g_ptr_array_find_with_equal_func (varying, info->name, g_str_equal, NULL) ||
         (info->group == loops[run->loop].gains &&
          (g_str_has_suffix (info->name, ".kp") || g_str_has_suffix (info->name, ".ki") ||
           (g_str_has_suffix (info->name, ".kd") && gain->raw != 0)));
}

static void
append_gains (GString *markup,
              SbRunItem *self,
              SbLoop loop,
              GPtrArray *varying,
              const SbRun *reference)
{
  const SbRun *run = sb_run_item_get_run (self);
  gboolean has_begun = FALSE;

  for (const SbGain *gain = run->gains; gain < run->gains + run->n_gains; gain++)
    {
      g_autofree char *term = NULL;
      g_autofree char *value = NULL;
      g_autofree char *text = NULL;

      if (gain->parameter->info->group != loops[loop].gains || !is_listed (run, gain, varying))
        continue;
      term = has_begun || loop == run->loop ? name_term (gain->parameter)
                                            : g_strdup (sb_parameter_get_label (gain->parameter));
      value = format_gain (self, gain);
      text = g_markup_printf_escaped ("%s %s%s", term, value, gain->presumed ? "?" : "");
      g_string_append (markup, has_begun ? " " : markup->len > 0 ? " · " : "");
      if (reference != NULL && sb_run_gain_differs (run, reference, gain->parameter->info->name))
        g_string_append_printf (markup, "<b>%s</b>", text);
      else
        g_string_append (markup, text);
      has_begun = TRUE;
    }
}

char *
sb_run_item_mark_up_gains (SbRunItem *self, GPtrArray *varying, const SbRun *reference)
{
  SbLoop own = sb_run_item_get_run (self)->loop;
  GString *markup = g_string_new (NULL);

  append_gains (markup, self, own, varying, reference);
  for (SbLoop loop = 0; loop < SB_N_LOOPS; loop++)
    if (loop != own)
      append_gains (markup, self, loop, varying, reference);
  return g_string_free (markup, FALSE);
}

char *
sb_gain_pair_describe (SbLoop loop, SbGainPair gains)
{
  if (isnan (gains.ki))
    return g_strdup_printf ("%s Kp %g", sb_loop_get_label (loop), gains.kp);
  return g_strdup_printf ("%s Kp %g Ki %g", sb_loop_get_label (loop), gains.kp, gains.ki);
}

static void
append_note (GString *text, const char *note)
{
  g_string_append_printf (text, "%s%s", text->len > 0 ? ", " : "", note);
}

static char *
list_notes (const SbRun *run)
{
  SbStepDoubts doubts = run->figures.doubts;
  GString *text = g_string_new (NULL);

  for (SbRunLimitKind kind = 0; kind < SB_N_RUN_LIMITS; kind++)
    if (run->limits[kind].was_met)
      {
        append_note (text, sb_run_limit_get_label (kind));
        doubts &= ~SB_STEP_DOUBT_LIMITED;
      }
  for (guint i = 0; i < SB_STEP_N_DOUBTS; i++)
    if (doubts & (1U << i))
      append_note (text, _ (brief_doubts[i]));
  return g_string_free (text, FALSE);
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
format_overshoot (const SbRun *run)
{
  return format_figure (run->figures.overshoot_pct, 1, "%", is_doubtful (run, SB_COLUMN_OVERSHOOT));
}

static char *
format_settling (const SbRun *run)
{
  return format_time (run->figures.settling_time_s, is_doubtful (run, SB_COLUMN_SETTLING));
}

static char *
format_peak (SbRunItem *self)
{
  SbScales scales = sb_motor_get_scales (sb_run_item_get_motor (self));
  double peak_a = sb_run_item_get_run (self)->peak_current_a;

  if (scales.effort != SB_EFFORT_IQ)
    return format_figure (peak_a, 2, _ ("A supply"), FALSE);
  return format_figure (peak_a, 2, "A", scales.current_assumed);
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
      /* Translators: the ID of a motor in whose place another unit now answers. */
      return g_strdup_printf (sb_run_item_is_replaced (self) ? _ ("%u (replaced)") : "%u",
                              sb_run_item_get_motor (self)->id);
    case SB_COLUMN_TEST:
      return g_strdup_printf ("%s %s%.5g%s%s", sb_loop_get_label (run->loop),
                              run->is_sweep ? "±" : "", run->to - run->from,
                              g_str_equal (unit, "°") ? "" : " ", unit);
    case SB_COLUMN_RISE:
      return format_time (run->figures.rise_time_s, doubtful);
    case SB_COLUMN_OVERSHOOT:
      return format_overshoot (run);
    case SB_COLUMN_SETTLING:
      return format_settling (run);
    case SB_COLUMN_ERROR:
      return format_figure (run->figures.steady_error, run->loop == SB_LOOP_SPEED ? 1 : 2, unit,
                            doubtful);
    case SB_COLUMN_PEAK:
      return format_peak (self);
    default:
      return list_notes (run);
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
sb_run_describe_change (const SbRun *before, const SbRun *after)
{
  g_autofree char *old_overshoot = format_overshoot (before);
  g_autofree char *new_overshoot = format_overshoot (after);
  g_autofree char *old_settling = format_settling (before);
  g_autofree char *new_settling = format_settling (after);

  return g_strdup_printf (_ ("Overshoot %s → %s, settling %s → %s."), old_overshoot, new_overshoot,
                          old_settling, new_settling);
}

char *
sb_run_item_get_label (SbRunItem *self)
{
  const char *number = sb_run_item_get_number (self);
  const char *name = sb_run_item_get_name (self);

  return *name != '\0' ? g_strdup_printf (_ ("Run %s (%s)"), number, name)
                       : g_strdup_printf (_ ("Run %s"), number);
}

char *
sb_run_item_summarise (SbRunItem *self)
{
  g_autofree char *label = sb_run_item_get_label (self);
  g_autofree char *rise = sb_run_item_format (self, SB_COLUMN_RISE);
  g_autofree char *overshoot = sb_run_item_format (self, SB_COLUMN_OVERSHOOT);
  g_autofree char *settling = sb_run_item_format (self, SB_COLUMN_SETTLING);
  g_autofree char *error = sb_run_item_format (self, SB_COLUMN_ERROR);

  if (sb_run_item_get_run (self)->is_sweep)
    {
      g_autofree char *figures = sb_run_item_list_sweep_figures (self);

      return g_strdup_printf (C_ ("run", "%s: %s"), label, figures);
    }
  return g_strdup_printf (_ ("%s: rise %s, overshoot %s, settling %s, error %s."), label, rise,
                          overshoot, settling, error);
}

char *
sb_run_item_describe_doubts (SbRunItem *self)
{
  const SbRun *run = sb_run_item_get_run (self);
  g_auto (GStrv) sentences = sb_run_describe_doubts (run);

  if (run->is_sweep)
    return sb_sweep_describe_doubts (run);
  return sentences[0] != NULL ? g_strjoinv (" ", sentences) : NULL;
}

char *
sb_run_item_explain (SbRunItem *self)
{
  const SbRun *run = sb_run_item_get_run (self);
  const SbMotor *motor = sb_run_item_get_motor (self);
  SbScales scales = sb_motor_get_scales (motor);
  g_autofree char *run_label = sb_run_item_get_label (self);
  g_autofree char *motor_label = sb_motor_get_label (motor);
  g_autofree char *doubts = sb_run_item_describe_doubts (self);
  g_autofree char *timing =
      run->is_sweep ? sb_sweep_describe_delay (run)
                    : g_strdup_printf (_ ("Sample rate: %.0f Hz"), run->figures.sample_rate_hz);
  GString *text = g_string_new (NULL);

  g_string_printf (text, "%s\n%s", run_label, motor_label);
  for (guint i = 0; i < run->n_gains; i++)
    {
      g_autofree char *value = format_gain (self, &run->gains[i]);

      g_string_append_printf (text, "\n%s %s", sb_parameter_get_label (run->gains[i].parameter),
                              value);
      if (run->gains[i].presumed)
        g_string_append (text, _ (" (presumed: RAM cannot be read)"));
    }
  if (!isnan (run->figures.sample_rate_hz))
    g_string_append_printf (text, "\n%s", timing);
  if (!run->is_sweep && scales.effort == SB_EFFORT_IQ && scales.current_assumed)
    g_string_append_printf (text, "\n%s", _ ("The scale of the current is assumed."));
  if (doubts != NULL)
    g_string_append_printf (text, "\n%s", doubts);
  return g_string_free (text, FALSE);
}
