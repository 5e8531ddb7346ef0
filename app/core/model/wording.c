#include "app/core/model/wording.h"

#include "app/core/model/motor.h"
#include "app/core/model/naming.h"
#include "app/core/model/reason-table.h"
#include "app/core/model/verdict.h"
#include "proto/fault.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

typedef struct
{
  SbReasonType type;
  gboolean is_unlimited; /* a value that is shown as a word */
  double number;
  const char *text;
} Argument;

static char *
format_value (double value, const char *unit)
{
  return g_strdup_printf ("%.10g%s%s", value + 0.0,
                          *unit == '\0' || g_str_equal (unit, "°") ? "" : " ", unit);
}

static char *
format_as_text (const Argument *self, const char *last_text)
{
  if (self->is_unlimited)
    return g_strdup (C_ ("parameter", "None"));
  switch (self->type)
    {
    case SB_REASON_FAULTS:
      return sb_faults_to_text ((guint) self->number);
    case SB_REASON_ERRNO:
      return g_strdup (g_strerror ((int) self->number));
    case SB_REASON_MOTOR:
      return sb_format_motor_label ((guint) self->number, last_text);
    case SB_REASON_VALUE:
      return isnan (self->number) ? g_strdup (_ ("unknown"))
                                  : format_value (self->number, last_text);
    case SB_REASON_NEW_VALUE:
      return isnan (self->number) ? g_strdup (_ ("factory value"))
                                  : format_value (self->number, last_text);
    case SB_REASON_KEYS:
      return sb_naming_apply (self->text);
    case SB_REASON_EVIDENCE:
      return g_strdup (sb_evidence_describe (sb_evidence_from_name (self->text)));
    default:
      return g_strdup (self->text);
    }
}

/* `flags` are those of the conversion, with its precision. Whole numbers are doubles too. */
static void
append_number (GString *text, double number, const char *flags, char conversion)
{
  gboolean is_whole = conversion != 'f' && conversion != 'g';
  g_autofree char *format =
      g_strconcat ("%", flags, is_whole ? ".0" : "", conversion == 'g' ? "g" : "f", NULL);
  gsize start = text->len;

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
  g_string_append_printf (text, format, number);
  /* What rounds to zero has no minus. */
  if (text->str[start] == '-' && g_strtod (text->str + start, NULL) == 0)
    g_string_append_printf (g_string_truncate (text, start), format, 0.0);
#pragma GCC diagnostic pop
}

/* As printf() would, if its arguments could come from an array. `format` is the table's, or its
 * translation. */
static void
append_format (GString *text, const char *format, const Argument *arguments, guint n_arguments)
{
  guint index = 0;

  for (const char *next; (next = strchr (format, '%')) != NULL; index++)
    {
      g_autofree char *flags = NULL;
      g_autofree char *word = NULL;

      g_string_append_len (text, format, next++ - format);
      if (g_ascii_isdigit (next[0]) && next[1] == '$')
        {
          index = next[0] - '1';
          next += 2;
        }
      flags = g_strndup (next, strspn (next, "+.0123456789"));
      next += strlen (flags);
      g_return_if_fail (index < n_arguments && *next != '\0');
      if (arguments[index].type == SB_REASON_NUMBER)
        append_number (text, arguments[index].number, flags, *next);
      else if ((word = format_as_text (&arguments[index], arguments[n_arguments - 1].text)) != NULL)
        g_string_append (text, word);
      format = next + 1;
    }
  g_string_append (text, format);
}

static void
append_fact (GString *text, const char *label, const Argument *argument)
{
  g_autofree char *value = sb_fact_to_text (
      &(SbFact){ .value = argument->number, .word = *argument->text ? argument->text : NULL });

  g_string_append_printf (text, "%s: %s.", label, value);
}

/* Whether it is one of the reasons that, with labels, only turn a number into a word. */
static gboolean
is_folded (const SbReason *reason)
{
  return sb_naming_get () == SB_NAMING_LABELS && g_strcmp0 (reason->name, "unlimited") == 0;
}

/* This one is a key for scripts, and another reason has it in words. */
static gboolean
is_for_scripts (const SbReason *reason)
{
  return g_strcmp0 (reason->name, "restart-evidence") == 0;
}

static gboolean
is_unlimited (const SbReasons *all, const Argument *argument)
{
  if (argument->type != SB_REASON_VALUE && argument->type != SB_REASON_NEW_VALUE)
    return FALSE;
  for (guint i = 0; i < all->n_reasons; i++)
    {
      SbReason reason = sb_reasons_get (all, i);

      if (is_folded (&reason) && reason.numbers[0] == argument->number)
        return TRUE;
    }
  return FALSE;
}

static void
append_reason (GString *text, const SbReason *reason, const SbReasons *all)
{
  const SbReasonInfo *info = sb_reason_info_find (reason->name);
  const double *number = reason->numbers;
  const char *const *string = reason->texts;
  Argument arguments[SB_REASON_MAX_FIELDS];
  guint n_arguments = 0;
  g_autofree char *words = NULL;

  g_return_if_fail (info != NULL);
  for (const SbReasonField *field = info->fields; field->name != NULL; field++)
    arguments[n_arguments++] = field->type >= SB_REASON_TEXT
                                   ? (Argument){ field->type, .number = NAN, *string++ }
                                   : (Argument){ field->type, .number = *number++, "" };
  for (guint i = 0; i < n_arguments; i++)
    arguments[i].is_unlimited = is_unlimited (all, &arguments[i]);
  words = sb_naming_apply (_ (info->words));
  if (n_arguments == 1 &&
      (arguments[0].type == SB_REASON_FACT || arguments[0].type == SB_REASON_WORD))
    append_fact (text, words, &arguments[0]);
  else
    append_format (text, words, arguments, n_arguments);
}

char *
sb_reasons_describe (const SbReasons *self)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < self->n_reasons; i++)
    {
      SbReason reason = sb_reasons_get (self, i);

      if (is_folded (&reason) || (i != self->main && is_for_scripts (&reason)))
        continue;
      if (text->len > 0)
        g_string_append_c (text, ' ');
      append_reason (text, &reason, self);
    }
  return g_string_free (text, FALSE);
}

gboolean
sb_set_error (GError **error, SbError code, const SbReasons *reasons)
{
  g_autofree char *message = error != NULL ? sb_reasons_describe (reasons) : NULL;

  g_set_error_literal (error, SB_ERROR, code, message);
  sb_error_set_reasons (error, reasons);
  return FALSE;
}
