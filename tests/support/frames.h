/* Frames written as the manuals print them. */
#pragma once

#include "proto/frame.h"

/* "141: 9A 24 08 13 00 00 00 00" for CAN, "3E 12 01 00 51" for RS485. */
SbFrame frame_from_text (const char *text);
char *frame_to_text (const SbFrame *frame);

#define assert_frame(frame, expected)                                                              \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autofree char *actual_frame = frame_to_text (frame);                                         \
    g_assert_cmpstr (actual_frame, ==, expected);                                                  \
  }                                                                                                \
  G_STMT_END
