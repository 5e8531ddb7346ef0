#include "app/core/formats/report.h"

#include "app/core/analysis/sweep-words.h"
#include "app/core/base/text-file.h"
#include "app/core/base/text.h"
#include "app/core/base/time-base.h"
#include "app/core/formats/step-svg.h"
#include "app/core/formats/sweep-svg.h"
#include "app/core/model/step-words.h"
#include "app/core/model/vitals.h"
#include "app/core/parameters/values.h"
#include "app/core/session/checklist.h"
#include "app/core/session/saved-runs.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>
#include <math.h>

#define MAX_LISTED_EVENTS 100

static const char style[] =
    "body{font:11pt/1.4 sans-serif;color:#111;background:#fff;max-width:52em;margin:2em "
    "auto;padding:0 1em}"
    "h2{border-bottom:2px solid;margin-top:2em}h3{margin:1.2em 0 .3em}h2,h3{break-after:avoid}"
    "table{border-collapse:collapse}td,th{padding:.15em 1.2em .15em "
    "0;text-align:left;vertical-align:top}"
    "td,h1,h2,p{overflow-wrap:anywhere}th{white-space:nowrap}tr{break-inside:avoid}.ruled{width:"
    "100%}.ruled tr{border-bottom:1px solid #ccc}"
    ".changed{font-weight:bold}.mark-0{color:#b00020}.mark-1,.mark-4{color:#855400}.mark-2{color:#"
    "0a6b2d}."
    "mark-3{color:#555}"
    ".simulated{border:2px solid;padding:.4em .8em;font-weight:bold}.note{white-space:pre-wrap}"
    "figure{display:flex;flex-wrap:wrap;gap:0 1em;margin:1em "
    "0;break-inside:avoid}figcaption{flex:1 16em;font-size:10pt}"
    ".signature td{padding-top:3em;border-bottom:1px solid;width:14em}"
    "@media print{body{margin:0;max-width:none}section+section{break-before:page}}";

typedef struct
{
  const SbSession *session;
  const SbTimeline *timeline;
  const GArray *runs;
  GString *html;
} Report;

/* Every argument is escaped, and must be UTF-8. */
static void put (const Report *self, const char *format, ...) G_GNUC_PRINTF (2, 3);

static void
put (const Report *self, const char *format, ...)
{
  g_autofree char *text = NULL;
  va_list arguments;

  va_start (arguments, format);
  text = g_markup_vprintf_escaped (format, arguments);
  va_end (arguments);
  g_string_append (self->html, text);
}

static void
put_row (const Report *self, const char *title, const char *text)
{
  if (text != NULL && *text != '\0')
    put (self, "<tr><th>%s</th><td>%s</td></tr>\n", title, text);
}

static void
put_figure (const Report *self, const char *title, double value, int decimals, const char *unit)
{
  g_autofree char *number =
      sb_format_number (round (value * pow (10, decimals)) / pow (10, decimals));
  g_autofree char *text = g_strjoin (" ", number, unit, NULL);

  put_row (self, title, isnan (value) ? _ ("unknown") : text);
}

static void
put_record (const Report *self, const SbRecord *record)
{
  SbTimeBase base = { self->session->timed, self->session->started_unix_us };
  double time_s = (double) record->time_us / G_USEC_PER_SEC;
  g_autofree char *text = sb_record_describe (record);
  g_autofree char *moment = sb_time_base_format (&base, time_s, 0);
  g_autofree char *time_of_day = sb_time_base_format_time_of_day (&base, time_s, 0);

  put (self, "<tr><th>%s", moment);
  if (time_of_day != NULL)
    put (self, " <small>(%s)</small>", time_of_day);
  put (self, "</th><td class=\"note\">%s</td></tr>\n", text);
}

static void
put_identity (const Report *self, const SbMotor *motor)
{
  SbVital lines[SB_MAX_VITALS];
  guint n_lines = sb_vitals_list_identity (motor, lines);

  put (self, "<table>\n");
  put_figure (self, _ ("ID"), motor->id, 0, "");
  for (guint i = 0; i < n_lines; i++)
    put_row (self, lines[i].label, lines[i].text);
  put_row (self, _ ("Series"), sb_series_get_name (sb_motor_get_series (motor)));
  if (sb_motor_get_scales (motor).current_assumed)
    put_row (self, _ ("Current scale"), _ ("assumed: currents may be half of what is shown"));
  put_figure (self, _ ("Gear ratio"), sb_motor_get_ratio (motor), 4, "");
  put (self, "</table>\n");
}

