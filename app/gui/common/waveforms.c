#include "app/gui/common/waveforms.h"

#include "app/core/service/replay.h"

#include <math.h>

/* Under three minutes at 100 Hz. What is older comes back from the session file. */
#define WAVEFORM_CAPACITY 16384
/* On a crowded bus each motor gets fewer samples, and their memory adds up. */
#define N_ROOMY_MOTORS 8
/* More than the recorder can be behind, at the highest rate. */
#define N_RECENT 4096

typedef struct
{
  double time_s;
  gboolean follows_gap;
  double values[SB_N_CHANNELS];
} Recent;

struct _SbWaveforms
{
  GObject parent_instance;

  guint handle;
  SbWaveform *samples[SB_N_CHANNELS];
  SbWaveform *commands[SB_N_CHANNELS];
  gboolean in_gap;
  Recent *recent; /* a ring, made with the first sample */
  guint64 n_recent;
  SbCoverage coverage;
  guint64 filled_at[SB_N_CHANNELS]; /* where each waveform began then */
  gboolean overlaid;
};

G_DEFINE_FINAL_TYPE (SbWaveforms, sb_waveforms, G_TYPE_OBJECT)

enum
{
  PROP_OVERLAID = 1,
};

static void
sb_waveforms_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  if (id == PROP_OVERLAID)
    g_value_set_boolean (value, SB_WAVEFORMS (object)->overlaid);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
sb_waveforms_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  if (id == PROP_OVERLAID)
    SB_WAVEFORMS (object)->overlaid = g_value_get_boolean (value);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
sb_waveforms_finalize (GObject *object)
{
  SbWaveforms *self = SB_WAVEFORMS (object);

  for (guint i = 0; i < SB_N_CHANNELS; i++)
    {
      g_object_unref (self->samples[i]);
      g_clear_object (&self->commands[i]);
    }

  g_free (self->recent);
  G_OBJECT_CLASS (sb_waveforms_parent_class)->finalize (object);
}

static void
sb_waveforms_class_init (SbWaveformsClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->get_property = sb_waveforms_get_property;
  object_class->set_property = sb_waveforms_set_property;
  object_class->finalize = sb_waveforms_finalize;

  g_object_class_install_property (
      object_class, PROP_OVERLAID,
      g_param_spec_boolean ("overlaid", NULL, NULL, FALSE,
                            G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS));
}

static void
sb_waveforms_init (SbWaveforms *self)
{
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    self->samples[i] = sb_waveform_new (WAVEFORM_CAPACITY);
  self->coverage = (SbCoverage){ -INFINITY, INFINITY, 0, -INFINITY };
}

SbWaveforms *
sb_waveforms_get (SbMotorItem *item)
{
  SbWaveforms *self = g_object_get_data (G_OBJECT (item), "sb-waveforms");

  if (self != NULL)
    return self;
  self = g_object_new (SB_TYPE_WAVEFORMS, NULL);
  self->handle = sb_motor_item_get_motor (item)->handle;
  for (guint i = 0; self->handle > N_ROOMY_MOTORS && i < SB_N_CHANNELS; i++)
    sb_waveform_set_capacity (self->samples[i], WAVEFORM_CAPACITY / 2);
  g_object_set_data_full (G_OBJECT (item), "sb-waveforms", self, g_object_unref);
  return self;
}

SbWaveform *
sb_waveforms_get_samples (SbWaveforms *self, SbChannel channel)
{
  g_return_val_if_fail (channel < SB_N_CHANNELS, NULL);

  return self->samples[channel];
}

SbWaveform *
sb_waveforms_get_commands (SbWaveforms *self, SbChannel channel)
{
  g_return_val_if_fail (channel < SB_N_CHANNELS, NULL);

  return self->commands[channel];
}

guint
sb_waveforms_get_style (SbWaveforms *self)
{
  return self->handle - 1;
}

gboolean
sb_waveforms_get_overlaid (SbWaveforms *self)
{
  return self->overlaid;
}

static void
plot_gap (SbWaveforms *self)
{
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    sb_waveform_append_gap (self->samples[i]);
}

static void
plot_recent (SbWaveforms *self, const Recent *recent)
{
  if (recent->follows_gap)
    plot_gap (self);
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    if (!isnan (recent->values[i]))
      sb_waveform_append (self->samples[i], recent->time_s, recent->values[i]);
}

static void
add_sample (SbWaveforms *self, double time_s, const SbSample *sample)
{
  Recent *recent;

  if (self->recent == NULL)
    self->recent = g_new (Recent, N_RECENT);
  recent = &self->recent[self->n_recent++ % N_RECENT];
  *recent = (Recent){ time_s, self->in_gap };
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    recent->values[i] = sample->values[i];
  plot_recent (self, recent);
  self->in_gap = FALSE;
}

