/* On files: the spectrum of a channel of one motor, or one of its channels against another. */
#pragma once

#include "app/core/analysis/pairs.h"
#include "app/core/analysis/rotation.h"
#include "app/core/analysis/spectrum.h"
#include "app/core/operations/operation.h"
#include "app/core/session/excerpt.h"

G_BEGIN_DECLS

#define SB_TYPE_ANALYSE_OPERATION (sb_analyse_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbAnalyseOperation, sb_analyse_operation, SB, ANALYSE_OPERATION, SbOperation)

typedef enum
{
  SB_ANALYSIS_SPECTRUM,
  SB_ANALYSIS_XY,
} SbAnalysisKind;

typedef struct
{
  guint track;   /* an SbChannel, or the SbTrack of a following error */
  double factor; /* from its raw values to those of the result */
} SbAnalysisInput;

typedef struct
{
  SbAnalysisKind kind;
  SbMotor motor;
  double from_s;
  double to_s;
  SbAnalysisInput x; /* not for a spectrum */
  SbAnalysisInput y;
} SbAnalysisRequest;

typedef struct
{
  gboolean is_cut; /* see SbExcerpt */
  GArray *pairs;   /* SbPair */

  SbSpectrum *spectrum; /* NULL if the samples are too few */
  SbRotation rotation;  /* over the spectrum's time */
  gboolean is_output;   /* that is of the output shaft, as the rotor's is not known */
} SbAnalysis;

/* Reads the samples from that session. */
SbOperation *sb_analyse_operation_new (const SbAnalysisRequest *request, const char *path);
/* Takes `excerpt`, and reads nothing. */
SbOperation *sb_analyse_operation_new_for_excerpt (const SbAnalysisRequest *request,
                                                   SbExcerpt *excerpt);
const SbAnalysis *sb_analyse_operation_get_analysis (SbAnalyseOperation *self);

G_END_DECLS
