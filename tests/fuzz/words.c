/* What people type: bus names, lists of IDs, numbers, and the names of protocols. */
#include "app/core/base/text.h"
#include "app/core/model/profile.h"
#include "proto/link/address.h"
#include "proto/protocol.h"
#include "tests/fuzz/targets.h"

#include <math.h>

static void
check_address (const char *text)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *name = NULL;
  SbAddress address;
  SbAddress again;
  gboolean parsed = sb_address_parse (&address, text, &error);

  fuzz_assert_outcome (parsed, error);
  if (!parsed)
    return;
  name = sb_address_to_string (&address);
  fuzz_assert_line (name);
  g_assert_true (sb_address_parse (&again, name, NULL));
  g_assert_cmpint (again.kind, ==, address.kind);
  g_assert_cmpstr (again.device, ==, address.device);
  g_assert_cmpuint (again.bitrate, ==, address.bitrate);
}

static void
check_ids (const char *text)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *list = NULL;
  SbIdSet ids;
  SbIdSet again;
  gboolean parsed = sb_parse_ids (text, (SbIdRange){ 1, 254 }, &ids, &error);

  fuzz_assert_outcome (parsed, error);
  if (!parsed)
    return;
  list = sb_format_ids (ids);
  g_assert_true (sb_parse_ids (list, (SbIdRange){ 1, 254 }, &again, NULL));
  g_assert_cmpmem (&again, sizeof again, &ids, sizeof ids);
}

static void
check_number (const char *text)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *digits = NULL;
  double value;
  gboolean parsed = sb_parse_number (text, &value, &error);

  fuzz_assert_outcome (parsed, error);
  if (!parsed)
    return;
  g_assert_true (isfinite (value));
  digits = sb_format_number (value);
  /* In long double, as rounding to ten digits may pass the largest double. */
  g_assert_true (fabsl (strtold (digits, NULL) - value) <= fabsl (value) * 1e-9L);
}

static void
check_names (const char *text)
{
  static const char *const keys[] = { "name", "series", "ratio", "torque-constant" };
  g_autoptr (GError) error = NULL;
  g_autofree char *printable = sb_text_make_printable (text);
  gboolean found = sb_protocol_find (text, &error) != NULL;
  SbProfile profile = { 0 };

  fuzz_assert_outcome (found, error);
  fuzz_assert_line (printable);
  g_assert_cmpint (g_utf8_strlen (printable, -1), <=, SB_LINE_MAX_CHARS + 1);
  for (guint i = 0; i < G_N_ELEMENTS (keys); i++)
    {
      g_autoptr (GError) refusal = NULL;
      gboolean taken = sb_profile_set (&profile, keys[i], text, &refusal);

      fuzz_assert_outcome (taken, refusal);
    }
  fuzz_assert_line (profile.name);
  g_assert_true (profile.ratio == 0 ||
                 (profile.ratio >= SB_RATIO_MIN && profile.ratio <= SB_RATIO_MAX));
}

void
fuzz_words (const guint8 *bytes, gsize length)
{
  g_autofree char *padded = g_strndup ((const char *) bytes, length);
  g_autofree char *text = g_strdup (padded);

  check_address (text);
  check_ids (text);
  check_number (text);
  check_names (text);
}
