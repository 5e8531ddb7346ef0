#include "app/core/analysis/gain-search.h"

#include <math.h>

/* Less than this may be chance. */
#define BETTER 0.98
#define MUCH_THE_SAME 1.05
/* More kp is more noise and less margin, so it has to earn its place. */
#define KP_TAX 0.15
#define N_STRIDE_SIZES 3
#define MAX_BLIND_MOVES 8
#define MAX_FURTHER_MOVES 3
#define MAX_CALMING_MOVES 12
#define MAX_CORRECTIONS 4
#define FIRST_CORRECTION 0.6
#define MAX_PLATEAU_MOVES 10
/* Where a ki that is no whole number starts from 0: far too little, on any likely scale. */
#define SEED_KI_PER_KP 1e-3
#define DIGITS 3

/* In strides. */
typedef struct
{
  double kp;
  double ki;
} Move;

#define N_MOVES 7

/* A loop that rings may be close to oscillating, so it is given more only as a last resort. */
static const Move calming_moves[N_MOVES] = {
  { 0, -1 }, { -1, -1 }, { -1, 0 }, { 0.5, 0 }, { -1, 1 }, { 0.5, 0.5 }, { 0, 1 },
};
static const Move quickening_moves[N_MOVES] = {
  { 1, 1 }, { 1, 0 }, { 0, 1 }, { 0, -1 }, { -1, -1 }, { -1, 0 }, { -1, 1 },
};

typedef struct
{
  const SbGainSearch *space;
  SbGainPoint *best;
  GArray *tried; /* SbGainPoint */
  gboolean ended;
} Search;

static double
round_to_digits (double value)
{
  double scale = value > 0 ? pow (10, DIGITS - 1 - floor (log10 (value))) : 1;

  return round (value * scale) / scale;
}

static double
scale_gain (const Search *self, double gain, double factor, double seed)
{
  if (factor == 1)
    return gain;
  if (gain == 0)
    return factor > 1 ? seed : 0;
  if (!self->space->is_whole)
    return round_to_digits (gain * factor);
  return factor > 1 ? fmax (floor (gain * factor), gain + 1)
                    : fmin (ceil (gain * factor), gain - 1);
}

static SbGainPair
take_stride (const Search *self, const SbGainPoint *from, Move move)
{
  const SbGainSearch *space = self->space;
  SbGainPair old = from->gains;
  double headroom = fmax (from->verdict.headroom, 1);
  /* The current that an integrator adds grows with the root of its gain, at most. */
  double ki_headroom = from->verdict.overshoots ? headroom * headroom : INFINITY;
  SbGainPair next = {
    scale_gain (self, old.kp, fmin (pow (space->kp_stride, move.kp), headroom), 1),
    scale_gain (self, old.ki, fmin (pow (space->ki_stride, move.ki), ki_headroom),
                space->is_whole ? 1 : round_to_digits (SEED_KI_PER_KP * old.kp)),
  };

  if (next.kp == 0 || (old.kp > 0 && next.kp > old.kp * headroom * MUCH_THE_SAME))
    next.kp = old.kp;
  return (SbGainPair){ fmin (next.kp, space->max.kp), fmin (next.ki, space->max.ki) };
}

static gboolean
is_same (SbGainPair a, SbGainPair b)
{
  return a.kp == b.kp && a.ki == b.ki;
}

/* No pair is tried twice. */
static SbGainPoint
look_at (Search *self, SbGainPair gains)
{
  SbGainPoint point = { gains, { INFINITY } };

  for (guint i = 0; i < self->tried->len; i++)
    {
      const SbGainPoint *old = &g_array_index (self->tried, SbGainPoint, i);

      if (is_same (old->gains, gains))
        return *old;
    }
  if (self->ended || !self->space->try_gains (self->best, &point, self->space->data))
    {
      self->ended = TRUE;
      return (SbGainPoint){ gains, { INFINITY } };
    }
  g_array_append_val (self->tried, point);
  return point;
}

/* "Better" is not quite an order, so a pair that was left is never gone back to. Each move then
 * takes a pair of its own, and the search ends when the trials do. */
