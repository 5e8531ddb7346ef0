/* Waits as sb_bus_await_stop() does, and fails unless every stop is confirmed. */
#pragma once

#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_AWAIT_STOP_OPERATION (sb_await_stop_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbAwaitStopOperation,
                      sb_await_stop_operation,
                      SB,
                      AWAIT_STOP_OPERATION,
                      SbOperation)

SbOperation *sb_await_stop_operation_new (void);

G_END_DECLS
