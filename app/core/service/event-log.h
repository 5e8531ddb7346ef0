/* The events and notes of a source, live or replayed, numbered in the order of time.
 *
 * Signals:
 *   appended ()    there is one more, at the end
 *   renumbered ()  one has come in between, or the oldest have gone
 *   chosen ()      see sb_event_log_choose() */
#pragma once

#include "app/core/service/source.h"
#include "app/core/session/record-kinds.h"

G_BEGIN_DECLS

/* Of a live source; its session has them all. */
#define SB_EVENT_LOG_CAPACITY 200000
#define SB_NO_EVENT G_MAXUINT

#define SB_TYPE_EVENT_LOG (sb_event_log_get_type ())
G_DECLARE_FINAL_TYPE (SbEventLog, sb_event_log, SB, EVENT_LOG, GObject)

/* The source owns the result. That of a live source begins with the first call. */
SbEventLog *sb_event_log_get (SbSource *source);

/* SbRecord. Put them into words by sb_event_log_describe() alone. */
const GArray *sb_event_log_get_records (SbEventLog *self);
const SbRecord *sb_event_log_get_record (SbEventLog *self, guint index);
/* As sb_event_describe(). */
const char *sb_event_log_describe (SbEventLog *self, guint index);
/* Since the session began. */
double sb_event_log_get_time_s (SbEventLog *self, guint index);
/* How many have happened by now, or by the playhead. */
guint sb_event_log_count_passed (SbEventLog *self);
/* How many of the oldest it no longer holds. */
guint sb_event_log_count_dropped (SbEventLog *self);

/* The one that the user has picked last, or SB_NO_EVENT. */
void sb_event_log_choose (SbEventLog *self, guint index);
guint sb_event_log_get_chosen (SbEventLog *self);

G_END_DECLS
