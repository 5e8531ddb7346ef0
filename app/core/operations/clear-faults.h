/* See sb_clear_faults(). */
#pragma once

#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_CLEAR_FAULTS_OPERATION (sb_clear_faults_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbClearFaultsOperation,
                      sb_clear_faults_operation,
                      SB,
                      CLEAR_FAULTS_OPERATION,
                      SbOperation)

SbOperation *sb_clear_faults_operation_new (guint handle);

G_END_DECLS
