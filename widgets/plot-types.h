/* What the owner of a scope hands to it. */
#pragma once

#include "widgets/waveform.h"

G_BEGIN_DECLS

#define SB_NO_STYLE G_MAXUINT

/* Traces of one name and style share an entry in the legend, whichever lanes they are in. */
typedef struct
{
  SbWaveform *waveform;
  const char *name; /* may be NULL */
  guint style;
  double factor;
  double offset_s;       /* is added to the waveform's times */
  gboolean is_reference; /* each value holds until the next entry */
  gboolean is_faded;     /* paler, and behind the others, as for a second recording */
} SbTraceOptions;

typedef enum
{
  SB_LINE_LIMIT, /* red and solid */
  SB_LINE_BOUND, /* amber, of dashes and dots */
} SbLineKind;

/* A horizontal line, shown with its label and its value. One that is far from the traces does not
 * widen the range, and is named at the lane's edge. Two of one label at ±value are named once. */
typedef struct
{
  const char *label;
  double value; /* in the lane's unit; skipped unless it is finite */
  SbLineKind kind;
  gboolean is_strong; /* heavier, first to get a label, and always in the automatic range */
} SbLine;

/* Returns a new string with @decimals of a second. @in_full is for the time under the pointer,
 * which has room for more, such as the time of day. */
typedef char *(*SbTimeFormatFunc) (double time_s, int decimals, gboolean in_full, gpointer data);

G_END_DECLS
