/* Arms, moves, tests, writes, swaps and restarts motors at random, on bad wires and in simulated
 * time. `-m slow` runs 10,000 episodes; SB_SOAK_SEEDS=FIRST-LAST runs those, and
 * SB_SOAK_EVENTS=1 prints their events. */
#include "tests/soak/episode.h"

#define N_EPISODES 300
#define N_SLOW_EPISODES 10000
#define N_ACTIONS 6

static const char *const claim_names[N_CLAIMS] = {
  "stopped",  "alarm",     "arrived",        "braked",
  "tested",   "written",   "saved",          "checked after a restart",
  "zeroed",   "restarted", "position known", "position lost",
  "new unit",
};

static void
test_soak (void)
{
  const char *seeds = g_getenv ("SB_SOAK_SEEDS");
  guint32 first = 1;
  guint32 last = g_test_slow () ? N_SLOW_EPISODES : N_EPISODES;
  Tally tally = { 0 };

  if (seeds != NULL)
    {
      char *end;

      first = last = g_ascii_strtoull (seeds, &end, 10);
      if (*end == '-')
        last = g_ascii_strtoull (end + 1, NULL, 10);
    }

  for (guint32 seed = first; seed <= last; seed++)
    {
      Episode episode;

      episode_begin (&episode, seed, &tally);
      for (guint i = 0; i < N_ACTIONS && episode.handle != 0; i++)
        episode_act (&episode);
      episode_end (&episode);
    }

  g_test_message ("%u episodes, %u actions, %.1f hours of motor time: %u breaches",
                  last - first + 1, tally.n_actions, (double) tally.duration_us / SECOND / 3600,
                  tally.n_breaches);
  for (Claim claim = 0; claim < N_CLAIMS; claim++)
    g_test_message ("%s: %u", claim_names[claim], tally.claims[claim]);
  g_assert_cmpuint (tally.n_breaches, ==, 0);

  /* A product that refused everything would breach nothing. */
  for (Claim claim = 0; seeds == NULL && claim < N_CLAIMS; claim++)
    g_assert_cmpuint (tally.claims[claim], >, 0);
  for (Fault fault = 0; seeds == NULL && fault < N_FAULTS; fault++)
    g_assert_cmpuint (tally.faults[fault], >, 0);
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  g_test_add_func ("/robot/soak", test_soak);
  return g_test_run ();
}
