/* What a motor measured at one moment. */
#pragma once

#include "app/core/model/target.h"
#include "proto/parameter.h"

typedef enum
{
  SB_CHANNEL_EFFORT, /* iq or power */
  SB_CHANNEL_SPEED,
  SB_CHANNEL_ANGLE,
  SB_CHANNEL_TEMPERATURE,
  SB_CHANNEL_VOLTAGE,
  SB_CHANNEL_SUPPLY_CURRENT,
  SB_CHANNEL_PHASE_A,
  SB_CHANNEL_PHASE_B,
  SB_CHANNEL_PHASE_C,
  SB_N_CHANNELS,
} SbChannel;

/* Values are raw: counts of current, and the rotor's speed and angle. So a corrected series or
 * ratio corrects the past too; sb_motor_describe_channel() gives the factors. NAN is "not
 * measured this time", which is usual for the slower channels, and is no gap. */
typedef struct
{
  gint64 time_us;
  guint motor; /* a handle */
  double values[SB_N_CHANNELS];
  SbTarget target;
  gboolean has_faults; /* they are known */
  guint faults;        /* SbFault bits, as last reported */
} SbSample;

/* What can be plotted: each SbChannel, and then these. Sessions store the numbers. */
typedef enum
{
  SB_TRACK_EFFORT_TARGET = SB_N_CHANNELS,
  SB_TRACK_SPEED_TARGET,
  SB_TRACK_ANGLE_TARGET,
  SB_TRACK_SPEED_ERROR,
  SB_TRACK_ANGLE_ERROR,
  SB_N_TRACKS,
} SbTrack;

/* These three are raw, and NAN for none. */
double sb_sample_get_target (const SbSample *self, SbChannel channel);
/* The following error: the target less what was measured. */
double sb_sample_get_error (const SbSample *self, SbChannel channel);
double sb_sample_get_track (const SbSample *self, SbTrack track);

/* The one whose unit it has. */
SbChannel sb_track_get_channel (SbTrack track);

/* A parameter as it was found, so that a session can tell before from after. */
typedef struct
{
  gint64 time_us;
  guint motor;
  const char *parameter; /* the strings are static */
  const char *store;
  const char *state;
  double value; /* in users' units; NAN when unknown */
} SbParameterRead;
