#include "app/core/safety/failsafe.h"

#include "app/core/bus/parts.h"
#include "app/core/safety/guard.h"
#include "app/core/safety/suspend.h"

/* A little before the guard would act, so that no command can follow its stop. */
#define FROZEN_US ((SB_GUARD_PATIENCE_MS - 50) * 1000)

struct SbFailsafe
{
  SbBus *bus;
  SbGuard guard;
  gboolean lacks_guard;        /* it ended with the link */
  SbSuspendLock *suspend_lock; /* while a motor is armed or driven */
};

SbFailsafe *
sb_failsafe_new (SbBus *bus)
{
  SbFailsafe *self = g_new0 (SbFailsafe, 1);

  self->bus = bus;
  return self;
}

void
sb_failsafe_free (SbFailsafe *self)
{
  sb_guard_end (&self->guard);
  g_clear_pointer (&self->suspend_lock, sb_suspend_lock_free);
  g_free (self);
}

void
sb_failsafe_hold_off_suspend (SbFailsafe *self)
{
  g_autoptr (GError) error = NULL;

  /* Motors that live in this process sleep with it. */
  if (self->suspend_lock != NULL || sb_bus_get_wire (self->bus)->bench != NULL)
    return;
  self->suspend_lock = sb_suspend_lock_new (&error);
  if (error != NULL)
    sb_bus_log_error (self->bus, SB_EVENT_WARNING, error);
}

gboolean
sb_failsafe_start_guard (SbFailsafe *self, GError **error)
{
  return sb_guard_start (&self->guard, sb_bus_get_wire (self->bus), error);
}

void
sb_failsafe_end_guard (SbFailsafe *self)
{
  sb_guard_end (&self->guard);
}

gboolean
sb_failsafe_notify_guard (SbFailsafe *self, gint64 now_us)
{
  sb_guard_clear_orders (&self->guard);
  for (guint handle = 1; handle <= sb_bus_count_motors (self->bus); handle++)
    if (sb_bus_get_motor (self->bus, handle)->device.driven)
      sb_guard_add_order (&self->guard, sb_bus_get_wire (self->bus),
                          sb_bus_get_motor (self->bus, handle));
  if (sb_guard_notify (&self->guard, now_us))
    return TRUE;
  g_debug ("Guard %d is gone", self->guard.pid);
  sb_guard_end (&self->guard);
  return FALSE;
}

gboolean
sb_failsafe_tick (SbFailsafe *self, gint64 now_us)
{
  guint n_driven = 0;

  for (guint handle = 1; handle <= sb_bus_count_motors (self->bus); handle++)
    n_driven += sb_bus_get_motor (self->bus, handle)->device.driven;

  if (n_driven == 0 && sb_node_list_find_armed (sb_bus_get_nodes (self->bus)) == 0)
    g_clear_pointer (&self->suspend_lock, sb_suspend_lock_free);

  /* Its copy of a dead port would keep the adapter from getting its old name back. */
  if (!sb_bus_is_linked (self->bus))
    {
      self->lacks_guard |= self->guard.pid != 0;
      sb_guard_end (&self->guard);
    }
  /* The first stop does not wait for it. */
  else if (self->lacks_guard && sb_bus_get_transactions (self->bus)->in_flight.length > 0)
    {
      self->lacks_guard = FALSE;
      if (n_driven > 0)
        sb_guard_start (&self->guard, sb_bus_get_wire (self->bus), NULL);
    }

  if (self->guard.pid != 0 &&
      (n_driven != self->guard.orders.n_stops ||
       (n_driven > 0 && now_us >= self->guard.notified_us + SB_GUARD_BEAT_MS * 1000)))
    return sb_failsafe_notify_guard (self, now_us);
  return TRUE;
}

gint64
sb_failsafe_get_due_us (const SbFailsafe *self)
{
  return self->guard.orders.n_stops > 0 ? self->guard.notified_us + SB_GUARD_BEAT_MS * 1000
                                        : SB_FOREVER;
}

gboolean
sb_failsafe_was_frozen (const SbFailsafe *self)
{
  return self->guard.orders.n_stops > 0 &&
         sb_bus_now_us (self->bus) - self->guard.notified_us > FROZEN_US;
}
