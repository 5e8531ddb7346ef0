/* What happens on a bus, stamped with its time and passed to its observers. */
#include "app/core/bus/parts.h"

void
sb_bus_add_observer (SbBus *self, const SbObserver *observer, gpointer data)
{
  sb_observers_add (sb_bus_get_observers (self), observer, data);
}

void
sb_bus_remove_observer (SbBus *self, gconstpointer data)
{
  sb_observers_remove (sb_bus_get_observers (self), data);
}

void
sb_bus_report_run (SbBus *self, SbRun *run, GArray *points)
{
  sb_observers_emit_run (sb_bus_get_observers (self), run, points);
}

void
sb_bus_set_run_counter (SbBus *self, atomic_uint *last_number)
{
  sb_observers_set_run_counter (sb_bus_get_observers (self), last_number);
}

void
sb_bus_report_parameter (SbBus *self, SbParameterRead *read)
{
  read->time_us = sb_bus_now_us (self);
  sb_observers_emit_parameter (sb_bus_get_observers (self), read);
}

void
sb_bus_report (SbBus *self, SbEvent *event)
{
  const char *reason = sb_reasons_get_name (&event->reasons);

  event->time_us = sb_bus_now_us (self);
  g_debug ("Event %s (%s), motor %u", sb_event_kind_get_name (event->kind),
           reason != NULL ? reason : "",
           event->motor > 0 ? sb_bus_get_motor (self, event->motor)->id : 0);
  if (event->kind == SB_EVENT_WRITE && event->parameter != NULL)
    g_debug ("%s in %s, from %g to %g: %s", event->parameter, event->store, event->old_value,
             event->new_value, event->result);
  sb_observers_emit_event (sb_bus_get_observers (self), event);
}

void
sb_bus_log (SbBus *self, SbEventKind kind, guint handle, const SbReasons *reasons)
{
  SbEvent event =
      sb_event_make (kind, handle > 0 ? sb_bus_get_motor (self, handle) : NULL, reasons);

  sb_bus_report (self, &event);
}

void
sb_bus_log_error (SbBus *self, SbEventKind kind, const GError *error)
{
  SbReasons reasons = sb_error_get_reasons (error);

  sb_bus_log (self, kind, 0, &reasons);
}
