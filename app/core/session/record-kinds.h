/* How events are sorted for people: what they are about, and which may be folded away. */
#pragma once

#include "app/core/session/record.h"

/* Fewer routine events in a row are shown one by one. */
#define SB_FOLD_MIN_RECORDS 4

typedef enum
{
  SB_TOPIC_ALL,
  SB_TOPIC_PROBLEMS, /* and their ends */
  SB_TOPIC_MOTION,
  SB_TOPIC_PARAMETERS,
  SB_TOPIC_COMMISSIONING,
  SB_TOPIC_NOTES,
} SbTopic;

/* Without its words, unless it is a note. It borrows from the event. */
SbRecord sb_event_to_record (const SbEvent *event);

gboolean sb_record_is_bad_news (const SbRecord *self);
/* An event may have several. */
gboolean sb_record_has_topic (const SbRecord *self, SbTopic topic);

/* Whether the two belong in one fold, as a test's commands, stops and writes to RAM do when they
 * succeed. Any other event ends a fold, so none is ever hidden in one. */
gboolean sb_record_folds_with (const SbRecord *self, const SbRecord *previous);

/* Of the SbRecord in `others`, the one most like record `index` of `records`: the third of its like
 * for the third, as far as there are that many. FALSE if there is none. */
gboolean
sb_records_find_like (const GArray *records, guint index, const GArray *others, guint *like);
/* Of `records`, the one to align the two at unless the user says: the first problem that both have,
 * or else the first command that asks for motion. FALSE if there is neither. */
gboolean sb_records_find_landmark (const GArray *records, const GArray *others, guint *index);
