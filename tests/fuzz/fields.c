/* An event's columns in a session: its reason on the first line, and then its fields. */
#include "app/core/session/record.h"
#include "tests/fuzz/targets.h"

#include <string.h>

void
fuzz_fields (const guint8 *bytes, gsize length)
{
  g_autofree char *padded = g_strndup ((const char *) bytes, length);
  g_autofree char *name = g_strndup (padded, strcspn (padded, "\n"));
  g_autofree char *json = g_strchug (g_strdup (padded + strlen (name)));
  g_autofree char *text =
      sb_record_describe (&(SbRecord){ .text = "stored", .reason = name, .fields = json });
  g_autofree char *written = NULL;
  SbReasons reasons;
  SbReasons again;

  fuzz_assert_line (g_strdelimit (text, "\n\t", ' '));
  if (!sb_reasons_from_json (&reasons, name, json))
    {
      g_assert_cmpstr (text, ==, "stored");
      return;
    }
  g_assert_cmpstr (sb_reasons_get_name (&reasons), ==, name);
  written = sb_reasons_to_json (&reasons);
  g_assert_true (sb_reasons_from_json (&again, name, written));
  g_assert_cmpuint (again.n_reasons, ==, reasons.n_reasons);
}
