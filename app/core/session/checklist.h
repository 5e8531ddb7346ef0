/* What a session proves of one motor, and what it leaves open. */

#pragma once

#include "app/core/session/timeline.h"

typedef enum
{
  SB_MARK_FAILED,
  SB_MARK_UNVERIFIED,
  SB_MARK_VERIFIED,
  SB_MARK_NOT_DONE,
  SB_MARK_TEMPORARY,
  SB_N_MARKS,
} SbMark;

typedef struct
{
  SbMark mark;
  char *text; /* plain and translated */
} SbCheckItem;

/* SbCheckItem, in an array that owns them. Of each kind of step, the latest counts. */
GArray *sb_checklist_make (const SbTimeline *timeline, const SbMotor *motor);
const char *sb_mark_get_label (SbMark mark);
