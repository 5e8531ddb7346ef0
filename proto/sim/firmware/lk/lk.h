/* The commands that LK and GYEMS drives share, whichever wire carries them. */
#pragma once

#include "proto/sim/drive.h"

typedef enum
{
  SB_SIM_MODERN = 1 << 0,      /* 2.35 on: the new 9A, the brake, and 88 only undoes 80 */
  SB_SIM_TABLES = 1 << 1,      /* parameters by selector, in place of 30 to 34 and 91 */
  SB_SIM_REPLIES_180 = 1 << 2, /* on 0x180 + ID */
  SB_SIM_ALTERNATE = 1 << 3,   /* the other edition of V2.36 */
  SB_SIM_EARLY = 1 << 4,       /* two-byte replies, and no status */
  SB_SIM_MS_SERIES = 1 << 5,   /* no current sensing */
} SbSimLkTrait;

/* A0 to A8, taken out of their frame. */
typedef struct
{
  guint8 code;
  gint64 value;
  gboolean backwards;   /* A5, A6 */
  double speed_cap_dps; /* A4, A6, A8 */
  gint64 torque_cap;    /* A2, in counts */
} SbSimLkMotion;

/* Values that lie side by side in a frame: a loop's three gains, or one signed number. */
typedef struct
{
  guint selector;
  SbSimValue first;
  guint size; /* of each, in bytes; 0 ends a table */
} SbSimLkField;

extern const SbSimFirmware sb_sim_lk_can_firmware;
extern const SbSimFirmware sb_sim_lk_rs485_firmware;
extern const SbSimValues sb_sim_lk_factory;
extern const guint sb_sim_lk_can_bitrates[];

void sb_sim_lk_tune (const SbSimMotor *motor, SbSimControl *control);
SbFrame sb_sim_lk_make_can_poll (const SbSimMotor *motor);
/* `argument` is the byte after the command. */
gboolean sb_sim_lk_is_read (guint8 code, guint8 argument);

/* These append the reply's data. Those that return FALSE do so for a command that this motor
 * lacks, which gets no reply. */

/* Status, faults, off, stop, run, the brake and the zero in RAM. */
gboolean sb_sim_lk_obey (SbSimMotor *motor, guint8 code, guint8 argument, SbSimBytes *reply);
gboolean sb_sim_lk_move (SbSimMotor *motor, const SbSimLkMotion *motion, SbSimBytes *reply);
/* 30 to 34 and 91; `data` is at the command's first value. */
gboolean sb_sim_lk_obey_old (SbSimMotor *motor, guint8 code, const guint8 *data, SbSimBytes *reply);
void sb_sim_lk_put_encoder (const SbSimMotor *motor, SbSimBytes *reply);

/* In 0.01°. */
gint64 sb_sim_lk_read_angle (SbSimMotor *motor);
gint64 sb_sim_lk_read_circle_angle (SbSimMotor *motor);
/* 19. Returns the offset that it claims ROM to hold. */
guint sb_sim_lk_save_zero (SbSimMotor *motor);

const SbSimLkField *sb_sim_lk_find_field (const SbSimLkField *table, guint selector);
gboolean sb_sim_lk_field_is_gains (const SbSimLkField *field);
void sb_sim_lk_put_field (const SbSimLkField *field, const SbSimValues *values, SbSimBytes *reply);
void sb_sim_lk_take_field (const SbSimLkField *field, const guint8 *data, SbSimValues *values);
