/* Finds the motors on a bus. Its fraction is that of the rate that is being tried. */
#pragma once

#include "app/core/bus/scan.h"
#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_SCAN_OPERATION (sb_scan_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbScanOperation, sb_scan_operation, SB, SCAN_OPERATION, SbOperation)

/* It has no use for the options' `progress`. */
SbOperation *sb_scan_operation_new (const SbScanOptions *options);

/* The rate that is being tried; 0 when unknown. */
guint sb_scan_operation_get_bitrate (SbScanOperation *self);
/* The bus's, as the scan has left it. */
const SbAddress *sb_scan_operation_get_address (SbScanOperation *self);
/* NULL after a failure. */
const SbScan *sb_scan_operation_get_result (SbScanOperation *self);

G_END_DECLS
