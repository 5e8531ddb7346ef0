#include "app/gui/scope/moments.h"

#include "app/core/service/event-log.h"
#include "app/core/service/replay.h"
#include "app/gui/common/event-words.h"

#include <math.h>

/* Of a log without times, in which a second stands for one sample. */
#define CLOSE_SPAN_SAMPLES 500

static char *
format_time (double time_s, int decimals, gboolean in_full, gpointer time_base)
{
  g_autofree char *time = sb_time_base_format (time_base, time_s, decimals);
  g_autofree char *time_of_day =
      in_full ? sb_time_base_format_time_of_day (time_base, time_s, 0) : NULL;

  return g_strjoin (" · ", time, time_of_day, NULL);
}

static void
forget_moment_on_resuming (SbScope *scope, GParamSpec *pspec, SbSource *source)
{
  if (sb_scope_get_paused (scope) || sb_source_is_closed (source))
    return;
  sb_scope_set_anchor (scope, NAN, NULL);
  sb_event_log_choose (sb_event_log_get (source), SB_NO_EVENT);
}

void
sb_scope_use_times_of (SbScope *scope, SbSource *source)
{
  sb_scope_set_anchor (scope, NAN, NULL);
  if (!SB_IS_REPLAY (source))
    g_signal_connect_object (scope, "notify::paused", G_CALLBACK (forget_moment_on_resuming),
                             source, G_CONNECT_DEFAULT);
  sb_scope_set_time_format (scope, format_time,
                            g_memdup2 (sb_source_get_time_base (source), sizeof (SbTimeBase)),
                            g_free);
}

static char *
name_moment (SbSource *source, double time_s)
{
  SbEventLog *log = sb_event_log_get (source);
  const guint chosen = sb_event_log_get_chosen (log);
  char *label;

  if (chosen == SB_NO_EVENT || sb_event_log_get_time_s (log, chosen) != time_s)
    return sb_source_format_time (source, time_s);
  label = sb_record_make_label (sb_event_log_get_record (log, chosen), source);
  return label != NULL ? label : sb_text_make_printable (sb_event_log_describe (log, chosen));
}

void
sb_scope_show_moment (SbScope *scope, SbSource *source, double time_s)
{
  g_autofree char *label = name_moment (source, time_s);

  if (SB_IS_REPLAY (source))
    {
      SbReplay *replay = SB_REPLAY (source);
      const double close_span_s =
          sb_source_is_timed (source) ? SB_TIME_VIEW_DEFAULT_SPAN_S : CLOSE_SPAN_SAMPLES;
      const double span_s = sb_scope_get_span_s (scope);

      sb_replay_set_playing (replay, FALSE);
      sb_replay_seek (replay, time_s);
      /* With all of a long recording in view, nothing of one event can be seen. */
      if (span_s >= sb_replay_get_end_s (replay) && span_s > close_span_s)
        sb_scope_set_span_s (scope, close_span_s);
    }
  sb_scope_center_on (scope, time_s);
  sb_scope_set_anchor (scope, time_s, label);
}
