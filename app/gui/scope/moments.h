/* Puts a source's times on a scope. */
#pragma once

#include "app/core/service/source.h"
#include "widgets/scope.h"

/* From now on the scope writes times as that source does, and marks no former moment. */
void sb_scope_use_times_of (SbScope *scope, SbSource *source);
/* Pauses with that moment in the middle, marked, and at a replay's playhead. A live view that
 * resumes forgets it. */
void sb_scope_show_moment (SbScope *scope, SbSource *source, double time_s);
