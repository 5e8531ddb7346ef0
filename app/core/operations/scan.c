#include "app/core/operations/scan.h"

#include "app/core/operations/define.h"

struct _SbScanOperation
{
  SbOperation parent_instance;

  SbScanOptions options;
  SbScan *scan;
  SbAddress address;
  guint posted_bitrate;
  guint bitrate; /* always the owner's */
};

static void
apply_bitrate (SbOperation *operation, gconstpointer bitrate)
{
  SB_SCAN_OPERATION (operation)->bitrate = *(const guint *) bitrate;
}

static void
on_progress (double fraction, guint bitrate, gpointer data)
{
  SbScanOperation *self = data;

  if (bitrate != self->posted_bitrate)
    sb_operation_post (data, apply_bitrate, &bitrate, sizeof bitrate);
  self->posted_bitrate = bitrate;
  sb_operation_report (data, fraction, NULL);
}

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbScanOperation *self = SB_SCAN_OPERATION (operation);

  self->scan = sb_scan_run (bus, &self->options, error);
  self->address = *sb_bus_get_address (bus);
  return self->scan != NULL;
}

static void
clear (SbScanOperation *self)
{
  g_clear_pointer (&self->scan, sb_scan_free);
}

SB_DEFINE_OPERATION (SbScanOperation, sb_scan_operation, NULL, run, clear)

SbOperation *
sb_scan_operation_new (const SbScanOptions *options)
{
  SbScanOperation *self = sb_operation_new (SB_TYPE_SCAN_OPERATION, 0, 0);

  self->options = *options;
  self->options.progress = on_progress;
  self->options.progress_data = self;
  return SB_OPERATION (self);
}

guint
sb_scan_operation_get_bitrate (SbScanOperation *self)
{
  return self->bitrate;
}

const SbAddress *
sb_scan_operation_get_address (SbScanOperation *self)
{
  return &self->address;
}

const SbScan *
sb_scan_operation_get_result (SbScanOperation *self)
{
  return self->scan;
}
