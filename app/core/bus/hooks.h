/* All that a bus knows of whoever supervises its motors. */
#pragma once

#include "app/core/bus/node.h"
#include "app/core/model/position-record.h"

/* None may be NULL, and none may wait. */
typedef struct
{
  /* At each turn, before anything is sent: the first once, and then the second ahead of each
   * motor's poll. They return when they next have something to do. */
  gint64 (*tick) (gint64 now_us, gpointer data);
  gint64 (*tick_motor) (SbNode *node, gint64 now_us, gpointer data);

  void (*added) (SbNode *node, gpointer data);
  /* Each time that it is found: what is stored of its position. */
  void (*found) (SbNode *node, const SbPositionRecord *stored, gpointer data);
  void (*presence_changed) (SbNode *node, gpointer data);
  void (*request) (SbNode *node, const SbTransaction *transaction, gpointer data); /* it has left */
  /* Before anything else is made of the reply, whose angle it may correct. `silence` is what the
   * reply has ended, and usually has no misses. */
  void (*reply) (SbNode *node, SbMessage *reply, const SbSilence *silence, gpointer data);
  void (*sample) (SbNode *node, const SbSample *sample, gpointer data);

  void (*stop) (SbNode *node, gpointer data);          /* for a scan that stops what it finds */
  void (*save_position) (SbNode *node, gpointer data); /* its file is about to be renamed */
  void (*release_link) (gpointer data);                /* which is about to be opened again */
  GDestroyNotify free;                                 /* while the bus is still whole */
  gpointer data;
} SbBusHooks;

/* For sb_bus_open(). `hooks` is copied; after a failure none of them has been called. */
SbBus *
sb_bus_new (const SbBusOptions *options, SbClock *clock, const SbBusHooks *hooks, GError **error);
const SbBusHooks *sb_bus_get_hooks (const SbBus *self);
