/* A sweep's Bode plot as a small picture for a page. */

#pragma once

#include "app/core/model/run.h"

/* The markup holds only numbers and units. */
void sb_sweep_svg_append (GString *html, const SbFrequencyResponse *response);
