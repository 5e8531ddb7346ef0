/* Literal frames beside their meaning, written out. */
#pragma once

#include "proto/codec.h"

typedef struct
{
  const char *frame;
  const char *info;
  gboolean decode_only; /* a variant that we accept but would not write the same way */
} Golden;

/* "read-status 1 temperature_c=36 voltage_v=48.72" */
char *describe_message (const SbMessage *message);

/* Each frame must decode to its meaning, and that must encode to the frame. */
void check_golden (const SbDialect *dialect, gboolean is_reply, const Golden *rows, gsize n_rows);

#define check_requests(dialect, rows) check_golden (dialect, FALSE, rows, G_N_ELEMENTS (rows))
#define check_replies(dialect, rows) check_golden (dialect, TRUE, rows, G_N_ELEMENTS (rows))
