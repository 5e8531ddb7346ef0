/* Why something happened, as data. Each reason stands for one or more whole sentences, which the
 * table in app/core/model/reason-table.c has, with the names and types of its fields. */
#pragma once

#include <glib.h>

#define SB_MAX_REASONS 12
#define SB_REASON_MAX_VALUES 4

/* Its numbers and its texts are each in the order of its fields. */
typedef struct
{
  const char *name; /* static */
  double numbers[SB_REASON_MAX_VALUES];
  const char *texts[SB_REASON_MAX_VALUES];
} SbReason;

/* A plain value, which holds its own texts. It starts zeroed. */
typedef struct
{
  guint n_reasons;
  guint main; /* those before it only introduce it */
  struct
  {
    const char *name;
    double numbers[SB_REASON_MAX_VALUES];
    guint16 texts[SB_REASON_MAX_VALUES]; /* places in `pool`, whose first byte stays 0 */
  } entries[SB_MAX_REASONS];
  guint n_bytes;
  char pool[800];
} SbReasons;

/* One reason, until the end of the block: SB_REASONS ("still-turning", { speed_dps }). */
#define SB_REASONS(...) sb_reasons_add (&(SbReasons){ 0 }, &(SbReason){ __VA_ARGS__ })

/* These three return `self`. Texts that do not fit are cut, at a character's boundary. */
SbReasons *sb_reasons_add (SbReasons *self, const SbReason *reason);
SbReasons *sb_reasons_append (SbReasons *self, const SbReasons *more);
SbReasons *sb_reasons_prefix (SbReasons *self, const SbReasons *introduction);
/* Its texts point into `self`, and are never NULL. */
SbReason sb_reasons_get (const SbReasons *self, guint index);
/* That of the main one. */
const char *sb_reasons_get_name (const SbReasons *self);

/* Gives an error that has just been set its cause as data, for the events that it may end up in. */
void sb_error_set_reasons (GError **error, const SbReasons *reasons);
/* For an error that has none, or whose message has changed since, the reason is "text". */
SbReasons sb_error_get_reasons (const GError *error);
