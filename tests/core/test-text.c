#include "app/core/base/text.h"

static void
test_normalizing_broken_bytes (void)
{
  g_autofree char *normal = sb_text_normalize ("１\xFF\xA0");

  g_assert_cmpstr (normal, ==, "1\uFFFD\uFFFD");
}

static void
test_numbers (void)
{
  static const struct
  {
    const char *text;
    double value;
  } good[] = { { "40", 40 },   { " -1.5 ", -1.5 }, { "0,25", 0.25 },
               { "+,5", 0.5 }, { "1e3", 1000 },    { "−２．５", -2.5 } };
  static const char *const bad[] = { "",        " ",     "nan", "inf", "1e999", "0x10",
                                     "1,000.5", "1 000", "5A",  "--1", "\xFF" };
  double value;

  for (guint i = 0; i < G_N_ELEMENTS (good); i++)
    {
      g_assert_true (sb_parse_number (good[i].text, &value, NULL));
      g_assert_cmpfloat (value, ==, good[i].value);
    }
  for (guint i = 0; i < G_N_ELEMENTS (bad); i++)
    g_assert_false (sb_parse_number (bad[i], &value, NULL));
}

static void
test_ids (void)
{
  static const char *const bad[] = { "", "0", "33", "4-1", "1,", "1-", "-1", "1-2-3", "a", "1.5" };
  g_autofree char *list = NULL;
  SbIdSet ids;

  g_assert_true (sb_parse_ids ("1-4, 7,32", (SbIdRange){ 1, 32 }, &ids, NULL));
  list = sb_format_ids (ids);
  g_assert_cmpstr (list, ==, "1, 2, 3, 4, 7, 32");
  for (guint i = 0; i < G_N_ELEMENTS (bad); i++)
    g_assert_false (sb_parse_ids (bad[i], (SbIdRange){ 1, 32 }, &ids, NULL));
}

static void
test_printable (void)
{
  g_autofree char *text = sb_text_make_printable ("a\x1B[2J\n\xFFz");

  g_assert_cmpstr (text, ==, "a [2J \uFFFDz");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/text/numbers", test_numbers);
  g_test_add_func ("/text/ids", test_ids);
  g_test_add_func ("/text/printable", test_printable);
  g_test_add_func ("/text/normalizing-broken-bytes", test_normalizing_broken_bytes);
  return g_test_run ();
}
