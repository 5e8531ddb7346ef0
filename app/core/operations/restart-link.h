/* See sb_bus_restart_link(). */
#pragma once

#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_RESTART_LINK_OPERATION (sb_restart_link_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbRestartLinkOperation,
                      sb_restart_link_operation,
                      SB,
                      RESTART_LINK_OPERATION,
                      SbOperation)

SbOperation *sb_restart_link_operation_new (void);

G_END_DECLS
