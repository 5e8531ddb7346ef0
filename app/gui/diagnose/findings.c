#include "app/gui/diagnose/findings.h"

#include "app/core/service/event-log.h"
#include "proto/fault.h"

#include <glib/gi18n.h>
#include <math.h>

static void
add_absence (SbHealthCard *card, const SbMotor *motor)
{
  if (motor->presence == SB_PRESENCE_SHARED)
    sb_health_card_add_finding (card, SB_TONE_FAILURE, _ ("Two motors share this ID"),
                                _ ("Disconnect one, and give the other a new ID."));
  else if (motor->presence == SB_PRESENCE_FOREIGN)
    sb_health_card_add_finding (card, SB_TONE_FAILURE, _ ("Another device has this ID"),
                                _ ("Scan again."));
  else if (motor->device.expects != SB_EXPECT_NOTHING)
    sb_health_card_add_finding (card, SB_TONE_NEUTRAL, _ ("Restarting…"), NULL);
  else
    sb_health_card_add_finding (card, SB_TONE_FAILURE, _ ("Not answering"),
                                _ ("Check its power and wiring."));
}

void
sb_findings_add_motor (SbHealthCard *card, const SbMotor *motor, const SbSample *sample)
{
  if (motor->presence != SB_PRESENCE_ANSWERING)
    add_absence (card, motor);
  for (guint fault = 1; fault <= motor->faults; fault <<= 1)
    if (motor->faults & fault)
      {
        g_autofree char *label = sb_faults_to_text (fault);

        sb_health_card_add_finding (card, SB_TONE_FAILURE, label, sb_fault_get_advice (fault));
      }
  if (motor->faults != 0 || motor->presence != SB_PRESENCE_ANSWERING)
    return;
  if (!sb_motor_reports_faults (motor))
    sb_health_card_add_finding (card, SB_TONE_NEUTRAL, _ ("Faults unknown"),
                                _ ("This firmware cannot report faults."));
  /* The supply comes in the same reply. */
  else if (isnan (sample->values[SB_CHANNEL_VOLTAGE]))
    sb_health_card_add_finding (card, SB_TONE_NEUTRAL, _ ("Faults unknown"),
                                _ ("There is no recent status from this motor."));
  else
    sb_health_card_add_finding (card, SB_TONE_SUCCESS, _ ("No faults"), NULL);
}

static void
add_event (SbHealthCard *card, SbSource *source, const char *title, guint index)
{
  SbEventLog *log = sb_event_log_get (source);
  g_autofree char *time = sb_source_format_time (source, sb_event_log_get_time_s (log, index));
  g_autofree char *detail = g_strdup_printf ("%s · %s", time, sb_event_log_describe (log, index));

  sb_health_card_add_finding (card, SB_TONE_FAILURE, title, detail);
}

void
sb_findings_add_recording (SbHealthCard *card, SbReplay *replay)
{
  SbEventLog *log = sb_event_log_get (SB_SOURCE (replay));
  const guint n_passed = sb_event_log_count_passed (log);
  guint link_loss = SB_NO_EVENT;
  guint last_problem = SB_NO_EVENT;
  guint n_problems = 0;
  g_autofree char *problems = NULL;

  for (guint i = 0; i < n_passed; i++)
    {
      const SbRecord *record = sb_event_log_get_record (log, i);

      if (record->kind == SB_EVENT_LINK_LOST || record->kind == SB_EVENT_LINK_BACK)
        link_loss = record->kind == SB_EVENT_LINK_LOST ? i : SB_NO_EVENT;
      if (sb_record_is_bad_news (record))
        {
          last_problem = i;
          n_problems++;
        }
    }
  problems = g_strdup_printf (ngettext ("%u problem up to the playhead",
                                        "Last of %u problems up to the playhead", n_problems),
                              n_problems);
  if (link_loss != SB_NO_EVENT && link_loss != last_problem)
    add_event (card, SB_SOURCE (replay), _ ("Link lost"), link_loss);
  if (n_problems > 0)
    add_event (card, SB_SOURCE (replay), problems, last_problem);
  else
    sb_health_card_add_finding (card, SB_TONE_SUCCESS, _ ("No problem recorded up to the playhead"),
                                NULL);
  if (sb_replay_get_session (replay)->is_cut_short)
    sb_health_card_add_finding (card, SB_TONE_NEUTRAL, _ ("The recording was cut short"),
                                _ ("Its last moments may be missing."));
}

static void
add_count (SbHealthCard *card, const char *label, gint64 count)
{
  g_autofree char *text = g_strdup_printf ("%" G_GINT64_FORMAT, count);

  sb_health_card_add_figure (card, label, text);
}

void
sb_findings_add_recording_figures (SbHealthCard *card, SbReplay *replay)
{
  const SbSession *session = sb_replay_get_session (replay);
  g_autofree char *start = sb_time_base_describe (sb_source_get_time_base (SB_SOURCE (replay)), 0);
  g_autofree char *length = sb_format_time (sb_replay_get_end_s (replay), SB_TIME_DECIMALS);
  g_autofree char *loss = sb_session_describe_loss (session);

  if (session->bus != NULL)
    sb_health_card_add_figure (card, _ ("Bus"), session->bus);
  sb_health_card_add_figure (card, _ ("Started"), start);
  if (session->timed)
    sb_health_card_add_figure (card, _ ("Length"), length);
  add_count (card, _ ("Frames"), session->n_frames);
  add_count (card, _ ("Samples"), session->n_samples);
  sb_health_card_add_figure (card, _ ("Samples lost"), loss);
}
