#include "app/core/formats/logs/hex-run.h"

#include <string.h>

#define HEX_DIGITS "0123456789abcdef"
#define DIGITS "0123456789"
#define MIN_OFFSET_DIGITS 4

typedef struct
{
  char *start;
  char *end;
  gsize n_digits;
  gboolean has_header; /* it begins as a frame does */
} Run;

static gboolean
is_frame_start (const char *digits)
{
  return digits[0] == '3' && (digits[1] == 'e' || digits[1] == 'c');
}

static gboolean
starts_word (const char *text, const char *place)
{
  return place == text || !(g_ascii_isalnum (place[-1]) || place[-1] == '_');
}

/* Blanks the first time of day, or else the first number with a fraction, which is in seconds. */
static void
take_time (SbHexRun *self, char *text)
{
  char *seconds = NULL;
  gsize length = 0;

  for (char *place = text; *place != '\0'; place++)
    {
      gsize n_whole = place == text || !g_ascii_isdigit (place[-1]) ? strspn (place, DIGITS) : 0;

      /* Bytes may be set apart by colons too. */
      if (n_whole > 0 &&
          (place == text || place[-1] != ':' || place - text < 3 || !g_ascii_isxdigit (place[-2]) ||
           !g_ascii_isxdigit (place[-3])) &&
          (length = sb_log_parse_clock (place, &self->time_us)) > 0 &&
          !(place[length] == ':' && g_ascii_isxdigit (place[length + 1])))
        {
          self->is_time_of_day = TRUE;
          memset (place, '#', length);
          return;
        }
      if (seconds == NULL && n_whole > 0 && starts_word (text, place) && place[n_whole] == '.' &&
          strspn (place + n_whole + 1, DIGITS) >= 3)
        seconds = place;
    }
  self->time_us = SB_LOG_NO_TIME;
  if (seconds != NULL)
    {
      g_autofree char *number = g_strndup (seconds, strspn (seconds, DIGITS "."));

      if (!sb_log_parse_time (number, G_USEC_PER_SEC, &self->time_us))
        self->time_us = SB_LOG_NO_TIME;
      memset (seconds, '#', strlen (number));
    }
}

/* Steps over one word of hex digits, such as "3e", "0x3e", "\x3e", "3eh" or "3e1201". Returns how
 * many digits it has, or 0 if it is no such word. */
static gsize
step_word (char **place, char **digits)
{
  char *word = *place;
  gsize n_digits;

  *digits = word + ((word[0] == '0' || word[0] == '\\') && word[1] == 'x' ? 2 : 0);
  n_digits = strspn (*digits, HEX_DIGITS);
  *place = *digits + n_digits + (n_digits > 0 && (*digits)[n_digits] == 'h');
  if (g_ascii_isalnum (**place) || **place == '_' || (n_digits > 1 && n_digits % 2 != 0))
    return 0;
  return n_digits;
}

/* Steps over what may stand between two bytes. */
static gboolean
step_separator (char **place)
{
  char *text = *place;
  gsize length = strspn (text, " \t,'\"");

  if (g_str_has_prefix (text, "][") || g_str_has_prefix (text, "><"))
    length = 2;
  else if (g_str_has_prefix (text, "] [") || g_str_has_prefix (text, "> <"))
    length = 3;
  else if ((*text == ':' || *text == '-') && g_ascii_isxdigit (text[1]))
    length = 1;
  *place += length;
  return length > 0 || *text == '\\';
}

static Run
measure_run (char *start, GByteArray *bytes)
{
  Run run = { start, start };
  char *place = start;
  char *digits;
  gsize n_digits;

  while ((n_digits = step_word (&place, &digits)) > 0)
    {
      /* An offset is wider than the bytes that follow it. */
      if (run.n_digits == 0 && n_digits >= MIN_OFFSET_DIGITS && !is_frame_start (digits) &&
          place[0] == ' ' && strspn (place + strspn (place, " "), HEX_DIGITS) == 2)
        return (Run){ start, place };
      run.has_header |= run.n_digits == 0 && is_frame_start (digits);
      run.n_digits += n_digits;
      run.end = place;
      for (gsize i = 0; bytes != NULL && i < n_digits; i += 2)
        {
          guint8 byte = n_digits == 1 ? g_ascii_xdigit_value (*digits)
                                      : g_ascii_xdigit_value (digits[i]) << 4 |
                                            g_ascii_xdigit_value (digits[i + 1]);

          g_byte_array_append (bytes, &byte, 1);
        }
      if (!step_separator (&place))
        break;
    }
  /* So is a number that a colon ends. */
  if (run.end[0] == ':' && memchr (start, ' ', run.end - start) == NULL && !run.has_header)
    run.n_digits = 0;
  return run;
}

static void
take_label (SbHexRun *self, const char *text, const char *end)
{
  gsize length = 0;

  for (const char *place = text; place < end && length + 1 < sizeof self->label; place++)
    {
      gsize n_digits = starts_word (text, place) && g_ascii_isdigit (*place)
                           ? strspn (place, HEX_DIGITS "x")
                           : 0;

      if (n_digits > 0)
        place += n_digits - 1;
      else if (g_ascii_isalpha (*place) || strchr ("<>?", *place) != NULL)
        self->label[length++] = *place;
    }
  self->label[length] = '\0';
}

void
sb_hex_run_find (SbHexRun *self, char *text)
{
  Run best = { text, text };

  *self = (SbHexRun){ g_byte_array_set_size (self->bytes, 0) };
  take_time (self, text);
  for (char *place = text; *place != '\0'; place++)
    if ((g_ascii_isxdigit (*place) && starts_word (text, place)) || *place == '\\')
      {
        Run run = measure_run (place, NULL);

        /* Of equals the later, since labels come first. */
        if (run.n_digits > 0 &&
            (run.has_header > best.has_header ||
             (run.has_header == best.has_header && run.n_digits >= best.n_digits) ||
             run.n_digits > 2 * best.n_digits + 4))
          best = run;
        place = MAX (place, run.end - 1);
      }
  if (best.n_digits == 0)
    return;
  measure_run (best.start, self->bytes);
  take_label (self, text, best.start);
  /* Two blanks or a bar lead to the same bytes as text. */
  for (const char *rest = best.end; *rest != '\0' && *rest != '|' && !g_str_has_prefix (rest, "  ");
       rest++)
    self->n_trailing_letters += g_ascii_isalpha (*rest);
}
