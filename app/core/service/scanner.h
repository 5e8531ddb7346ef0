/* Runs a connection's scans, one at a time, and keeps what they found besides motors.
 *
 * Properties:
 *   running
 *   fraction  of the scan under way, at the rate that is being tried */
#pragma once

#include "app/core/bus/scan.h"
#include "app/core/service/live-source.h"

G_BEGIN_DECLS

#define SB_TYPE_SCANNER (sb_scanner_get_type ())
G_DECLARE_FINAL_TYPE (SbScanner, sb_scanner, SB, SCANNER, GObject)

/* For the source that owns it. */
SbScanner *sb_scanner_new (SbLiveSource *source);

/* These two do nothing while a scan runs. */
void sb_scanner_scan (SbScanner *self, const SbScanOptions *options);
/* The last scan again, in spite of another controller. */
void sb_scanner_scan_anyway (SbScanner *self);
void sb_scanner_cancel (SbScanner *self);

gboolean sb_scanner_is_running (SbScanner *self);
double sb_scanner_get_fraction (SbScanner *self);
/* The rate that is being tried; 0 when unknown. */
guint sb_scanner_get_bitrate (SbScanner *self);

/* SbOther, in the order of their IDs. */
const GArray *sb_scanner_get_others (SbScanner *self);
/* Of the last scan. At most one of the two is not NULL, and neither while a scan runs. */
const SbScan *sb_scanner_get_scan (SbScanner *self);
const GError *sb_scanner_get_error (SbScanner *self);

G_END_DECLS
