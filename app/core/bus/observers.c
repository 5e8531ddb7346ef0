#include "app/core/bus/observers.h"

#include <math.h>

typedef struct
{
  const SbObserver *observer;
  gpointer data;
} Entry;

struct SbObservers
{
  GArray *entries;
  guint64 n_samples;
  guint n_changes;
  atomic_uint own_run_number;
  atomic_uint *run_number;
};

#define EMIT(self, what, ...)                                                                      \
  for (guint i = 0; i < (self)->entries->len; i++)                                                 \
    {                                                                                              \
      const Entry *entry = &g_array_index ((self)->entries, Entry, i);                             \
                                                                                                   \
      if (entry->observer->what != NULL)                                                           \
        entry->observer->what (__VA_ARGS__);                                                       \
    }

SbObservers *
sb_observers_new (void)
{
  SbObservers *self = g_new0 (SbObservers, 1);

  self->entries = g_array_new (FALSE, FALSE, sizeof (Entry));
  return self;
}

void
sb_observers_free (SbObservers *self)
{
  g_array_unref (self->entries);
  g_free (self);
}

void
sb_observers_add (SbObservers *self, const SbObserver *observer, gpointer data)
{
  Entry entry = { observer, data };

  g_array_append_val (self->entries, entry);
}

void
sb_observers_remove (SbObservers *self, gconstpointer data)
{
  for (guint i = self->entries->len; i-- > 0;)
    if (g_array_index (self->entries, Entry, i).data == data)
      g_array_remove_index (self->entries, i);
}

void
sb_observers_emit_turn (SbObservers *self)
{
  EMIT (self, turn, entry->data)
}

void
sb_observers_emit_frame (SbObservers *self, const SbFrame *frame)
{
  EMIT (self, frame, frame, entry->data)
}

void
sb_observers_emit_sample (SbObservers *self, const SbSample *sample)
{
  self->n_samples += !isnan (sample->values[SB_CHANNEL_SPEED]);
  EMIT (self, sample, sample, entry->data)
}

void
sb_observers_emit_event (SbObservers *self, const SbEvent *event)
{
  EMIT (self, event, event, entry->data)
}

void
sb_observers_emit_motor (SbObservers *self, const SbMotor *motor)
{
  self->n_changes++;
  EMIT (self, motor, motor, entry->data)
}

void
sb_observers_emit_run (SbObservers *self, SbRun *run, GArray *points)
{
  if (run->number == 0)
    run->number = ++*(self->run_number != NULL ? self->run_number : &self->own_run_number);
  EMIT (self, run, run, points, entry->data)
}

void
sb_observers_set_run_counter (SbObservers *self, atomic_uint *last_number)
{
  self->run_number = last_number;
}

void
sb_observers_emit_parameter (SbObservers *self, const SbParameterRead *read){
  EMIT (self, parameter, read, entry->data)
}

guint64 sb_observers_count_samples (const SbObservers *self)
{
  return self->n_samples;
}

guint
sb_observers_count_changes (const SbObservers *self)
{
  return self->n_changes;
}
