/* A step response as a small picture for a page. */

#pragma once

#include "app/core/model/run.h"

/* `points` are SbRunPoint. The markup holds only numbers and the loop's unit. */
void sb_step_svg_append (GString *html, const SbRun *run, const GArray *points);
