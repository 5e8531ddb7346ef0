/* The tables in which a protocol describes its commands. For use inside proto/ only. */
#pragma once

#include "proto/message.h"
#include "proto/number.h"

typedef enum
{
  SB_PART_END,
  SB_PART_FIELD,
  SB_PART_CONSTANT,
  SB_PART_BLOCK,
  SB_PART_PAYLOAD,
} SbPartKind;

typedef struct
{
  SbPartKind kind;
  guint8 offset; /* in the body: the bytes after the command code, without checksums */
  SbField field;
  SbNumberType type;
  double counts_per_unit;
  double min; /* the raw values that may be sent; both 0 for the type's whole range */
  double max;
  guint8 constant;
} SbPart;

#define SB_FIELD_IN(name, at, number_type, counts, low, high)                                      \
  {                                                                                                \
    SB_PART_FIELD, at, SB_FIELD_##name, number_type, counts, low, high                             \
  }
#define SB_FIELD(name, at, number_type, counts) SB_FIELD_IN (name, at, number_type, counts, 0, 0)
#define SB_CONSTANT(at, value)                                                                     \
  {                                                                                                \
    SB_PART_CONSTANT, at, .constant = (value)                                                      \
  }
#define SB_BLOCK(at)                                                                               \
  {                                                                                                \
    SB_PART_BLOCK, at                                                                              \
  }
/* Reaches to the end of the body. */
#define SB_PAYLOAD(at)                                                                             \
  {                                                                                                \
    SB_PART_PAYLOAD, at                                                                            \
  }

typedef struct
{
  guint8 length;
  SbPart parts[9];
  guint needs; /* any one of these traits; 0 for none */
} SbLayout;

#define SB_MAX_REPLY_LAYOUTS 3

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the order is that of the tables */
typedef struct
{
  guint16 code;
  SbOp op; /* SB_OP_UNKNOWN ends a table */
  const SbLayout *request;
  const SbLayout *replies[SB_MAX_REPLY_LAYOUTS]; /* the first that fits is taken */
  guint needs;                                   /* any one of these traits; 0 for none */
  guint8 first_block;
  guint8 last_block;
  gboolean unimplemented; /* in the manual, but said there not to work */
} SbCommand;

/* A frame without its addressing and checksums. */
typedef struct
{
  guint8 motor_id;
  guint16 code;
  guint8 sequence;
  gboolean is_reply;
  gboolean foreign;
  guint8 length;
  guint8 body[SB_PAYLOAD_MAX_BYTES];
} SbPacket;
