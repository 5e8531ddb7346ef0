/* Finds the bytes on a line of a hex dump, among labels, counts, offsets and times. */

#pragma once

#include "app/core/formats/logs/log-format.h"

#define SB_LABEL_MAX_CHARS 48

typedef struct
{
  GByteArray *bytes;
  gint64 time_us; /* SB_LOG_NO_TIME for none */
  gboolean is_time_of_day;
  char label[SB_LABEL_MAX_CHARS]; /* what comes before the bytes, without numbers and blanks */
  gsize n_trailing_letters;
} SbHexRun;

/* Changes the text, and refills `self->bytes`. */
void sb_hex_run_find (SbHexRun *self, char *text);
