/* What a bus has reported over a short time. */

#pragma once

#include "app/core/model/observer.h"

typedef struct
{
  GArray *motors; /* SbMotor; a later one replaces an earlier with its handle */
  GArray *frames;
  GArray *samples;
  GArray *events;
  GArray *runs;
  GArray *parameters; /* SbParameterRead */
} SbBatch;

void sb_batch_init (SbBatch *self);
void sb_batch_clear (SbBatch *self);
void sb_batch_empty (SbBatch *self);
gboolean sb_batch_is_empty (const SbBatch *self);
