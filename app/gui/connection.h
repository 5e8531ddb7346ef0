#pragma once

#include "app/core/bus/worker.h"
#include "app/gui/motor-item.h"

#include <gio/gio.h>

G_BEGIN_DECLS

/* An open bus, as the window sees it from the main loop.
 *
 * Signals:
 *   event (const SbEvent *)  as a pointer that lasts for the emission
 *   closed ()                the worker is gone, and no job of it will be done */
#define SB_TYPE_CONNECTION (sb_connection_get_type ())
G_DECLARE_FINAL_TYPE (SbConnection, sb_connection, SB, CONNECTION, GObject)

/* NULL once it is closed. */
SbWorker *sb_connection_get_worker (SbConnection *self);
/* SbMotorItem, in the order of their IDs; without those that are gone. */
GListModel *sb_connection_get_motors (SbConnection *self);

G_END_DECLS
