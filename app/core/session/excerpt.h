/* Every sample of one motor in a stretch of a session, for analysis: nothing is thinned. */
#pragma once

#include "app/core/model/step-figures.h"
#include "app/core/session/history.h"

#define SB_EXCERPT_MAX_SAMPLES 100000

typedef struct
{
  GArray *points[SB_N_TRACKS]; /* SbStepPoint: raw, in order of time, and NAN for a gap */
  gboolean is_cut;             /* the stretch has too many samples, and these are its last */
} SbExcerpt;

SbExcerpt *sb_excerpt_new (void);
SbExcerpt *sb_excerpt_read (const SbSession *session,
                            guint handle,
                            double from_s,
                            double to_s,
                            GError **error);
void sb_excerpt_free (SbExcerpt *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbExcerpt, sb_excerpt_free)
