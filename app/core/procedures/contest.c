#include "app/core/procedures/contest.h"

/* One each way. */
#define TRIALS_PER_ROUND 2
#define MAX_ROUNDS 2
/* A second round may begin this long after steps have ceased to be repeated. */
#define GRACE_US 7000000
#define MAX_TRIALS (1 + MAX_ROUNDS * TRIALS_PER_ROUND)
/* At the end, as a share of the step. */
#define MAX_ERROR 0.1

typedef struct
{
  SbGainPair gains[SB_LOOP_POSITION + 1];
  guint n_trials;
  double costs[MAX_TRIALS];
  double overshoot_sum;
  double error_sum;
  gboolean was_cut_short;
} Side;

static void
add_trial (Side *self, const SbLoopSearch *search, const SbTrial *trial)
{
  self->costs[self->n_trials++] = sb_loop_search_classify (search, trial).cost;
  self->overshoot_sum += trial->score.overshoot;
  self->error_sum += trial->score.last_error;
  self->was_cut_short |= trial->cut_short;
}

/* The first position gains were tried on both sides' speed gains, so they are the ones to be in RAM
 * while those change. */
static gboolean
set_gains (const Side *self, SbLoopSearch *search, gboolean is_first, GError **error)
{
  for (guint i = 0; i < G_N_ELEMENTS (self->gains); i++)
    {
      SbLoop loop = is_first ? SB_LOOP_POSITION - i : i;

      if (search->gains->loops[loop].touched &&
          !sb_loop_gains_set (search->gains, search->series.stepper.bus, loop, self->gains[loop],
                              error))
        return FALSE;
    }
  return TRUE;
}

/* Gains that came near the envelope are not run again. */
static gboolean
play_round (Side *self, SbLoopSearch *search, gboolean is_first, GError **error)
{
  for (guint i = 0; i < TRIALS_PER_ROUND; i++)
    {
      SbTrial trial = { .score = { .overshoot = INFINITY, .last_error = 1 }, .cut_short = TRUE };

      if (!self->was_cut_short &&
          (!set_gains (self, search, is_first, error) ||
           !sb_trial_run (&search->series, search->longest_s, 0, &trial, NULL, error)))
        return FALSE;
      add_trial (self, search, &trial);
    }
  return TRUE;
}

gboolean
sb_contest_run (SbLoopSearch *search,
                const SbTrial *before,
                const SbTrial *after,
                gboolean *wins,
                GError **error)
{
  SbCostsVerdict verdict = after->cut_short ? SB_COSTS_NOT_LOWER : SB_COSTS_UNSURE;
  Side first = { 0 };
  Side found = { 0 };

  for (guint i = 0; i < G_N_ELEMENTS (first.gains); i++)
    {
      first.gains[i] = search->gains->loops[i].first;
      found.gains[i] = search->gains->loops[i].present;
    }
  add_trial (&first, search, before);
  add_trial (&found, search, after);
  for (guint round = 0; verdict == SB_COSTS_UNSURE && round < MAX_ROUNDS &&
                        (round == 0 || sb_bus_now_us (search->series.stepper.bus) <
                                           search->series.deadline_us + GRACE_US);
       round++)
    {
      if (!play_round (&first, search, TRUE, error) || !play_round (&found, search, FALSE, error))
        return FALSE;
      verdict = sb_step_costs_compare (found.costs, first.costs, found.n_trials);
    }
  /* Of two that both fail, the cheaper may be the one that hardly moves. */
  *wins = verdict == SB_COSTS_LOWER &&
          found.error_sum <= fmax (first.error_sum / 2, found.n_trials * MAX_ERROR) &&
          found.overshoot_sum <= fmax (first.overshoot_sum, found.n_trials * SB_SOUND_OVERSHOOT);
  return TRUE;
}
