/* Runs each target on its kept inputs, and then on mutants of them that are the same every time. */
#include "app/core/base/debug-log.h"
#include "tests/fuzz/targets.h"

#define MAX_EDITS 4
#define MAX_SPLICE_BYTES 40

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return g_strcmp0 (*(const char *const *) a, *(const char *const *) b);
}

/* As GBytes, in an order that does not depend on the file system. */
static GPtrArray *
load_inputs (const char *target)
{
  g_autofree char *folder = g_test_build_filename (G_TEST_DIST, "inputs", target, NULL);
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);
  GPtrArray *inputs = g_ptr_array_new_with_free_func ((GDestroyNotify) g_bytes_unref);
  const char *name;

  g_assert_nonnull (dir);
  while ((name = g_dir_read_name (dir)) != NULL)
    g_ptr_array_add (paths, g_build_filename (folder, name, NULL));
  g_ptr_array_sort (paths, compare_names);
  for (guint i = 0; i < paths->len; i++)
    {
      char *bytes;
      gsize length;

      g_assert_true (g_file_get_contents (paths->pdata[i], &bytes, &length, NULL));
      g_ptr_array_add (inputs, g_bytes_new_take (bytes, length));
    }
  g_assert_cmpuint (inputs->len, >, 0);
  return inputs;
}

static gsize
draw (GRand *random, gsize n_choices)
{
  return g_rand_int (random) % MAX (n_choices, 1);
}

static void
edit (GString *text, GRand *random, GBytes *donor)
{
  gsize donor_length;
  const char *donated = g_bytes_get_data (donor, &donor_length);
  gsize from = draw (random, donor_length);
  gsize span = 1 + draw (random, MAX_SPLICE_BYTES);
  gsize at = draw (random, text->len);

  switch (text->len > 0 ? draw (random, 6) : 0)
    {
    case 0:
      g_string_insert_c (text, at, (char) draw (random, 256));
      break;
    case 1:
      text->str[at] ^= 1 << draw (random, 8);
      break;
    case 2:
      text->str[at] = donated[from];
      break;
    case 3:
      g_string_insert_len (text, at, donated + from, MIN (span, donor_length - from));
      break;
    case 4:
      g_string_erase (text, at, MIN (span, text->len - at));
      break;
    default:
      g_string_truncate (text, at);
    }
}

static void
test_target (gconstpointer data)
{
  const FuzzTarget *target = data;
  g_autoptr (GPtrArray) inputs = load_inputs (target->name);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint i = 0; i < inputs->len + target->n_mutants; i++)
    {
      GBytes *input = inputs->pdata[i % inputs->len];
      g_autoptr (GString) text =
          g_string_new_len (g_bytes_get_data (input, NULL), g_bytes_get_size (input));
      g_autofree guint8 *exact = NULL;

      for (gsize n = i < inputs->len ? 0 : 1 + draw (random, MAX_EDITS); n > 0; n--)
        edit (text, random, inputs->pdata[draw (random, inputs->len)]);
      /* With no room to spare, so that AddressSanitizer sees a read past the end. */
      exact = g_memdup2 (text->str, MAX (text->len, 1));
      target->run (exact, text->len);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
  sb_debug_log_start (argv, NULL);
  for (const FuzzTarget *target = fuzz_targets; target->name != NULL; target++)
    {
      g_autofree char *path = g_strconcat ("/properties/", target->name, NULL);

      g_test_add_data_func (path, target, test_target);
    }
  return g_test_run ();
}
