/* A search for a loop's two gains. It knows nothing of their scales or of the motor: it tries a
 * neighbour of the best pair so far, and moves there if that did better. */
#pragma once

#include <glib.h>

typedef struct
{
  double kp;
  double ki;
} SbGainPair;

/* What a pair did. */
typedef struct
{
  double cost;         /* infinite if its trial had to be cut short */
  double headroom;     /* the factor by which kp may rise from it */
  gboolean overshoots; /* by more than is allowed */
  gboolean rings;      /* by much more, or it buzzes */
  gboolean buzzes;     /* it oscillates, or is too fast for its samples to tell */
  gboolean is_rough;   /* from noise, or from ringing that its samples cannot follow */
  gboolean is_off;     /* it was still off its target at the end */
  gboolean sags;       /* it ended a little short of it, or more */
  gboolean crawls;     /* it was slow even to get near it */
  gboolean stuck;      /* the motor hardly moved */
  double overshoot;    /* as a share of the step; this and the next are only to be shown */
  double lag_s;
} SbGainVerdict;

typedef struct
{
  SbGainPair gains;
  SbGainVerdict verdict;
  gboolean was_left; /* for a better one; the search keeps this */
} SbGainPoint;

typedef struct
{
  SbGainPair max;    /* ki is 0 for a loop without one */
  gboolean is_whole; /* the drive takes whole numbers only */
  double kp_stride;  /* the largest factor between the best pair and a trial */
  double ki_stride;
  gboolean spares_ki; /* it does not rise along with kp */
  double ki_reward;   /* 0, or how much more ki is worth for its own sake, as an exponent */

  /* FALSE ends the search. */
  gboolean (*try_gains) (const SbGainPoint *best, SbGainPoint *trial, gpointer data);
  gpointer data;
} SbGainSearch;

/* `best` holds a pair that has been tried, and gets the best one. */
void sb_gain_search_run (const SbGainSearch *self, SbGainPoint *best);
/* To numbers that the drive takes and people can read, with a kp above 0. */
SbGainPair sb_gain_search_round (const SbGainSearch *self, SbGainPair gains);
