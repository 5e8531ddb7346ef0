#include "app/core/session/record-kinds.h"

#include "app/core/parameters/plan.h"

#include <math.h>

/* Longer than a tuning's trial, and shorter than it takes a person to judge a test. */
#define FOLD_MAX_GAP_US (4 * G_USEC_PER_SEC)

typedef enum
{
  LIKE_NOT,
  LIKE_IN_KIND,
  LIKE_IN_MOTOR,
  LIKE_IN_SUBJECT,
  LIKE_IN_VALUE,
} Likeness;

SbRecord
sb_event_to_record (const SbEvent *event)
{
  const char *note =
      event->kind == SB_EVENT_NOTE ? sb_reasons_get (&event->reasons, 0).texts[0] : "";

  return (SbRecord){ .time_us = event->time_us,
                     .kind = event->kind,
                     .motor = event->motor,
                     .text = note,
                     .parameter = event->parameter,
                     .store = event->store,
                     .result = event->result,
                     .old_value = event->old_value,
                     .new_value = event->new_value,
                     .reason = sb_reasons_get_name (&event->reasons),
                     .motor_id = event->motor_id };
}

static gboolean
has_result (const SbRecord *self, SbResult result)
{
  return g_strcmp0 (self->result, sb_result_get_name (result)) == 0;
}

gboolean
sb_record_is_bad_news (const SbRecord *self)
{
  return self->kind == SB_EVENT_LINK_LOST || self->kind == SB_EVENT_MOTOR_SILENT ||
         self->kind == SB_EVENT_STOP_ESCALATED || self->kind == SB_EVENT_STOP_UNCONFIRMED ||
         self->kind == SB_EVENT_TRIP || self->kind == SB_EVENT_DROPPED ||
         (self->kind == SB_EVENT_RESTARTED && g_strcmp0 (self->reason, "restarted") == 0) ||
         (self->kind == SB_EVENT_FAULTS && self->new_value > 0) ||
         (self->kind == SB_EVENT_CHECK && g_strcmp0 (self->result, "lost") == 0) ||
         has_result (self, SB_RESULT_FAILED);
}

static SbTopic
get_main_topic (const SbRecord *self)
{
  if (sb_record_is_expected (self))
    return SB_TOPIC_COMMISSIONING;
  switch (self->kind)
    {
    case SB_EVENT_STOP:
    case SB_EVENT_STOPPED:
    case SB_EVENT_STOP_ESCALATED:
    case SB_EVENT_STOP_UNCONFIRMED:
    case SB_EVENT_ARMED:
    case SB_EVENT_DISARMED:
    case SB_EVENT_COMMAND:
    case SB_EVENT_SWITCH:
    case SB_EVENT_TRIP:
      return SB_TOPIC_MOTION;
    case SB_EVENT_WRITE:
    case SB_EVENT_CHECK:
      return SB_TOPIC_PARAMETERS;
    case SB_EVENT_POSITION:
    case SB_EVENT_CALIBRATION:
    case SB_EVENT_ENCODER_CHECK:
    case SB_EVENT_ZERO:
    case SB_EVENT_READDRESS:
      return SB_TOPIC_COMMISSIONING;
    case SB_EVENT_NOTE:
      return SB_TOPIC_NOTES;
    default:
      return SB_TOPIC_PROBLEMS;
    }
}

gboolean
sb_record_has_topic (const SbRecord *self, SbTopic topic)
{
  if (topic == SB_TOPIC_ALL || topic == get_main_topic (self))
    return TRUE;
  return topic == SB_TOPIC_PROBLEMS &&
         (sb_record_is_bad_news (self) ||
          (self->kind == SB_EVENT_WRITE && has_result (self, SB_RESULT_UNKNOWN)));
}

static gboolean
is_routine (const SbRecord *self)
{
  if (self->kind != SB_EVENT_WRITE)
    return self->kind == SB_EVENT_COMMAND || self->kind == SB_EVENT_STOPPED;
  return g_strcmp0 (self->store, sb_store_get_name (SB_STORE_RAM)) == 0 &&
         (has_result (self, SB_RESULT_READ_BACK) || has_result (self, SB_RESULT_UNVERIFIED));
}

gboolean
sb_record_folds_with (const SbRecord *self, const SbRecord *previous)
{
  return self->motor == previous->motor && self->time_us - previous->time_us <= FOLD_MAX_GAP_US &&
         is_routine (self) && is_routine (previous);
}

static gboolean
asks_for_motion (const SbRecord *self)
{
  return self->kind == SB_EVENT_COMMAND && self->new_value != 0 && !isnan (self->new_value);
}

static Likeness
compare (const SbRecord *self, const SbRecord *other)
{
  if (self->kind != other->kind || sb_record_is_bad_news (self) != sb_record_is_bad_news (other))
    return LIKE_NOT;
  if (self->motor_id != other->motor_id)
    return LIKE_IN_KIND;
  /* A command's end has no value, and a test begins by commanding rest. */
  if (g_strcmp0 (self->parameter, other->parameter) != 0 ||
      !isnan (self->new_value) != !isnan (other->new_value) ||
      asks_for_motion (self) != asks_for_motion (other))
    return LIKE_IN_MOTOR;
  if (self->kind == SB_EVENT_NOTE)
    return g_str_equal (self->text, other->text) ? LIKE_IN_VALUE : LIKE_IN_SUBJECT;
  return self->new_value == other->new_value ? LIKE_IN_VALUE : LIKE_IN_SUBJECT;
}

gboolean
sb_records_find_like (const GArray *records, guint index, const GArray *others, guint *like)
{
  const SbRecord *record = &g_array_index (records, SbRecord, index);
  Likeness best = LIKE_NOT;
  guint n_wanted = 1;

  for (guint i = 0; i < others->len; i++)
    {
      const Likeness likeness = compare (record, &g_array_index (others, SbRecord, i));

      best = MAX (best, likeness);
    }
  if (best == LIKE_NOT)
    return FALSE;
  for (guint i = 0; i < index; i++)
    n_wanted += compare (record, &g_array_index (records, SbRecord, i)) >= best;
  for (guint i = 0; i < others->len && n_wanted > 0; i++)
    if (compare (record, &g_array_index (others, SbRecord, i)) == best)
      {
        *like = i;
        n_wanted--;
      }
  return TRUE;
}

gboolean
sb_records_find_landmark (const GArray *records, const GArray *others, guint *index)
{
  static gboolean (*const tests[]) (const SbRecord *) = { sb_record_is_bad_news, asks_for_motion };

  for (guint i = 0; i < G_N_ELEMENTS (tests); i++)
    {
      /* Each kind is looked for only once, however many there are of it. */
      gboolean is_absent[SB_N_EVENT_KINDS] = { FALSE };

      for (guint j = 0; j < records->len; j++)
        {
          const SbRecord *record = &g_array_index (records, SbRecord, j);
          guint like;

          if (is_absent[record->kind] || !tests[i](record))
            continue;
          if (sb_records_find_like (records, j, others, &like))
            {
              *index = j;
              return TRUE;
            }
          is_absent[record->kind] = TRUE;
        }
    }
  return FALSE;
}
