/* What the readers of the log formats have in common. */

#pragma once

#include "app/core/formats/logs/line-reader.h"
#include "proto/frame.h"

#define SB_LOG_MAX_INTERFACES 64
#define SB_LOG_MAX_WORDS 32
#define SB_LOG_NO_TIME (-1)
#define SB_LOG_MAX_TIME_US (G_GINT64_CONSTANT (1) << 52)

/* Those after the first are reasons to skip a line. */
typedef enum
{
  SB_LINE_FRAME,
  SB_LINE_HEADER, /* or a comment, or an event that is no frame */
  SB_LINE_ERROR_FRAME,
  SB_LINE_REMOTE_FRAME,
  SB_LINE_FD_FRAME,
  SB_LINE_DAMAGED, /* it begins as a frame, but is cut short or has impossible values */
  SB_LINE_UNKNOWN,
  SB_N_LINE_KINDS,
} SbLineKind;

typedef struct SbLog SbLog;

/* Where a format's reader leaves what it finds. */
struct SbLog
{
  /* A frame's time is SB_LOG_NO_TIME where its line has none. */
  void (*take) (SbLog *self, SbFrame *frame);
  GPtrArray *interfaces;      /* their names, by the frames' `interface` */
  gboolean is_recognised;     /* by a header that only this format has */
  gboolean times_may_be_gaps; /* since the frame before, if they do not rise */
  guint64 n_stray_bytes;
};

typedef struct
{
  const char *name; /* for scripts */
  SbMedium medium;
  gsize state_size; /* which starts zeroed */
  /* Takes a line that is not blank. */
  SbLineKind (*read) (gpointer state, SbLine *line, SbLog *log);
  void (*finish) (gpointer state, SbLog *log); /* optional */
} SbLogFormat;

extern const SbLogFormat sb_candump_format;
extern const SbLogFormat sb_vector_asc_format;
extern const SbLogFormat sb_peak_trc_format;
extern const SbLogFormat sb_savvycan_csv_format;
extern const SbLogFormat sb_hex_dump_format;

/* Cuts the text at runs of blanks. The words beyond the last are all "". */
typedef struct
{
  char *at[SB_LOG_MAX_WORDS];
  guint n;
} SbWords;

void sb_words_split (SbWords *self, char *text);

/* Each of these takes the whole of `text`, or fails. */
gboolean sb_log_parse_number (const char *text, guint base, guint32 max, guint32 *number);
/* With a point or a comma. */
gboolean sb_log_parse_time (const char *text, gint64 unit_us, gint64 *time_us);
/* "14:25:01.5". Returns the length of such a time at the start of `text`, or 0. */
gsize sb_log_parse_clock (const char *text, gint64 *time_us);

/* Fills in the frame from its identifier and from the words that hold its bytes, and hands it on.
 * A line that the file's end has cut may have lost a digit. */
SbLineKind sb_log_take_can (SbLog *self,
                            SbFrame *frame,
                            const char *interface,
                            char *const *bytes,
                            guint base,
                            const SbLine *line);
