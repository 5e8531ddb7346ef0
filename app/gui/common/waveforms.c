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
  SbSample sample;
} Recent;

struct _SbWaveforms
{
  GObject parent_instance;

  guint handle;
  SbWaveform *tracks[SB_N_TRACKS]; /* those after the channels are NULL until they have a value */
  double plotted_s;                /* of the last sample */
  gboolean in_gap;
  Recent *recent; /* a ring, made with the first sample */
  guint64 n_recent;
  SbCoverage coverage;
  guint64 filled_at[SB_N_TRACKS]; /* where each waveform began then */
  gboolean overlaid;
  guint style;
};

G_DEFINE_FINAL_TYPE (SbWaveforms, sb_waveforms, G_TYPE_OBJECT)

enum
{
  PROP_OVERLAID = 1,
  PROP_STYLE,
};

static guint commanded_signal;

static void
sb_waveforms_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  if (id == PROP_OVERLAID)
    g_value_set_boolean (value, SB_WAVEFORMS (object)->overlaid);
  else if (id == PROP_STYLE)
    g_value_set_uint (value, SB_WAVEFORMS (object)->style);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
sb_waveforms_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  if (id == PROP_OVERLAID)
    SB_WAVEFORMS (object)->overlaid = g_value_get_boolean (value);
  else if (id == PROP_STYLE)
    SB_WAVEFORMS (object)->style = g_value_get_uint (value);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
sb_waveforms_finalize (GObject *object)
{
  SbWaveforms *self = SB_WAVEFORMS (object);

  for (guint i = 0; i < SB_N_TRACKS; i++)
    g_clear_object (&self->tracks[i]);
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
  g_object_class_install_property (object_class, PROP_STYLE,
                                   g_param_spec_uint ("style", NULL, NULL, 0, G_MAXUINT, 0,
                                                      G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS));
  commanded_signal = g_signal_new ("commanded", SB_TYPE_WAVEFORMS, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 0);
}

static void
sb_waveforms_init (SbWaveforms *self)
{
  self->coverage = (SbCoverage){ -INFINITY, INFINITY, 0, -INFINITY };
}

static SbWaveform *
make_waveform (const SbWaveforms *self)
{
  return sb_waveform_new (WAVEFORM_CAPACITY / (self->handle > N_ROOMY_MOTORS ? 2 : 1));
}

SbWaveforms *
sb_waveforms_get (SbMotorItem *item)
{
  SbWaveforms *self = g_object_get_data (G_OBJECT (item), "sb-waveforms");

  if (self != NULL)
    return self;
  self = g_object_new (SB_TYPE_WAVEFORMS, NULL);
  self->handle = sb_motor_item_get_motor (item)->handle;
  self->style = self->handle - 1;
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    self->tracks[i] = make_waveform (self);
  g_object_set_data_full (G_OBJECT (item), "sb-waveforms", self, g_object_unref);
  return self;
}

SbWaveform *
sb_waveforms_get_samples (SbWaveforms *self, SbChannel channel)
{
  g_return_val_if_fail (channel < SB_N_CHANNELS, NULL);

  return self->tracks[channel];
}

SbWaveform *
sb_waveforms_get_commands (SbWaveforms *self, SbChannel channel)
{
  g_return_val_if_fail (channel < SB_N_CHANNELS, NULL);

  return channel <= SB_CHANNEL_ANGLE ? self->tracks[SB_TRACK_EFFORT_TARGET + channel] : NULL;
}

SbWaveform *
sb_waveforms_get_errors (SbWaveforms *self, SbChannel channel)
{
  if (channel == SB_CHANNEL_SPEED)
    return self->tracks[SB_TRACK_SPEED_ERROR];
  return channel == SB_CHANNEL_ANGLE ? self->tracks[SB_TRACK_ANGLE_ERROR] : NULL;
}

SbWaveform *
sb_waveforms_get_track (SbWaveforms *self, guint track)
{
  g_return_val_if_fail (track < SB_N_TRACKS, NULL);

  return self->tracks[track];
}

guint
sb_waveforms_get_style (SbWaveforms *self)
{
  return self->style;
}

gboolean
sb_waveforms_get_overlaid (SbWaveforms *self)
{
  return self->overlaid;
}

static SbWaveform *
ensure_track (SbWaveforms *self, SbTrack track)
{
  if (self->tracks[track] == NULL)
    {
      self->tracks[track] = make_waveform (self);
      g_signal_emit (self, commanded_signal, 0);
    }
  return self->tracks[track];
}

static gboolean
is_target (SbTrack track)
{
  return track >= SB_TRACK_EFFORT_TARGET && track <= SB_TRACK_ANGLE_TARGET;
}

static void
end_line (SbWaveforms *self, SbTrack track)
{
  if (self->tracks[track] != NULL && is_target (track))
    sb_waveform_end_hold (self->tracks[track], self->plotted_s);
  else if (self->tracks[track] != NULL)
    sb_waveform_append_gap (self->tracks[track]);
}

static void
plot_gap (SbWaveforms *self)
{
  for (SbTrack i = 0; i < SB_N_TRACKS; i++)
    end_line (self, i);
}

static gboolean
holds (const SbWaveform *waveform, double value)
{
  double last;

  return waveform != NULL && !sb_waveform_ends_in_gap (waveform) &&
         sb_waveform_get_last (waveform, NULL, &last) && last == value;
}