static void
adopt (Search *self, SbGainPoint point)
{
  for (guint i = 0; i < self->tried->len; i++)
    {
      SbGainPoint *old = &g_array_index (self->tried, SbGainPoint, i);

      if (is_same (old->gains, self->best->gains))
        old->was_left = TRUE;
    }
  *self->best = point;
}

static double
get_ratio (double a, double b)
{
  return a > 0 && b > 0 ? a / b : 1;
}

/* Below 1 if it is better than the best so far. */
static double
compare (const Search *self, const SbGainPoint *point)
{
  const SbGainPoint *best = self->best;

  if (isinf (point->verdict.cost) || point->was_left ||
      (point->verdict.stuck && !best->verdict.stuck))
    return INFINITY;
  return point->verdict.cost / best->verdict.cost *
         pow (get_ratio (point->gains.kp, best->gains.kp), best->verdict.is_off ? 0 : KP_TAX) /
         pow (get_ratio (point->gains.ki, best->gains.ki), self->space->ki_reward);
}

/* If it sags too, the overshoot is kp's. */
static gboolean
has_too_much_ki (const SbGainPoint *point)
{
  return point->verdict.overshoots && !point->verdict.sags;
}

/* Against friction, each kp has a narrow range of good ki, which a stride easily misses. Too much
 * overshoots, and too little creeps up to the target. */
static SbGainPoint
correct_ki (Search *self, SbGainPoint point)
{
  double stride = FIRST_CORRECTION;

  for (guint i = 0;
       i < MAX_CORRECTIONS && isfinite (point.verdict.cost) && compare (self, &point) >= BETTER;
       i++)
    {
      SbGainPoint next =
          look_at (self, take_stride (self, &point,
                                      (Move){ 0, has_too_much_ki (&point) ? -stride : stride }));

      if (has_too_much_ki (&next) != has_too_much_ki (&point))
        stride /= 2;
      else if (next.verdict.cost > MUCH_THE_SAME * point.verdict.cost)
        break;
      point = next;
    }
  return point;
}

static gboolean
try_move (Search *self, Move move)
{
  SbGainPoint point = look_at (self, take_stride (self, self->best, move));

  /* A ki that is far too small makes no difference when it is doubled. */
  for (guint i = 0; i < MAX_PLATEAU_MOVES && move.kp == 0 && move.ki == 1 &&
                    (point.verdict.is_off || self->space->spares_ki) && !point.verdict.overshoots &&
                    compare (self, &point) >= BETTER && compare (self, &point) < MUCH_THE_SAME;
       i++)
    point = look_at (self, take_stride (self, &point, move));
  if (move.kp != 0 && move.ki != 0 && point.gains.kp != self->best->gains.kp)
    point = correct_ki (self, point);
  if (compare (self, &point) >= BETTER)
    return FALSE;
  adopt (self, point);
  return TRUE;
}

/* Trials that all fail, or all do nothing, cannot be told apart. */
static gboolean
find_footing (Search *self)
{
  SbGainPoint *best = self->best;
  /* Where the way down ends in sticking, it was the integrator that broke it loose too hard. */
  Move up = { 1, self->space->spares_ki || isinf (best->verdict.cost) ? 0 : 1 };
  SbGainPoint point = *best;

  for (guint i = 0; i < MAX_BLIND_MOVES && isinf (point.verdict.cost); i++)
    point = look_at (self, take_stride (self, &point, (Move){ -1, -1 }));
  for (guint i = 0; i < MAX_BLIND_MOVES && point.verdict.stuck && point.verdict.headroom > 1; i++)
    point = look_at (self, take_stride (self, &point, up));
  if (isinf (point.verdict.cost) || point.verdict.stuck)
    return FALSE;
  adopt (self, point);
  return TRUE;
}

static gboolean
is_restless (const SbGainPoint *point)
{
  return isinf (point->verdict.cost) || point->verdict.rings || point->verdict.is_rough;
}

/* Ringing that is fast, or held by a limit, looks much the same over a wide range of gains. So the
 * search leaves it altogether, and comes back from below. */
