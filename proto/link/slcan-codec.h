/* The text that slcan adapters speak, as in "t14189A00000000000000\r". */
#pragma once

#include "proto/frame.h"

/* The kind, 8 digits of identifier, the length, 16 digits of data and 8 of time stamp. */
#define SB_SLCAN_LINE_MAX 34

/* Collects bytes into lines. Starts zeroed. */
typedef struct
{
  char line[SB_SLCAN_LINE_MAX];
  gsize length;
  gboolean overlong;
  guint64 n_answers; /* to commands: a lone CR, or BEL */
} SbSlcanReader;

/* The digit of the S command for a bit rate, or '\0' if it has none. */
char sb_slcan_bitrate_digit (guint bitrate);

/* Writes the line with its CR but no NUL, and tells its length. */
gsize sb_slcan_encode (const SbFrame *frame, char line[SB_SLCAN_LINE_MAX]);

/* Takes a line without its CR. FALSE for all but a whole, valid frame. The time is left at 0. */
gboolean sb_slcan_decode (const char *line, gsize length, SbFrame *frame);

/* TRUE when `byte` completes a frame. Answers are counted, and junk is passed over. */
gboolean sb_slcan_reader_push (SbSlcanReader *self, guint8 byte, SbFrame *frame);
