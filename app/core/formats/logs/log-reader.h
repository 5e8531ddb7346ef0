/* Streams the frames of a log in any of the known formats, which it tells by their content. */

#pragma once

#include "app/core/base/output.h"
#include "app/core/formats/logs/log-format.h"

/* A file that shows no frame within this many characters is refused. */
#define SB_LOG_MAX_PREAMBLE_BYTES (4 * 1024 * 1024)

typedef struct SbLogReader SbLogReader;

typedef struct
{
  const SbLogFormat *format;
  gboolean timed;
  gint64 unix_us; /* of the first frame; 0 when the log does not tell */
  guint64 n_lines[SB_N_LINE_KINDS];
  guint64 n_stray_bytes;
} SbLogFacts;

/* Reads the first frames. A file of no known format is SB_ERROR_REFUSED. */
SbLogReader *sb_log_reader_open (const char *path, const SbProgress *progress, GError **error);
void sb_log_reader_free (SbLogReader *self);

/* The next few thousand frames, as SbFrame, which are the caller's until the next call; none at
 * the end. Their times start at 0 and never fall. */
GArray *sb_log_reader_read (SbLogReader *self, GError **error);
/* The counts are of what has been read so far. */
SbLogFacts sb_log_reader_get_facts (const SbLogReader *self);

/* NULL while the log has only one. */
const char *sb_log_reader_get_interface (const SbLogReader *self, guint interface);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbLogReader, sb_log_reader_free)
