#include "widgets/time-view.h"

#define REVEAL_MARGIN 0.05

void
sb_time_view_set_now (SbTimeView *self, double now_s)
{
  self->now_s = now_s;
  if (!self->paused)
    self->end_s = now_s;
}

void
sb_time_view_set_paused (SbTimeView *self, gboolean paused)
{
  self->paused = paused || self->fixed;
  sb_time_view_set_now (self, self->now_s);
}

void
sb_time_view_fix (SbTimeView *self, double from_s, double to_s)
{
  self->fixed = TRUE;
  self->paused = TRUE;
  self->span_s = CLAMP (to_s - from_s, SB_TIME_VIEW_MIN_SPAN_S, SB_TIME_VIEW_MAX_SPAN_S);
  self->end_s = to_s;
  self->fixed_from_s = from_s;
  self->fixed_to_s = to_s;
}

double
sb_time_view_get_position (const SbTimeView *self, double time_s)
{
  return 1 - (self->end_s - time_s) / self->span_s;
}

double
sb_time_view_get_time_s (const SbTimeView *self, double position)
{
  return self->end_s - (1 - position) * self->span_s;
}

gboolean
sb_time_view_contains (const SbTimeView *self, double time_s)
{
  return time_s >= self->end_s - self->span_s && time_s <= self->end_s;
}

void
sb_time_view_reveal (SbTimeView *self, double time_s)
{
  if (!sb_time_view_contains (self, time_s))
    self->end_s =
        time_s + (time_s > self->end_s ? REVEAL_MARGIN : 1 - REVEAL_MARGIN) * self->span_s;
}

static void
move_end (SbTimeView *self, double end_s, SbExtremes data_s, double earliest_s)
{
  /* A view that was paused after the last sample may stay there: a jump would be puzzling. */
  const double latest_s = MAX (data_s.high, self->end_s);

  if (data_s.low <= data_s.high)
    self->end_s = CLAMP (end_s, earliest_s, latest_s);
}

void
sb_time_view_set_span (SbTimeView *self, double span_s, double anchor, SbExtremes data_s)
{
  const double anchor_s = sb_time_view_get_time_s (self, anchor);

  self->span_s = CLAMP (span_s, SB_TIME_VIEW_MIN_SPAN_S, SB_TIME_VIEW_MAX_SPAN_S);
  if (self->paused)
    move_end (self, anchor_s + (1 - anchor) * self->span_s, data_s,
              MIN (data_s.low + self->span_s, data_s.high));
}

void
sb_time_view_pan (SbTimeView *self, double shift_s, SbExtremes data_s)
{
  const double earliest_s = MIN (data_s.low + self->span_s, data_s.high);

  self->paused = TRUE;
  move_end (self, self->end_s + shift_s, data_s, MIN (earliest_s, self->end_s));
}
