/* An event as a session stores it. */
#pragma once

#include "app/core/model/event.h"

/* Much smaller than an SbEvent. Strings are borrowed, printable, and NULL for none. */
typedef struct
{
  gint64 time_us;
  SbEventKind kind;
  guint motor;
  const char *text; /* in the language of the recording; never NULL */
  const char *parameter;
  const char *store;
  const char *result;
  double old_value;
  double new_value;

  const char *reason;
  const char *fields; /* JSON, unchecked */
  guint motor_id;
  const char *motor_name;
  double ratio; /* that motor's; 0 where the reason makes it needless */
} SbRecord;

/* As sb_event_describe(). A record whose data do not suffice gives its text. */
char *sb_record_describe (const SbRecord *self);
/* The same, but without naming the motor, unless that text calls it something else. */
char *sb_record_describe_reasons (const SbRecord *self);

/* Whether it tells of a restart that we asked for, which is no trouble. */
gboolean sb_record_is_expected (const SbRecord *self);

/* For the column `fields`. NULL where there are none. */
char *sb_reasons_to_json (const SbReasons *self);
/* Takes anything. FALSE unless every reason is known and has its fields, of their types. */
gboolean sb_reasons_from_json (SbReasons *self, const char *name, const char *json);
