/* What a motor runs on and what it will wake up with, as far as that can be known. */
#pragma once

#include "app/core/bus/bus.h"

typedef enum
{
  SB_VALUE_ABSENT,      /* the protocol has no such form of it */
  SB_VALUE_UNSUPPORTED, /* this motor's firmware lacks it */
  SB_VALUE_NO_REPLY,
  SB_VALUE_UNREADABLE, /* it can be written, but not read */
  SB_VALUE_REMEMBERED, /* it cannot be read; `raw` is what this program last wrote */
  SB_VALUE_READ,
} SbValueState;

typedef struct
{
  SbValueState state;
  double raw;   /* NAN unless it was read or remembered */
  double basis; /* raw: what goes back when a neighbour is written; NAN if it cannot be written */

  /* ROM only. */
  gboolean unproven;       /* saved, but not yet checked after a restart */
  gboolean awaits_restart; /* unproven, and the motor does not yet run on it */
  gboolean proven;         /* it has been seen to survive a restart */
  gboolean doubtful;       /* a save failed, so `raw` may be no more than staged */
} SbValue;

typedef struct
{
  const SbParameter *parameter;
  SbValue in[SB_N_STORES];
  double held[SB_N_STORES]; /* raw: beyond the manual's range, and once read there; or NAN */
} SbSetting;

typedef struct
{
  SbMotor motor;
  GArray *settings; /* SbSetting, in the order of their groups */
} SbValues;

/* The encoder's offset. It is in no protocol's table: only backups and zeroing use it. */
extern const SbParameter sb_zero_parameter;

/* As sb_motor_get_parameter(), but fails with SB_ERROR_REFUSED, and lists the names. */
const SbParameter *sb_motor_find_parameter (const SbMotor *motor, const char *name, GError **error);

/* `parameters` may be NULL for all. Fails when the motor stops answering altogether. What was read
 * goes into the session. */
SbValues *sb_values_read (SbBus *bus, guint handle, GPtrArray *parameters, GError **error);
void sb_values_free (SbValues *self);
/* NULL when it has none of that name. */
const SbSetting *sb_values_find (const SbValues *self, const char *name);
/* Whether any was saved, or may have been, and has not been checked after a restart. */
gboolean sb_values_have_unproven (const SbValues *self);

/* Forgets what was remembered of the motor's unreadable RAM and ROM, so that the next write
 * starts again from what can be read. Sends nothing. */
gboolean sb_values_forget (SbBus *bus, guint handle, GError **error);

gboolean sb_setting_is_writable (const SbSetting *self, SbStore store);
/* RAM, or ROM for a value that this motor has only there. */
SbStore sb_setting_get_home (const SbSetting *self);
/* Whether both are known, and differ. */
gboolean sb_setting_differs (const SbSetting *self);
/* Whether its unit or scale in that store rests on an assumption. */
gboolean sb_setting_is_assumed (const SbSetting *self, SbStore store, const SbMotor *motor);

/* For scripts. */
const char *sb_store_get_name (SbStore store);
const char *sb_value_state_get_name (SbValueState state);
/* For people: the number in users' units, without the unit, or a word for why there is none. */
char *sb_value_to_text (const SbValue *self, const SbParameter *parameter, const SbMotor *motor);
/* "5.01 A", or "unknown" for NAN. */
char *sb_raw_to_text (double raw, const SbParameter *parameter, const SbMotor *motor);
/* The number in that text, for an event. */
double sb_raw_to_shown (double raw, const SbParameter *parameter, const SbMotor *motor);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbValues, sb_values_free)
