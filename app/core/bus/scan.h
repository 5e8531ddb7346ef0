/* Finds the motors on a bus and identifies them, with reads alone. */
#pragma once

#include "app/core/base/text.h"
#include "app/core/bus/bus.h"

typedef struct
{
  SbIdSet ids;
  const SbProtocol *protocol; /* named by the user, or NULL */
  gboolean other_rates;       /* if nothing answers, try each rate and stay at the one that does */
  gboolean share_bus;         /* go ahead even if another controller is talking to the motors */
  gboolean stop;              /* stop each motor as soon as it is identified */

  /* Optional, and called on the bus's thread. `fraction` is that of the present rate. */
  void (*progress) (double fraction, guint bitrate, gpointer data);
  gpointer progress_data;
} SbScanOptions;

typedef enum
{
  SB_OTHER_FOREIGN,
  SB_OTHER_UNIDENTIFIED, /* a scan that names its protocol will take it for a motor */
  SB_OTHER_SHARED_ID,
} SbOtherKind;

/* Something that answers, but that we will not work with. */
typedef struct
{
  guint8 id;
  SbOtherKind kind;
  char reason[320];  /* translated */
  char evidence[96]; /* its reply, in hex */
} SbOther;

typedef struct
{
  GArray *motors;  /* handles, as guint, in the order of their IDs */
  GArray *others;  /* SbOther, in the same order */
  GArray *remarks; /* SbReasons, one for each warning */
  char *advice;    /* when nothing answered: what that means, and what to check */
  guint bitrate;   /* 0 when unknown */
} SbScan;

/* Refuses a protocol that is not spoken on that kind of bus. `named` may be NULL. */
gboolean sb_bus_check_protocol (const SbBus *bus, const SbProtocol *named, GError **error);

/* Polling pauses meanwhile. Known motors on these IDs that are not found become
 * SB_PRESENCE_GONE. Another controller's traffic is SB_ERROR_BUSY, and then nothing was sent. */
SbScan *sb_scan_run (SbBus *bus, const SbScanOptions *options, GError **error);
void sb_scan_free (SbScan *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbScan, sb_scan_free)
