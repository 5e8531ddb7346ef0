/* Every reason that an event can have, with its words and its fields. */
#pragma once

#include <glib.h>

#define SB_REASON_MAX_FIELDS 5

/* Any number goes by "%s" too, but for the first type. */
typedef enum
{
  SB_REASON_NUMBER,
  SB_REASON_FAULTS,    /* SbFault bits */
  SB_REASON_ERRNO,     /* the system's */
  SB_REASON_MOTOR,     /* an ID; the reason's last field is its name */
  SB_REASON_VALUE,     /* a parameter's, or NAN for unknown; the last field is its unit */
  SB_REASON_NEW_VALUE, /* likewise, but NAN is the factory's value */
  SB_REASON_FACT,      /* or NAN; it is the only field, and the words are its label */

  /* These are texts. */
  SB_REASON_TEXT,     /* a name, or a user's or a device's own words */
  SB_REASON_KEYS,     /* of parameters or of a bound */
  SB_REASON_EVIDENCE, /* the name of an SbEvidence */
  SB_REASON_WORD,     /* a fact that is an untranslated word, or empty for unknown */
} SbReasonType;

typedef struct
{
  const char *name;
  SbReasonType type;
} SbReasonField;

typedef struct
{
  const char *name;
  const char *words;                              /* an untranslated format */
  SbReasonField fields[SB_REASON_MAX_FIELDS + 1]; /* up to one with no name */
} SbReasonInfo;

/* Up to one with no name. */
extern const SbReasonInfo sb_reason_table[];

/* NULL if there is none. */
const SbReasonInfo *sb_reason_info_find (const char *name);
