/* Scoped locking. POSIX mutexes, because ThreadSanitizer cannot see into GLib's. */
#pragma once

#include <glib.h>
#include <pthread.h>

static inline pthread_mutex_t *
sb_lock_take (pthread_mutex_t *mutex)
{
  pthread_mutex_lock (mutex);
  return mutex;
}

static inline void
sb_lock_release (pthread_mutex_t *const *mutex)
{
  pthread_mutex_unlock (*mutex);
}

/* Holds `mutex` until the end of the enclosing block. */
#define SB_LOCK(mutex)                                                                             \
  G_GNUC_UNUSED __attribute__ ((cleanup (sb_lock_release))) pthread_mutex_t *const sb_held =       \
      sb_lock_take (mutex)
