/* What a motor measured at one moment. */
#pragma once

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
} SbSample;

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
