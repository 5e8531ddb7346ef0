/* Gains, limits and settings: what each means, and where a protocol keeps it. */
#pragma once

#include "proto/protocol.h"

typedef enum
{
  SB_STORE_RAM,
  SB_STORE_ROM,
  SB_N_STORES,
} SbStore;

typedef enum
{
  SB_UNIT_NONE,
  SB_UNIT_IQ_A, /* counts of the motor's current scale, shown in amperes */
  SB_UNIT_A,
  SB_UNIT_V,
  SB_UNIT_DEG, /* these three are the protocol's shaft's on the wire, and the output's for users */
  SB_UNIT_DPS,
  SB_UNIT_DPS_PER_S,
  SB_UNIT_PERCENT,
  SB_UNIT_BITS_PER_S,
} SbUnit;

typedef enum
{
  SB_GROUP_SPEED_LOOP,
  SB_GROUP_POSITION_LOOP,
  SB_GROUP_CURRENT_LOOP,
  SB_GROUP_LIMITS,
  SB_GROUP_RAMPS,
  SB_GROUP_THRESHOLDS,
  SB_GROUP_BUS,
  SB_N_GROUPS,
} SbGroup;

/* The same thing has the same meaning on every protocol. */
typedef struct
{
  const char *name;
  SbGroup group;
  SbUnit unit;
  const char *label; /* untranslated, as is `help` */
  const char *help;
} SbParameterInfo;

/* A value's place within a block, the unit in which a motor reads and writes. */
typedef struct
{
  guint8 block; /* 0 when the store has no such value */
  guint8 offset;
  SbNumberType type;
  guint8 other_block; /* where other firmware keeps it instead */
  guint8 high_block;  /* holds the upper 32 bits of a 64-bit value */
  gboolean optional;  /* some firmware lacks it, so silence is no failure */
  gboolean unit_assumed;
  gboolean symmetric; /* one limit for both directions, so it has no sign */
} SbRegister;

struct SbParameter
{
  const SbParameterInfo *info; /* NULL ends a table */
  SbRegister registers[SB_N_STORES];
  double min; /* raw */
  double max;
  double counts_per_unit;
  SbEffort only_with;    /* SB_EFFORT_NONE for every motor */
  gboolean may_be_unset; /* a motor may hold 0 for none, though that is below `min` */
  const guint *choices;  /* the value that each raw number from 0 to `max` stands for */
};

/* What turns raw numbers into users' units. */
typedef struct
{
  double ratio;
  double amps_per_count;
} SbGearing;

/* The parameters that such a motor has, in the order of their groups. */
GPtrArray *sb_parameters_list (const SbDialect *dialect, SbEffort effort);

const char *sb_group_get_label (SbGroup group);
/* For scripts and files, the same in every locale; "" for a bare number. */
const char *sb_unit_get_name (SbUnit unit);
const char *sb_unit_get_symbol (SbUnit unit);

/* NAN for a raw number that stands for no choice. */
double sb_parameter_to_value (const SbParameter *self, const SbGearing *gearing, double raw);

/* Whether the wire can carry this raw number, within the manual's range or not. */
gboolean sb_parameter_can_hold (const SbParameter *self, SbStore store, double raw);
gboolean sb_parameter_is_in_range (const SbParameter *self, SbStore store, double raw);

/* The nearest raw number, whatever the manual's range; NAN when the wire cannot carry it. */
double sb_parameter_quantise (const SbParameter *self,
                              SbStore store,
                              const SbGearing *gearing,
                              double value);

/* Rounds to the wire's resolution. What is out of range, or would lose its meaning by rounding,
 * is SB_ERROR_REFUSED. */
gboolean sb_parameter_to_raw (const SbParameter *self,
                              SbStore store,
                              const SbGearing *gearing,
                              double value,
                              double *raw,
                              GError **error);

/* "0 to 2000", "0 or more", or the choices; translated. */
char *sb_parameter_describe_range (const SbParameter *self, const SbGearing *gearing);

/* The shortest text, with a decimal point, that gives this raw number back. One that stands for
 * no choice is given as it is. */
char *sb_parameter_format (const SbParameter *self, const SbGearing *gearing, double raw);
