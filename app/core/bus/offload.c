#include "app/core/bus/offload.h"

#include "app/core/inventory/profile-edit.h"

/* A real queue wakes the clock when it is done, but a simulated one has to be looked at. */
#define LOOK_PERIOD_US 5000
#define NOTABLE_WAIT_US 100000

void
sb_offload_open (SbOffload *self, SbClock *clock, gboolean is_stored)
{
  self->work = sb_work_queue_new (clock);
  self->writes = sb_work_queue_new (clock);
  self->cache = sb_write_cache_new (is_stored ? self->writes : NULL);
}

void
sb_offload_close (SbOffload *self)
{
  g_clear_pointer (&self->work, sb_work_queue_free);
  g_clear_pointer (&self->cache, sb_write_cache_free);
  g_clear_pointer (&self->writes, sb_work_queue_free);
}

static void
await_queue (SbBus *self, SbWorkQueue *queue, const char *what)
{
  gint64 start_us = sb_bus_now_us (self);

  while (!sb_work_queue_is_idle (queue))
    sb_bus_turn (self, sb_bus_now_us (self) + LOOK_PERIOD_US);
  if (sb_bus_now_us (self) - start_us > NOTABLE_WAIT_US)
    g_debug ("Waited %.0f ms for %s", (double) (sb_bus_now_us (self) - start_us) / 1000, what);
}

void
sb_bus_begin_offload (SbBus *self, SbWorkFunc func, gpointer data)
{
  sb_work_queue_post (sb_bus_get_offload (self)->work, func, data);
}

gboolean
sb_bus_is_offloading (const SbBus *self)
{
  return !sb_work_queue_is_idle (sb_bus_get_offload (self)->work);
}

void
sb_bus_await_offload (SbBus *self)
{
  await_queue (self, sb_bus_get_offload (self)->work, "offloaded work");
}

void
sb_bus_offload (SbBus *self, SbWorkFunc func, gpointer data)
{
  sb_bus_begin_offload (self, func, data);
  sb_bus_await_offload (self);
}

void
sb_bus_flush (SbBus *self)
{
  /* That work may save something. */
  sb_bus_await_offload (self);
  await_queue (self, sb_bus_get_offload (self)->writes, "the disk");
}

gboolean
sb_bus_save_file (SbBus *self, GKeyFile *file, const char *path, GError **error)
{
  SbWriteCache *cache = sb_bus_get_offload (self)->cache;
  gboolean was_stored = sb_write_cache_check (cache, path, NULL);

  sb_write_cache_save (cache, file, path);
  sb_bus_flush (self);
  if (sb_write_cache_check (cache, path, error))
    return TRUE;
  if (was_stored)
    sb_write_cache_discard (cache, path);
  return FALSE;
}

typedef struct
{
  SbMotor before;
  SbMotor after;
  GError **error;
  gboolean is_saved;
} ProfileSave;

static void
save_profile (gpointer data)
{
  ProfileSave *save = data;

  save->is_saved = sb_motor_save_profile (&save->before, &save->after, save->error);
}

gboolean
sb_bus_save_profile (SbBus *self, const SbMotor *before, const SbMotor *after, GError **error)
{
  ProfileSave save = { *before, *after, error };

  /* It needs the lock on the units, which our own writes may hold. */
  sb_bus_flush (self);
  sb_bus_offload (self, save_profile, &save);
  return save.is_saved;
}
