/* One physical motor, whatever its ID. What was verified, measured or written belongs to it. */
#pragma once

#include "proto/link/address.h"

#define SB_KEY_BYTES 112
#define SB_ADAPTER_BYTES G_SIZEOF_MEMBER (SbAddress, device)
#define SB_SERIAL_MAX_CHARS 40
#define SB_SERIAL_BYTES (SB_SERIAL_MAX_CHARS * 4 + 1)

typedef struct
{
  char key[SB_KEY_BYTES];      /* names what is stored about it; empty if that is not known */
  char label[SB_SERIAL_BYTES]; /* the serial number on its label, as the user gave it */
  double offset;               /* its encoder's when it was recognised; NAN if that was not read */
  gboolean is_replacement;     /* another unit had its place before it */
  gboolean is_doubtful;        /* too little could be read, so it passes for a new one for now */
} SbUnitInfo;

typedef enum
{
  SB_CLAIM_NONE,
  SB_CLAIM_SAME, /* it is the unit that it was thought to have replaced */
  SB_CLAIM_NEW,
} SbClaimKind;

/* The user's word on which unit a motor is. It goes before what can be read, bar a serial number.
 */
typedef struct
{
  SbClaimKind kind;
  char label[SB_SERIAL_BYTES]; /* may be empty */
} SbClaim;

/* From what a user typed. Fails with SB_ERROR_REFUSED. */
gboolean sb_claim_set_label (SbClaim *self, const char *text, GError **error);
/* In either case. */
gboolean sb_serials_equal (const char *a, const char *b);
/* Whether both are known, and differ. */
gboolean sb_serials_conflict (const char *a, const char *b);
