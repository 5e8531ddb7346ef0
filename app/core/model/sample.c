#include "app/core/model/sample.h"

#include <math.h>

static const SbChannel target_channels[SB_N_TARGET_KINDS] = {
  [SB_TARGET_NONE] = SB_N_CHANNELS,
  [SB_TARGET_IQ] = SB_CHANNEL_EFFORT,
  [SB_TARGET_SPEED] = SB_CHANNEL_SPEED,
  [SB_TARGET_ANGLE] = SB_CHANNEL_ANGLE,
  [SB_TARGET_ANGLE_OTHER_TURN] = SB_CHANNEL_ANGLE,
  [SB_TARGET_ANGLE_OTHER_SHAFT] = SB_CHANNEL_ANGLE,
  [SB_TARGET_POWER] = SB_CHANNEL_EFFORT,
};

double
sb_sample_get_target (const SbSample *self, SbChannel channel)
{
  return target_channels[self->target.kind] == channel ? self->target.value : NAN;
}

double
sb_sample_get_error (const SbSample *self, SbChannel channel)
{
  double error = sb_sample_get_target (self, channel) - self->values[channel];

  if (self->target.kind == SB_TARGET_ANGLE_OTHER_SHAFT)
    return NAN;
  return self->target.kind == SB_TARGET_ANGLE_OTHER_TURN ? remainder (error, 360) : error;
}

double
sb_sample_get_track (const SbSample *self, SbTrack track)
{
  if (track >= SB_TRACK_SPEED_ERROR)
    return sb_sample_get_error (self, sb_track_get_channel (track));
  if (track >= SB_TRACK_EFFORT_TARGET)
    return sb_sample_get_target (self, sb_track_get_channel (track));
  return self->values[track];
}

SbChannel
sb_track_get_channel (SbTrack track)
{
  if (track >= SB_TRACK_SPEED_ERROR)
    return SB_CHANNEL_SPEED + (track - SB_TRACK_SPEED_ERROR);
  return track >= SB_TRACK_EFFORT_TARGET ? track - SB_TRACK_EFFORT_TARGET : track;
}
