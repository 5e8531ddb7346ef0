#include "app/core/base/time-base.h"

#include <glib/gi18n.h>
#include <locale.h>
#include <math.h>

/* Far beyond any recording, and well within 64 bits of microseconds. */
#define MAX_TIME_S 1e12

static gint64
to_microseconds (double time_s)
{
  return llround (fmin (fmax (time_s, -MAX_TIME_S), MAX_TIME_S) * G_USEC_PER_SEC);
}

static char *
add_fraction (const char *whole, gint64 time_us, int decimals)
{
  char digits[SB_TIME_MAX_DECIMALS + 1];

  if (decimals <= 0)
    return g_strdup (whole);
  g_snprintf (digits, sizeof digits, "%06d", (int) (time_us % G_USEC_PER_SEC));
  return g_strdup_printf ("%s%s%.*s", whole, localeconv ()->decimal_point, decimals, digits);
}

char *
sb_format_time (double time_s, int decimals)
{
  const gint64 time_us = to_microseconds (time_s);
  const gint64 length_us = ABS (time_us);
  const char *sign = time_us < 0 ? "−" : "";
  const int hours = (int) (length_us / G_TIME_SPAN_HOUR);
  const int minutes = (int) (length_us / G_TIME_SPAN_MINUTE % 60);
  const int seconds = (int) (length_us / G_TIME_SPAN_SECOND % 60);
  g_autofree char *whole = hours > 0
                               ? g_strdup_printf ("%s%d:%02d:%02d", sign, hours, minutes, seconds)
                               : g_strdup_printf ("%s%02d:%02d", sign, minutes, seconds);

  return add_fraction (whole, length_us, decimals);
}

char *
sb_time_base_format (const SbTimeBase *self, double time_s, int decimals)
{
  const gint64 number = to_microseconds (time_s) / G_USEC_PER_SEC;

  if (self->is_timed)
    return sb_format_time (time_s, decimals);
  return g_strdup_printf ("%s#%" G_GINT64_FORMAT, number < 0 ? "−" : "", ABS (number));
}

static char *
format_local (const SbTimeBase *self, double time_s, const char *format, int decimals)
{
  g_autoptr (GDateTime) time = NULL;
  g_autofree char *whole = NULL;
  gint64 unix_us;

  if (!self->is_timed || self->started_unix_us <= 0 || self->started_unix_us > G_MAXINT64 / 2)
    return NULL;
  unix_us = self->started_unix_us + to_microseconds (time_s);
  time = unix_us >= 0 ? g_date_time_new_from_unix_local (unix_us / G_USEC_PER_SEC) : NULL;
  whole = time != NULL ? g_date_time_format (time, format) : NULL;
  return whole != NULL ? add_fraction (whole, unix_us, decimals) : NULL;
}

char *
sb_time_base_format_time_of_day (const SbTimeBase *self, double time_s, int decimals)
{
  return format_local (self, time_s, "%T", decimals);
}

char *
sb_time_base_describe (const SbTimeBase *self, double time_s)
{
  /* Translators: a format of g_date_time_format(), as in "21 December 2026, 14:25:03". It must end
   * with the seconds, as their decimals follow. */
  char *text = format_local (self, time_s, _ ("%-d %B %Y, %T"), SB_TIME_DECIMALS);

  if (text != NULL)
    return text;
  return g_strdup (self->is_timed ? _ ("This log does not say when it was recorded.")
                                  : _ ("This log has no timestamps, so its samples are numbered."));
}
