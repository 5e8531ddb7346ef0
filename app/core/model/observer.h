/* Whoever follows the motors of a bus or a log. */

#pragma once

#include "app/core/model/event.h"
#include "app/core/model/run.h"

/* Any of these may be NULL. They run on the bus's thread, and must neither wait nor call it. */
typedef struct
{
  void (*frame) (const SbFrame *frame, gpointer data);
  void (*sample) (const SbSample *sample, gpointer data);
  void (*event) (const SbEvent *event, gpointer data);
  void (*motor) (const SbMotor *motor, gpointer data); /* it was found, or has changed */
  /* Before each turn. This one may call the bus, but only what does not wait. */
  void (*turn) (gpointer data);
  /* `points` are the SbRunPoint of a step that is worth a plot, and otherwise NULL. */
  void (*run) (const SbRun *run, GArray *points, gpointer data);
  void (*parameter) (const SbParameterRead *read, gpointer data);
} SbObserver;