static void
put_checklist (const Report *self, const SbMotor *motor)
{
  g_autoptr (GArray) items = sb_checklist_make (self->timeline, motor);

  put (self, "<h3>%s</h3>\n<table class=\"ruled\">\n", _ ("What was verified, and what was not"));
  for (guint i = 0; i < items->len; i++)
    {
      const SbCheckItem *item = &g_array_index (items, SbCheckItem, i);

      put (self, "<tr><th class=\"mark-%d\">%s</th><td>%s</td></tr>\n", item->mark,
           sb_mark_get_label (item->mark), item->text);
    }
  put (self, "</table>\n");
}

static void
put_standing (const Report *self, const SbStanding *standing, const SbMotor *motor)
{
  g_autofree char *before =
      standing != NULL ? sb_standing_format (standing, motor, standing->before) : NULL;
  g_autofree char *after =
      standing != NULL ? sb_standing_format (standing, motor, standing->value) : NULL;
  g_autofree char *presumed = standing != NULL && standing->is_presumed
                                  ? g_strdup_printf (_ ("%s (last written)"), after)
                                  : NULL;

  if (standing == NULL)
    put (self, "<td>–</td><td>–</td>");
  else
    put (self, "<td>%s</td><td class=\"%s\">%s</td>", before,
         standing->write != NULL ? "changed" : "", presumed != NULL ? presumed : after);
}

static void
put_parameters (const Report *self, const SbMotor *motor)
{
  g_autoptr (GArray) standings = sb_timeline_list_standings (self->timeline, motor, G_MAXINT64);

  put (self, "<h3>%s</h3>\n", _ ("Parameters"));
  if (standings->len == 0)
    {
      put (self, "<p>%s</p>\n", _ ("No parameters were read or written in this session."));
      return;
    }
  put (self,
       "<table class=\"ruled\">\n<tr><th></th><th>%s</th><th>%s</th><th>%s</th><th>%s</th></tr>\n",
       _ ("RAM before"), _ ("RAM after"), _ ("ROM before"), _ ("ROM after"));
  for (guint next = 0; next < standings->len;)
    {
      const SbStanding *pair[SB_N_STORES];

      next = sb_standings_take_pair (standings, next, pair);
      put (self, "<tr><td>%s</td>",
           sb_parameter_get_label (pair[pair[SB_STORE_RAM] == NULL]->parameter));
      put_standing (self, pair[SB_STORE_RAM], motor);
      put_standing (self, pair[SB_STORE_ROM], motor);
      put (self, "</tr>\n");
    }
  put (self, "</table>\n<p>%s</p>\n",
       _ ("Values in bold were written in this session. After a restart, RAM is unknown until it "
          "is read again."));
}

/* Those of the `kinds`, which has a bit for each. */
static void
put_events (const Report *self, guint handle, guint kinds, const char *title, const char *if_none)
{
  guint n_listed = 0;

  for (guint i = 0; i < self->timeline->records->len; i++)
    {
      const SbRecord *record = &g_array_index (self->timeline->records, SbRecord, i);

      if (record->motor != handle || !(kinds & 1U << record->kind) ||
          sb_record_is_expected (record))
        continue;
      if (n_listed++ == 0)
        put (self, "<h3>%s</h3>\n<table>\n", title);
      if (n_listed <= MAX_LISTED_EVENTS)
        put_record (self, record);
    }
  if (n_listed > MAX_LISTED_EVENTS)
    put_figure (self, _ ("More in the session file"), n_listed - MAX_LISTED_EVENTS, 0, "");
  if (n_listed > 0)
    put (self, "</table>\n");
  else if (if_none != NULL)
    put (self, "<h3>%s</h3>\n<p>%s</p>\n", title, if_none);
}

static void
put_notes (const Report *self, guint handle, const char *const *more)
{
  gsize start = self->html->len;
  gsize heading_end;

  put (self, "<h3>%s</h3>\n<table>\n", _ ("Notes"));
  heading_end = self->html->len;
  if (handle == 0 && self->session->annotation != NULL)
    put (self, "<tr><td colspan=\"2\" class=\"note\">%s</td></tr>\n", self->session->annotation);
  for (guint i = 0; i < self->timeline->records->len; i++)
    {
      const SbRecord *note = &g_array_index (self->timeline->records, SbRecord, i);

      if (note->kind == SB_EVENT_NOTE && note->motor == handle)
        put_record (self, note);
    }
  for (; more != NULL && *more != NULL; more++)
    {
      g_autofree char *text = sb_text_make_paragraphs (*more);

      put (self, "<tr><td colspan=\"2\" class=\"note\">%s</td></tr>\n", text);
    }
  if (self->html->len == heading_end)
    g_string_truncate (self->html, start);
  else
    put (self, "</table>\n");
}

