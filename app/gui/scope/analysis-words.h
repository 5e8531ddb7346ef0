/* What is said under a spectrum or an X-Y plot, or in its place. */
#pragma once

#include "app/core/operations/analyse.h"
#include "app/core/service/source.h"

/* Which samples it rests on, and for a spectrum, what it can and cannot tell. */
char *sb_analysis_describe (const SbAnalysis *analysis,
                            const SbAnalysisRequest *request,
                            SbSource *source,
                            gboolean is_between_cursors);
/* What to do when the samples are too few. */
const char *sb_analysis_advise (const SbAnalysisRequest *request, SbSource *source);
