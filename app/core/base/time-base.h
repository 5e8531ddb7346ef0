/* How people see a moment of a recording: as the time since it began. Pure functions. */
#pragma once

#include <glib.h>

#define SB_TIME_DECIMALS 3
#define SB_TIME_MAX_DECIMALS 6

/* What a recording knows of its times. */
typedef struct
{
  gboolean is_timed;      /* otherwise a second stands for one sample */
  gint64 started_unix_us; /* 0 when unknown */
} SbTimeBase;

/* "01:02.345", or from an hour on "1:01:02.345". As on a clock, what does not show is cut off. */
char *sb_format_time (double time_s, int decimals);

/* The same, or without times the sample's number: "#62". */
char *sb_time_base_format (const SbTimeBase *self, double time_s, int decimals);
/* Local: "14:25:03.120". NULL when it is unknown. */
char *sb_time_base_format_time_of_day (const SbTimeBase *self, double time_s, int decimals);
/* For a tooltip: the date and the time of day, or a sentence that says why there is none. */
char *sb_time_base_describe (const SbTimeBase *self, double time_s);
