/* What the scope has in view. */
#pragma once

#include "app/core/base/text.h"

typedef struct
{
  double from_s;
  double to_s;
  SbIdSet ids;
} SbSelection;
