#include "app/core/analysis/gain-search.h"

#include <math.h>

#define MAX_TRIALS 200

typedef struct
{
  GRand *random;
  GArray *tried;
} Landscape;

/* Verdicts that follow no rule, so that "better" goes round in circles. */
static gboolean
try_at_random (const SbGainPoint *best, SbGainPoint *trial, gpointer data)
{
  Landscape *self = data;
  gboolean is_near = FALSE;

  for (guint i = 0; i < self->tried->len; i++)
    {
      SbGainPair old = g_array_index (self->tried, SbGainPair, i);

      g_assert_false (old.kp == trial->gains.kp && old.ki == trial->gains.ki);
      is_near |= trial->gains.kp <= fmax (1.5 * old.kp, old.kp + 1) &&
                 trial->gains.ki <= fmax (2 * old.ki, old.ki + 1);
    }
  g_assert_true (is_near);
  g_assert_true (trial->gains.kp >= 1 && trial->gains.kp <= 255 && trial->gains.ki <= 255);
  g_assert_cmpfloat (trial->gains.kp + trial->gains.ki, ==,
                     round (trial->gains.kp) + round (trial->gains.ki));
  g_array_append_val (self->tried, trial->gains);
  trial->verdict = (SbGainVerdict){ g_rand_double_range (self->random, 1, 1.1), 10,
                                    .overshoots = g_rand_boolean (self->random),
                                    .is_off = g_rand_boolean (self->random) };
  return self->tried->len < MAX_TRIALS;
}

static void
test_ends_and_keeps_its_strides (void)
{
  for (guint seed = 0; seed < 500; seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      g_autoptr (GArray) tried = g_array_new (FALSE, FALSE, sizeof (SbGainPair));
      Landscape landscape = { random, tried };
      SbGainPoint best = { { 1 + seed % 250, seed % 7 }, { 1.1, 10 } };

      g_array_append_val (tried, best.gains);
      sb_gain_search_run (&(SbGainSearch){ { 255, 255 },
                                           TRUE,
                                           1.5,
                                           2,
                                           .ki_reward = seed % 2 * 0.25,
                                           .try_gains = try_at_random,
                                           .data = &landscape },
                          &best);
      g_assert_cmpuint (tried->len, >, 1);
      g_assert_cmpuint (tried->len, <=, MAX_TRIALS);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/gain-search/ends-and-keeps-its-strides", test_ends_and_keeps_its_strides);
  return g_test_run ();
}
