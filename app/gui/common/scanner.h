#pragma once

#include "app/core/bus/scan.h"
#include "app/core/service/worker.h"

#include <glib-object.h>

G_BEGIN_DECLS

/* Runs a connection's scans, and keeps what they found besides motors.
 *
 * Signals:
 *   changed ()     a scan has begun or ended
 *   progressed ()  the scan under way has moved on */
#define SB_TYPE_SCANNER (sb_scanner_get_type ())
G_DECLARE_FINAL_TYPE (SbScanner, sb_scanner, SB, SCANNER, GObject)

typedef enum
{
  SB_SCAN_USUAL = 0,
  SB_SCAN_OTHER_RATES = 1 << 0,
  SB_SCAN_ANYWAY = 1 << 1, /* the last scan again, in spite of another controller */
} SbScanFlags;

/* `scheduler` must live for as long as scans are started or cancelled. */
SbScanner *sb_scanner_new (SbScheduler *scheduler);

/* These two do nothing while a scan runs. */
void sb_scanner_scan (SbScanner *self, SbScanFlags flags);
void sb_scanner_scan_as (SbScanner *self, guint8 id, const SbProtocol *protocol);
void sb_scanner_cancel (SbScanner *self);

gboolean sb_scanner_is_running (SbScanner *self);
/* The fraction done at the rate being tried; that rate is 0 when unknown. */
double sb_scanner_get_progress (SbScanner *self, guint *bitrate);
/* When polling last resumed after a scan, in the bus's time. */
gint64 sb_scanner_get_resumed_us (SbScanner *self);

/* SbOther, in the order of their IDs. */
GArray *sb_scanner_get_others (SbScanner *self);
/* Of the last scan. At most one of the two is not NULL, and neither while a scan runs. */
const SbScan *sb_scanner_get_scan (SbScanner *self);
const GError *sb_scanner_get_error (SbScanner *self);

G_END_DECLS
