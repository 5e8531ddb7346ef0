#include "widgets/scope-private.h"

#include <math.h>

gboolean
sb_scope_get_cursors (SbScope *self)
{
  g_return_val_if_fail (SB_IS_SCOPE (self), FALSE);

  return self->plot->cursors.shown;
}

void
sb_scope_set_cursors (SbScope *self, gboolean shown)
{
  g_return_if_fail (SB_IS_SCOPE (self));

  if (self->plot->cursors.shown == !!shown)
    return;
  self->plot->cursors.shown = !!shown;
  sb_scope_set_cursor_times (self, sb_time_view_get_time_s (&self->plot->view, 0.25),
                             sb_time_view_get_time_s (&self->plot->view, 0.75));
  g_object_notify (G_OBJECT (self), "cursors");
}

void
sb_scope_get_cursor_times (SbScope *self, double *a_s, double *b_s)
{
  g_return_if_fail (SB_IS_SCOPE (self));

  *a_s = self->plot->cursors.times_s[0];
  *b_s = self->plot->cursors.times_s[1];
}

void
sb_scope_set_cursor_times (SbScope *self, double a_s, double b_s)
{
  g_return_if_fail (SB_IS_SCOPE (self));
  g_return_if_fail (isfinite (a_s) && isfinite (b_s));

  self->plot->cursors.times_s[0] = a_s;
  self->plot->cursors.times_s[1] = b_s;
  sb_scope_invalidate (self);
  g_signal_emit_by_name (self, "cursors-moved");
}

void
sb_scope_place_cursor (SbScope *self, double position)
{
  SbPlotCursors cursors = self->plot->cursors;

  if (isnan (position))
    return;
  cursors.times_s[cursors.active] =
      sb_time_view_get_time_s (&self->plot->view, CLAMP (position, 0, 1));
  sb_scope_set_cursor_times (self, cursors.times_s[0], cursors.times_s[1]);
}

void
sb_scope_carry_cursors (SbScope *self, const SbTimeView *old)
{
  double *times_s = self->plot->cursors.times_s;

  for (guint i = 0; i < SB_N_CURSORS; i++)
    {
      const double position = sb_time_view_get_position (old, times_s[i]);

      times_s[i] = sb_time_view_get_time_s (&self->plot->view, CLAMP (position, 0, 1));
    }
}

static const SbPlotTrace *
get_source (const SbScope *self, guint lane)
{
  return sb_plot_lane_get_measured (sb_plot_get_lane (self->plot, lane));
}

static void
arm (SbScope *self)
{
  SbTrigger *trigger = &self->plot->trigger;

  if (trigger->is_event)
    trigger->state = SB_TRIGGER_ARMED;
  else
    sb_trigger_arm (trigger, get_source (self, trigger->lane)->waveform);
}

static void
announce_trigger (SbScope *self, SbTriggerState old)
{
  if (self->plot->trigger.state == old)
    return;
  sb_scope_invalidate (self);
  g_object_notify (G_OBJECT (self), "trigger-state");
}

void
sb_scope_step_trigger (SbScope *self)
{
  SbTrigger *trigger = &self->plot->trigger;
  const SbTriggerState old = trigger->state;
  SbTimeView view = self->plot->view;

  if (old == SB_TRIGGER_OFF)
    return;
  if (old == SB_TRIGGER_ARMED && !trigger->is_event && !view.paused)
    {
      const SbPlotTrace *source = get_source (self, trigger->lane);

      sb_trigger_watch (trigger, source->waveform, source->factor, source->offset_s);
    }
  sb_trigger_step (trigger, &view);

  /* Handlers hear of the capture once the view is in place, and may resume at once. */
  g_object_freeze_notify (G_OBJECT (self));
  announce_trigger (self, old);
  sb_scope_set_view (self, view);
  g_object_thaw_notify (G_OBJECT (self));
}

void
sb_scope_update_trigger (SbScope *self)
{
  SbTrigger *trigger = &self->plot->trigger;
  const SbTriggerState old = trigger->state;

  if (old != SB_TRIGGER_OFF && !self->plot->view.paused)
    arm (self);
  else if (old == SB_TRIGGER_FIRED)
    trigger->state = SB_TRIGGER_CAPTURED;
  announce_trigger (self, old);
}

static void
set_trigger (SbScope *self, SbTrigger trigger)
{
  const SbTriggerState old = self->plot->trigger.state;

  self->plot->trigger = trigger;
  arm (self);
  sb_scope_set_paused (self, FALSE);
  sb_scope_invalidate (self);
  announce_trigger (self, old);
}

void
sb_scope_set_trigger (SbScope *self, guint lane, double level, SbTriggerEdge edge)
{
  g_return_if_fail (SB_IS_SCOPE (self));
  g_return_if_fail (lane < self->plot->lanes->len && get_source (self, lane) != NULL);
  g_return_if_fail (isfinite (level));
  g_return_if_fail (edge >= SB_TRIGGER_RISING && edge <= SB_TRIGGER_EITHER);
  g_return_if_fail (!self->plot->view.fixed);

  set_trigger (self, (SbTrigger){ .lane = lane, .level = level, .edge = edge });
}

void
sb_scope_set_event_trigger (SbScope *self, const char *label)
{
  g_return_if_fail (SB_IS_SCOPE (self));
  g_return_if_fail (!self->plot->view.fixed);

  g_free (self->plot->awaited_label);
  self->plot->awaited_label = sb_plot_copy_text (label);
  set_trigger (self, (SbTrigger){ .is_event = TRUE });
}

void
sb_scope_fire_trigger (SbScope *self, double time_s, const char *label)
{
  SbTrigger *trigger;

  g_return_if_fail (SB_IS_SCOPE (self));
  g_return_if_fail (isfinite (time_s));

  trigger = &self->plot->trigger;
  if (!trigger->is_event || trigger->state != SB_TRIGGER_ARMED || self->plot->view.paused)
    return;
  g_free (self->plot->fired_label);
  self->plot->fired_label = sb_plot_copy_text (label);
  trigger->crossing_s = time_s;
  trigger->state = SB_TRIGGER_FIRED;
  announce_trigger (self, SB_TRIGGER_ARMED);
}

void
sb_scope_clear_trigger (SbScope *self)
{
  SbTriggerState old;

  g_return_if_fail (SB_IS_SCOPE (self));

  old = self->plot->trigger.state;
  self->plot->trigger.state = SB_TRIGGER_OFF;
  announce_trigger (self, old);
}

SbTriggerState
sb_scope_get_trigger_state (SbScope *self)
{
  g_return_val_if_fail (SB_IS_SCOPE (self), SB_TRIGGER_OFF);

  return self->plot->trigger.state;
}
