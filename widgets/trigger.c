#include "widgets/trigger.h"
#include <math.h>

G_DEFINE_ENUM_TYPE (SbTriggerState,
                    sb_trigger_state,
                    G_DEFINE_ENUM_VALUE (SB_TRIGGER_OFF, "off"),
                    G_DEFINE_ENUM_VALUE (SB_TRIGGER_ARMED, "armed"),
                    G_DEFINE_ENUM_VALUE (SB_TRIGGER_FIRED, "fired"),
                    G_DEFINE_ENUM_VALUE (SB_TRIGGER_CAPTURED, "captured"))

void
sb_trigger_arm (SbTrigger *self, const SbWaveform *waveform)
{
  self->state = SB_TRIGGER_ARMED;
  self->next = sb_waveform_get_end (waveform);
  if (!sb_waveform_get_last (waveform, &self->seen_s, NULL))
    self->seen_s = -INFINITY;
}

/* A gap compares as false, so a jump across one is no crossing. */
static gboolean
crosses (const SbTrigger *self, double before, double after)
{
  return ((self->edge & SB_TRIGGER_RISING) && before < self->level && after >= self->level) ||
         ((self->edge & SB_TRIGGER_FALLING) && before > self->level && after <= self->level);
}

void
sb_trigger_watch (SbTrigger *self, const SbWaveform *waveform, double factor, double offset_s)
{
  const guint64 end = sb_waveform_get_end (waveform);

  for (guint64 i = MAX (self->next, sb_waveform_get_begin (waveform) + 1); i < end; i++)
    {
      const SbWaveformEntry a = sb_waveform_get_entry (waveform, i - 1);
      const SbWaveformEntry b = sb_waveform_get_entry (waveform, i);
      const double before = a.value * factor;
      const double after = b.value * factor;

      if (b.time_s >= self->seen_s && crosses (self, before, after))
        {
          self->crossing_s = offset_s + a.time_s +
                             (b.time_s - a.time_s) * (self->level - before) / (after - before);
          self->state = SB_TRIGGER_FIRED;
          break;
        }
    }
  self->next = end;
  sb_waveform_get_last (waveform, &self->seen_s, NULL);
}

void
sb_trigger_step (SbTrigger *self, SbTimeView *view)
{
  const double end_s = self->crossing_s + (1 - SB_TRIGGER_POSITION) * view->span_s;

  if (self->state == SB_TRIGGER_FIRED && !view->paused && view->now_s >= end_s)
    {
      self->state = SB_TRIGGER_CAPTURED;
      view->paused = TRUE;
      view->end_s = end_s;
    }
}
