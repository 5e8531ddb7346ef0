#include "app/core/operations/files.h"

#include "app/core/session/reserve.h"

/* Longer than the recorder keeps a batch. */
#define RECORDER_LAG_US 300000

static void
report (double fraction, gpointer operation)
{
  sb_operation_report (operation, fraction, NULL);
}

SbProgress
sb_operation_make_progress (SbOperation *self)
{
  return (SbProgress){ sb_operation_get_cancellable (self), report, self };
}

void
sb_await_recorder (const char *path)
{
  if (sb_reserve_is_held (path))
    g_usleep (RECORDER_LAG_US);
}