SbCoverage
sb_waveforms_get_coverage (SbWaveforms *self)
{
  SbCoverage coverage = self->coverage;

  for (guint i = 0; i < SB_N_CHANNELS; i++)
    if (sb_waveform_get_begin (self->samples[i]) > self->filled_at[i])
      coverage.from_s =
          MAX (coverage.from_s,
               sb_waveform_get_entry (self->samples[i], sb_waveform_get_begin (self->samples[i]))
                   .time_s);
  return coverage;
}

/* The samples that the file did not have yet, or else just the newest, to keep the trace alive. */
static void
plot_tail (SbWaveforms *self, double after_s)
{
  guint64 first = self->n_recent - MIN (self->n_recent, N_RECENT);

  if (first == 0 || self->recent[first % N_RECENT].time_s <= self->coverage.to_s)
    self->coverage.to_s = INFINITY;
  else
    first = self->n_recent - 1;
  if (first > 0 && self->recent[first % N_RECENT].time_s > after_s)
    plot_gap (self);
  for (guint64 i = first; i < self->n_recent; i++)
    if (self->recent[i % N_RECENT].time_s > after_s)
      plot_recent (self, &self->recent[i % N_RECENT]);
  if (self->in_gap)
    plot_gap (self);
}

void
sb_waveforms_fill (SbWaveforms *self, const SbHistory *history, SbCoverage coverage)
{
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    {
      sb_waveform_clear (self->samples[i]);
      self->filled_at[i] = sb_waveform_get_begin (self->samples[i]);
      sb_waveform_append_points (self->samples[i],
                                 sb_history_get_points (history, self->handle, i));
    }
  self->coverage = coverage;
  if (self->recent != NULL)
    plot_tail (self, (double) sb_history_get_end_us (history, self->handle) / G_USEC_PER_SEC);
}

void
sb_waveform_append_points (SbWaveform *waveform, const GArray *points)
{
  for (guint i = 0; points != NULL && i < points->len; i++)
    sb_waveform_append (waveform, g_array_index (points, SbPoint, i).time_s,
                        g_array_index (points, SbPoint, i).value);
}

static void
add_command (SbWaveforms *self, double time_s, SbChannel channel, double target)
{
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    if (self->commands[i] != NULL && (i != channel || isnan (target)))
      sb_waveform_end_hold (self->commands[i], time_s);
  if (isnan (target))
    return;
  if (self->commands[channel] == NULL)
    self->commands[channel] = sb_waveform_new (WAVEFORM_CAPACITY);
  sb_waveform_append (self->commands[channel], time_s, target);
}

static SbWaveforms *
find (SbSource *source, guint handle)
{
  return sb_waveforms_get (sb_source_get_item (source, handle));
}

static void
on_sample (SbSource *source, const SbSample *sample)
{
  add_sample (find (source, sample->motor), sb_source_to_seconds (source, sample->time_us), sample);
}

static void
on_gap (SbSource *source, SbMotorItem *item)
{
  SbWaveforms *self = sb_waveforms_get (item);

  self->in_gap = TRUE;
  plot_gap (self);
}

static void
on_event (SbSource *source, const SbEvent *event)
{
  if (event->kind == SB_EVENT_COMMAND)
    add_command (find (source, event->motor), sb_source_to_seconds (source, event->time_us),
                 event->channel, event->target);
}

static void
fill_from_replay (SbReplay *replay)
{
  SbSource *source = SB_SOURCE (replay);
  const GArray *records = sb_replay_get_timeline (replay)->records;
  double end_s = sb_replay_get_end_s (replay);

  for (guint handle = 1; handle <= sb_source_count_handles (source); handle++)
    sb_waveforms_fill (find (source, handle), sb_replay_get_overview (replay),
                       (SbCoverage){ -INFINITY, INFINITY, end_s / SB_SNAPSHOT_COLUMNS, end_s });
  for (guint i = 0; i < records->len; i++)
    {
      const SbRecord *record = &g_array_index (records, SbRecord, i);

      if (record->kind == SB_EVENT_COMMAND && record->motor != 0)
        add_command (find (source, record->motor), sb_source_to_seconds (source, record->time_us),
                     record->channel, record->target);
    }
}

void
sb_waveforms_follow (SbSource *source)
{
  g_signal_connect (source, "sample", G_CALLBACK (on_sample), NULL);
  g_signal_connect (source, "gap", G_CALLBACK (on_gap), NULL);
  g_signal_connect (source, "event", G_CALLBACK (on_event), NULL);
  if (SB_IS_REPLAY (source))
    fill_from_replay (SB_REPLAY (source));
}

SbSample
sb_waveforms_get_present (SbSource *source, SbMotorItem *item)
{
  SbSample sample = *sb_motor_item_get_sample (item);

  /* A replay's samples stay in its file, but for the stretch that is in view. */
  for (guint i = 0; SB_IS_REPLAY (source) && i < SB_N_CHANNELS; i++)
    sample.values[i] = sb_waveform_get_held (sb_waveforms_get (item)->samples[i],
                                             sb_source_get_elapsed_s (source));
  return sample;
}
