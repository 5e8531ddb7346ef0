/* How a status is to be taken. */
#pragma once

typedef enum
{
  SB_TONE_NEUTRAL,
  SB_TONE_BUSY,
  SB_TONE_SUCCESS,
  SB_TONE_FAILURE,
} SbTone;
