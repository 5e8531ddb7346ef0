/* What a session file holds, in brief. The file is only read. */
#pragma once

#include <glib.h>

/* Text is printable UTF-8, and NULL when the session has none. */
typedef struct
{
  guint id;
  char *protocol;
  char *name;
  char *model;
  gboolean simulated;
  gint64 n_samples;
} SbSummaryMotor;

typedef struct
{
  char *bus;
  gint64 started_unix_us;
  double duration_s;
  gint64 n_samples;
  gint64 n_frames;
  gint64 n_events;
  gint64 n_dropped;
  GArray *motors; /* SbSummaryMotor, by ID */
} SbSummary;

SbSummary *sb_summary_read (const char *path, GError **error);
void sb_summary_free (SbSummary *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbSummary, sb_summary_free)