static void
put_step_figures (const Report *self, const SbRun *run, const SbMotor *motor)
{
  g_auto (GStrv) doubts = sb_run_describe_doubts (run);

  for (SbStepFigure figure = 0; figure <= SB_STEP_PEAK_CURRENT; figure++)
    {
      SbStepLine line = sb_step_get_line (run, motor, figure);

      put_figure (self, line.label, line.value, line.decimals, line.unit);
    }
  put (self, "</table>\n");
  for (guint i = 0; doubts[i] != NULL; i++)
    put (self, "<p class=\"mark-1\">%s</p>\n", doubts[i]);
}

static void
put_sweep_figures (const Report *self, const SbRun *run)
{
  g_autofree char *delay = sb_sweep_describe_delay (run);
  g_autofree char *doubts = sb_sweep_describe_doubts (run);

  for (SbSweepFigure figure = 0; figure < SB_SWEEP_N_FIGURES; figure++)
    {
      g_autofree char *text = sb_sweep_describe_figure (run, figure);

      put_row (self, sb_sweep_figure_get_label (figure), text);
    }
  put (self, "</table>\n<p>%s</p>\n", delay);
  if (doubts != NULL)
    put (self, "<p class=\"mark-1\">%s</p>\n", doubts);
}

static void
put_run (const Report *self, const SbSavedRun *saved, const GArray *points, const SbMotor *motor)
{
  const SbRun *run = &saved->run;
  const char *unit = sb_loop_get_unit (run->loop);
  g_autofree char *title = *saved->name != '\0'
                               ? g_strdup_printf (_ ("Run %u (%s)"), run->number, saved->name)
                               : g_strdup_printf (_ ("Run %u"), run->number);
  g_autoptr (GString) gains = g_string_new (NULL);

  for (guint i = 0; i < run->n_gains; i++)
    if (g_str_has_prefix (run->gains[i].parameter->info->name, sb_loop_get_name (run->loop)))
      {
        g_autofree char *value = sb_raw_to_text (run->gains[i].raw, run->gains[i].parameter, motor);

        g_string_append_printf (gains, "%s%s %s%s", gains->len > 0 ? ", " : "",
                                sb_parameter_get_label (run->gains[i].parameter), value,
                                run->gains[i].presumed ? _ (" (presumed)") : "");
      }
  put (self, "<figure>");
  if (run->is_sweep)
    sb_sweep_svg_append (self->html, &run->response);
  else
    sb_step_svg_append (self->html, run, points);
  put (self, "<figcaption><table>\n");
  put_figure (self, title, run->to - run->from, 3, unit);
  put_row (self, _ ("Gains"), gains->str);
  if (run->is_sweep)
    put_sweep_figures (self, run);
  else
    put_step_figures (self, run, motor);
  put (self, "</figcaption></figure>\n");
}

static gboolean
put_runs (const Report *self, const SbMotor *motor, GError **error)
{
  g_autoptr (GPtrArray) runs = g_ptr_array_new ();
  g_autofree char *left_out = NULL;

  for (guint i = 0; i < self->runs->len; i++)
    if (g_array_index (self->runs, SbSavedRun, i).run.motor == motor->handle)
      g_ptr_array_add (runs, &g_array_index (self->runs, SbSavedRun, i));
  if (runs->len > 0)
    put (self, "<h3>%s</h3>\n", _ ("Step tests and sweeps"));
  if (runs->len > SB_REPORT_MAX_PLOTS)
    {
      left_out = g_strdup_printf (_ ("Of %u runs, these are the first and the latest."), runs->len);
      put (self, "<p>%s</p>\n", left_out);
      g_ptr_array_remove_range (runs, 1, runs->len - SB_REPORT_MAX_PLOTS);
    }
  for (guint i = 0; i < runs->len; i++)
    {
      g_autoptr (GArray) points = sb_saved_run_read_response (runs->pdata[i], self->session, error);

      if (points == NULL)
        return FALSE;
      put_run (self, runs->pdata[i], points, motor);
    }
  return TRUE;
}

static gboolean
has_namesake (const SbSession *session, const SbMotor *motor)
{
  const SbSessionMotor *all = (const SbSessionMotor *) session->motors->data;

  for (guint i = 0; i < session->motors->len; i++)
    if (i + 1 != motor->handle && all[i].motor.id == motor->id &&
        all[i].bus_number == all[motor->handle - 1].bus_number)
      return TRUE;
  return FALSE;
}