static void
plot_recent (SbWaveforms *self, const Recent *recent)
{
  if (recent->follows_gap)
    plot_gap (self);
  /* Targets go first, so that a trigger which their lanes set up anew sees the sample. */
  for (SbTrack i = SB_TRACK_EFFORT_TARGET; i < SB_N_TRACKS; i++)
    {
      double value = sb_sample_get_track (&recent->sample, i);

      if (isnan (sb_sample_get_target (&recent->sample, sb_track_get_channel (i))))
        end_line (self, i);
      else if (!isnan (value) && !(is_target (i) && holds (self->tracks[i], value)))
        sb_waveform_append (ensure_track (self, i), recent->time_s, value);
    }
  for (guint i = 0; i < SB_N_CHANNELS; i++)
    if (!isnan (recent->sample.values[i]))
      sb_waveform_append (self->tracks[i], recent->time_s, recent->sample.values[i]);
  self->plotted_s = recent->time_s;
}

static void
add_sample (SbWaveforms *self, double time_s, const SbSample *sample)
{
  Recent *recent;

  if (self->recent == NULL)
    self->recent = g_new (Recent, N_RECENT);
  recent = &self->recent[self->n_recent++ % N_RECENT];
  *recent = (Recent){ time_s, self->in_gap, *sample };
  plot_recent (self, recent);
  self->in_gap = FALSE;
}

SbCoverage
sb_waveforms_get_coverage (SbWaveforms *self)
{
  SbCoverage coverage = self->coverage;

  for (guint i = 0; i < SB_N_TRACKS; i++)
    if (self->tracks[i] != NULL && sb_waveform_get_begin (self->tracks[i]) > self->filled_at[i])
      coverage.from_s = MAX (
          coverage.from_s,
          sb_waveform_get_entry (self->tracks[i], sb_waveform_get_begin (self->tracks[i])).time_s);
  return coverage;
}

/* The samples that the file did not have yet, or else just the newest, to keep the trace alive. */
static void
plot_tail (SbWaveforms *self, double after_s)
{
  guint64 first = self->n_recent - MIN (self->n_recent, N_RECENT);

  self->plotted_s = after_s;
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
  double end_s = (double) sb_history_get_end_us (history, self->handle) / G_USEC_PER_SEC;

  for (SbTrack i = 0; i < SB_N_TRACKS; i++)
    {
      const GArray *points = sb_history_get_points (history, self->handle, i);

      if (points == NULL && self->tracks[i] == NULL)
        continue;
      sb_waveform_clear (ensure_track (self, i));
      self->filled_at[i] = sb_waveform_get_begin (self->tracks[i]);
      sb_waveform_append_points (self->tracks[i], points);
    }
  self->coverage = coverage;
  if (self->recent != NULL)
    plot_tail (self, end_s);
  for (SbTrack i = 0; i < SB_N_TRACKS; i++)
    if (self->tracks[i] != NULL)
      sb_waveform_set_coverage (self->tracks[i], self->coverage.from_s, self->coverage.to_s,
                                sb_history_is_thinned (history, self->handle, i) ? end_s
                                                                                 : -INFINITY);
}

void
sb_waveform_append_points (SbWaveform *waveform, const GArray *points)
{
  for (guint i = 0; points != NULL && i < points->len; i++)
    sb_waveform_append (waveform, g_array_index (points, SbPoint, i).time_s,
                        g_array_index (points, SbPoint, i).value);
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
fill_from_replay (SbReplay *replay)
{
  SbSource *source = SB_SOURCE (replay);
  double end_s = sb_replay_get_end_s (replay);

  for (guint handle = 1; handle <= sb_source_count_handles (source); handle++)
    sb_waveforms_fill (find (source, handle), sb_replay_get_overview (replay),
                       (SbCoverage){ -INFINITY, INFINITY, end_s / SB_SNAPSHOT_COLUMNS, end_s });
}

void
sb_waveforms_follow (SbSource *source)
{
  g_signal_connect (source, "sample", G_CALLBACK (on_sample), NULL);
  g_signal_connect (source, "gap", G_CALLBACK (on_gap), NULL);
  if (SB_IS_REPLAY (source))
    fill_from_replay (SB_REPLAY (source));
}

void
sb_waveforms_refine_present (SbWaveforms *self, const SbHistory *history, double time_s)
{
  for (SbTrack i = 0; i < SB_N_TRACKS; i++)
    {
      const GArray *points = sb_history_get_points (history, self->handle, i);
      double value = NAN;

      for (guint j = 0;
           points != NULL && j < points->len && g_array_index (points, SbPoint, j).time_s <= time_s;
           j++)
        value = g_array_index (points, SbPoint, j).value;
      if (self->tracks[i] != NULL)
        sb_waveform_supply_reading (self->tracks[i], time_s, value);
    }
}

SbSample
sb_waveforms_get_present (SbSource *source, SbMotorItem *item)
{
  const SbWaveforms *self = sb_waveforms_get (item);
  const double time_s = sb_source_get_elapsed_s (source);
  SbSample sample = *sb_motor_item_get_sample (item);

  /* A replay's samples stay in its file, but for the stretch that is in view. */
  for (guint i = 0; SB_IS_REPLAY (source) && i < SB_N_CHANNELS; i++)
    sample.values[i] = sb_waveform_read (self->tracks[i], time_s);
  return sample;
}