static void
calm (Search *self)
{
  SbGainPoint point = *self->best;

  for (guint i = 0;
       i < MAX_CALMING_MOVES && is_restless (&point) && !(i > 0 && point.verdict.stuck); i++)
    point = look_at (
        self, take_stride (
                  self, &point,
                  (Move){ -1, isinf (point.verdict.cost) || has_too_much_ki (&point) ? -2 : 0 }));
  if (!is_restless (&point) && !point.verdict.stuck)
    adopt (self, point);
}

/* Where less gain does not calm it, the loop is too soft for what disturbs it, such as cogging. */
static gboolean
stiffen (Search *self)
{
  SbGainPoint point = *self->best;
  gboolean has_moved = FALSE;

  for (guint i = 0; i < MAX_BLIND_MOVES && !self->space->spares_ki &&
                    (point.verdict.rings || point.verdict.stuck) && !point.verdict.buzzes &&
                    point.verdict.headroom > self->space->kp_stride;
       i++)
    {
      point = look_at (self, take_stride (self, &point, (Move){ 1, 0 }));
      if (compare (self, &point) < BETTER)
        {
          adopt (self, point);
          has_moved = TRUE;
        }
    }
  return has_moved;
}

/* A loop that crawls never finishes a trial, so one trial tells little against the next. One that
 * goes from crawling to ringing sticks and slips, and is still too soft. */
static void
hasten (Search *self)
{
  SbGainPoint point = *self->best;

  for (guint i = 0;
       i < MAX_BLIND_MOVES && !point.verdict.buzzes &&
       (point.verdict.crawls || (i > 0 && point.verdict.rings && !self->space->spares_ki));
       i++)
    {
      point = look_at (self, take_stride (self, &point, (Move){ 1, 0 }));
      if (compare (self, &point) < BETTER)
        adopt (self, point);
    }
}

/* Small whole numbers are coarse, and the next good pair may lie some strides on. */
static gboolean
look_further (Search *self)
{
  SbGainPoint point = *self->best;

  for (guint i = 0; i < MAX_FURTHER_MOVES && !is_restless (&point) &&
                    point.verdict.headroom > self->space->kp_stride;
       i++)
    {
      point = correct_ki (self, look_at (self, take_stride (self, &point, (Move){ 1, 1 })));
      if (compare (self, &point) < BETTER)
        {
          adopt (self, point);
          return TRUE;
        }
    }
  return FALSE;
}

static gboolean
improve (Search *self, double size)
{
  gboolean rang = self->best->verdict.rings;
  const Move *moves = rang ? calming_moves : quickening_moves;

  for (guint i = 0; i < N_MOVES; i++)
    {
      Move move = { moves[i].kp * size, moves[i].ki * size };

      if ((self->space->spares_ki && move.kp > 0 && move.ki > 0) || !try_move (self, move))
        continue;
      while (self->best->verdict.rings == rang && try_move (self, move))
        continue;
      return TRUE;
    }
  return size == 1 && !self->space->spares_ki && (look_further (self) || stiffen (self));
}

void
sb_gain_search_run (const SbGainSearch *self, SbGainPoint *best)
{
  g_autoptr (GArray) tried = g_array_new (FALSE, FALSE, sizeof (SbGainPoint));
  Search search = { self, best, tried };
  int n_halvings = 0;

  g_array_append_vals (tried, best, 1);
  if (!find_footing (&search))
    return;
  calm (&search);
  stiffen (&search);
  hasten (&search);
  while (!search.ended && n_halvings < N_STRIDE_SIZES)
    n_halvings =
        improve (&search, ldexp (1, -n_halvings)) ? MAX (n_halvings - 1, 0) : n_halvings + 1;
}

SbGainPair
sb_gain_search_round (const SbGainSearch *self, SbGainPair gains)
{
  return self->is_whole ? (SbGainPair){ fmax (round (gains.kp), 1), round (gains.ki) }
                        : (SbGainPair){ round_to_digits (gains.kp), round_to_digits (gains.ki) };
}