static gboolean
put_motor (const Report *self, const SbMotor *motor, GError **error)
{
  g_autofree char *label = sb_session_get_motor_label (self->session, motor->handle);

  put (self, "<section>\n<h2>%s</h2>\n", label);
  if (motor->simulated)
    put (self, "<p class=\"simulated\">%s</p>\n",
         _ ("Simulated motor: nothing here was measured on hardware."));
  if (has_namesake (self->session, motor))
    put (self, "<p>%s</p>\n",
         _ ("More than one unit had this ID in the session. Each has a section of its own."));
  put_identity (self, motor);
  put_checklist (self, motor);
  put_parameters (self, motor);
  put_events (self, motor->handle,
              1U << SB_EVENT_CALIBRATION | 1U << SB_EVENT_ENCODER_CHECK | 1U << SB_EVENT_ZERO |
                  1U << SB_EVENT_READDRESS,
              _ ("Commissioning steps"), NULL);
  put_events (self, motor->handle,
              1U << SB_EVENT_FAULTS | 1U << SB_EVENT_CLEAR | 1U << SB_EVENT_TRIP |
                  1U << SB_EVENT_WARNING | 1U << SB_EVENT_STOP_ESCALATED |
                  1U << SB_EVENT_STOP_UNCONFIRMED | 1U << SB_EVENT_MOTOR_SILENT |
                  1U << SB_EVENT_RESTARTED,
              _ ("Faults and warnings"), _ ("None were recorded."));
  if (!put_runs (self, motor, error))
    return FALSE;
  put_notes (self, motor->handle, NULL);
  put (self, "</section>\n");
  return TRUE;
}

static void
put_opening (const Report *self, const char *const *notes)
{
  const SbSession *session = self->session;
  g_autofree char *file = g_filename_display_basename (session->path);
  g_autofree char *shown_file = sb_text_make_printable (file);
  g_autoptr (GDateTime) start =
      session->started_unix_us != 0
          ? g_date_time_new_from_unix_local (session->started_unix_us / G_USEC_PER_SEC)
          : NULL;
  g_autofree char *started = start != NULL ? g_date_time_format (start, "%F %T %Z") : NULL;
  g_autofree char *loss = sb_session_describe_loss (session);

  put (self,
       "<!DOCTYPE html>\n<html><head><meta charset=\"utf-8\">\n"
       "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
       "'unsafe-inline'\">\n"
       "<title>%s</title>\n",
       _ ("Commissioning report"));
  g_string_append_printf (self->html, "<style>%s</style></head><body>\n", style);
  put (self, "<h1>%s</h1>\n<table>\n", _ ("Commissioning report"));
  put_row (self, _ ("Name"), session->name);
  put_row (self, _ ("Session"), shown_file);
  put_row (self, _ ("Bus"), session->bus);
  put_row (self, _ ("Started"), started);
  put_figure (self, _ ("Duration"),
              session->timed ? (double) session->duration_us / G_USEC_PER_SEC : NAN, 1, "s");
  put_figure (self, _ ("Motors"), session->motors->len, 0, "");
  if (session->n_dropped > 0 || session->is_cut_short)
    put_row (self, _ ("Samples lost"), loss);
  put_row (self, _ ("Written by"), "Servobench " SB_VERSION);
  put (self, "</table>\n");
  put_notes (self, 0, notes);
  put_events (self, 0, 1U << SB_EVENT_LINK_LOST | 1U << SB_EVENT_DROPPED, _ ("Bus problems"), NULL);
}

gboolean
sb_report_write (const char *session_path,
                 const char *path,
                 const char *const *notes,
                 gboolean replace,
                 GError **error)
{
  g_autoptr (SbSession) session = sb_session_open (session_path, TRUE, error);
  g_autoptr (SbTimeline) timeline = session != NULL ? sb_timeline_read (session, error) : NULL;
  g_autoptr (GArray) runs =
      timeline != NULL ? sb_saved_runs_read (session, SB_TIMELINE_MAX_ROWS, error) : NULL;
  g_autoptr (GString) html = g_string_new (NULL);
  Report self = { session, timeline, runs, html };
  gboolean is_whole = TRUE;

  if (runs == NULL)
    return FALSE;
  /* It is for people, whichever program writes it. */
  sb_naming_push (SB_NAMING_LABELS);
  put_opening (&self, notes);
  for (guint handle = 1; handle <= session->motors->len && is_whole; handle++)
    is_whole = put_motor (&self, sb_session_get_motor (session, handle), error);
  sb_naming_pop ();
  if (!is_whole)
    return FALSE;
  put (&self,
       "<table "
       "class=\"signature\"><tr><td></td><th></th><td></td></tr><tr><th>%s</th><th></th><th>%s</"
       "th></tr></table>\n</body></html>\n",
       _ ("Signed off by"), _ ("Date"));
  return sb_text_file_write (path, html->str, replace, session_path, error);
}
