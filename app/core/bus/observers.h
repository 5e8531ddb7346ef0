/* Those who follow a bus, in the order in which they came. */
#pragma once

#include "app/core/model/observer.h"

#include <stdatomic.h>

typedef struct SbObservers SbObservers;

SbObservers *sb_observers_new (void);
void sb_observers_free (SbObservers *self);

void sb_observers_add (SbObservers *self, const SbObserver *observer, gpointer data);
void sb_observers_remove (SbObservers *self, gconstpointer data);

void sb_observers_emit_turn (SbObservers *self);
void sb_observers_emit_frame (SbObservers *self, const SbFrame *frame);
void sb_observers_emit_sample (SbObservers *self, const SbSample *sample);
void sb_observers_emit_event (SbObservers *self, const SbEvent *event);
void sb_observers_emit_motor (SbObservers *self, const SbMotor *motor);
void sb_observers_emit_parameter (SbObservers *self, const SbParameterRead *read);
/* See sb_bus_report_run() and sb_bus_set_run_counter(). */
void sb_observers_emit_run (SbObservers *self, SbRun *run, GArray *points);
void sb_observers_set_run_counter (SbObservers *self, atomic_uint *last_number);

/* Of those that were emitted: the samples that have a speed, and the changes of any motor. */
guint64 sb_observers_count_samples (const SbObservers *self);
guint sb_observers_count_changes (const SbObservers *self);
