/* A bus that we talk on. It sends nothing until the first scan.
 *
 * Properties:
 *   scanning  its scanner is running
 *
 * Signals:
 *   outcomes-changed ()  a wizard's verdict may have changed, or a report was saved */
#pragma once

#include "app/core/inventory/registry.h"
#include "app/core/service/live-source.h"
#include "app/core/service/scanner.h"
#include "app/core/session/outcomes.h"

G_BEGIN_DECLS

#define SB_TYPE_CONNECTION (sb_connection_get_type ())
G_DECLARE_FINAL_TYPE (SbConnection, sb_connection, SB, CONNECTION, SbLiveSource)

typedef struct
{
  double rate_hz;        /* for each motor, or SB_RATE_MAX; at 0, as at first, nothing is polled */
  gboolean reads_phases; /* which costs one more request for each sample */
} SbPolling;

typedef struct
{
  SbLiveOptions live;
  gint64 gap_us;
  guint claimed_id; /* of the motor that `claim` is about; 0 for none */
  SbClaim claim;
} SbConnectionOptions;

/* For the workbench, which starts it. */
SbConnection *sb_connection_open (const SbConnectionOptions *options, GError **error);

/* See sb_live_source_run_async(). */
void sb_connection_run_async (SbConnection *self,
                              gpointer operation,
                              GAsyncReadyCallback callback,
                              gpointer data);
/* See sb_scheduler_halt(). */
void sb_connection_halt (SbConnection *self, void (*halt) (SbBus *bus, guint handle), guint handle);
void sb_connection_set_polling (SbConnection *self, const SbPolling *polling);
/* For motors that miss a request which follows their last reply too closely. */
void sb_connection_set_gap (SbConnection *self, gint64 gap_us);

SbScanner *sb_connection_get_scanner (SbConnection *self);
/* Whether the link is up, and neither a scan nor anything else keeps the bus busy. */
gboolean sb_connection_is_free (SbConnection *self);
gboolean sb_connection_can_scan (SbConnection *self);
/* Whether the scans have found nothing, be it a motor or not. */
gboolean sb_connection_is_empty (SbConnection *self);

/* The motor whose check of ROM waits for a power cycle; NULL, or a handle of 0, for none. The bus
 * is busy meanwhile. */
SbMotorItem *sb_connection_get_awaited (SbConnection *self);
void sb_connection_set_awaited (SbConnection *self, guint handle);
/* Of that motor's unit, in this connection. Only a verdict's record has text. */
const SbWizardOutcomes *sb_connection_get_outcomes (SbConnection *self, const SbMotor *motor);
/* When its session's report was last saved, in seconds of the session; NAN for never. */
double sb_connection_get_reported_s (SbConnection *self);
void sb_connection_set_reported_s (SbConnection *self, double time_s);

G_END_DECLS
