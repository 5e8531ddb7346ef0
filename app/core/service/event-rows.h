/* A source's events as a list shows them: filtered, and with each stretch of routine folded into
 * one row. It is a GListModel of SbEventRow. It keeps up with the log from the main loop, in spells
 * so short that they hold no one up.
 *
 * Signals:
 *   updated ()  after each change; folds may have grown too */
#pragma once

#include "app/core/service/event-log.h"

G_BEGIN_DECLS

typedef struct
{
  const char *text; /* as for sb_trace_filter_new(); may be NULL. What it finds is not folded */
  SbTopic topic;
  guint motor; /* a handle, or 0 for all. What concerns the whole bus concerns each */
} SbEventFilter;

/* What a row stands for: one event, or a fold. */
typedef struct
{
  guint first; /* numbers in the log */
  guint last;
  gboolean is_in_fold;

  gboolean is_fold;
  gboolean is_expanded;
  guint n_writes;
  guint n_commands; /* and stops */
} SbEventSpan;

#define SB_TYPE_EVENT_ROW (sb_event_row_get_type ())
G_DECLARE_FINAL_TYPE (SbEventRow, sb_event_row, SB, EVENT_ROW, GObject)

const SbEventSpan *sb_event_row_get_span (SbEventRow *self);

#define SB_TYPE_EVENT_ROWS (sb_event_rows_get_type ())
G_DECLARE_FINAL_TYPE (SbEventRows, sb_event_rows, SB, EVENT_ROWS, GObject)

SbEventRows *sb_event_rows_new (SbSource *source);
void sb_event_rows_set_filter (SbEventRows *self, const SbEventFilter *filter);
/* Some events have yet to be looked at. */
gboolean sb_event_rows_is_busy (SbEventRows *self);
guint sb_event_rows_count_matches (SbEventRows *self);
/* How many rows begin before the event of that number. */
guint sb_event_rows_count_before (SbEventRows *self, guint index);
/* The first event of the nearest row after the playhead, or before it; or SB_NO_EVENT. */
guint sb_event_rows_find_adjacent (SbEventRows *self, gboolean forwards);
/* Shows or hides the events of the fold at `position`, in rows of their own after it. */
void sb_event_rows_set_expanded (SbEventRows *self, guint position, gboolean is_expanded);

G_END_DECLS
