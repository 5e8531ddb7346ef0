/* The parts of lk.h that read and write the stores. */
#include "proto/sim/firmware/lk/lk.h"

#include "proto/sim/sensors.h"

static const SbSimValue old_gains[] = {
  SB_SIM_POSITION_KP, SB_SIM_POSITION_KI, SB_SIM_SPEED_KP,
  SB_SIM_SPEED_KI,    SB_SIM_CURRENT_KP,  SB_SIM_CURRENT_KI,
};

static gboolean
write_old_gains (SbSimMotor *motor, SbSimStore store, const guint8 *data)
{
  SbSimValues values = motor->stores[store];

  for (guint i = 0; i < G_N_ELEMENTS (old_gains); i++)
    values.of[old_gains[i]] = data[i];
  return sb_sim_drive_write (motor, store, &values);
}

gboolean
sb_sim_lk_obey_old (SbSimMotor *motor, guint8 code, const guint8 *data, SbSimBytes *reply)
{
  SbSimValues ram = motor->stores[SB_SIM_RAM];

  if (sb_sim_drive_has (motor, SB_SIM_TABLES))
    return FALSE;

  switch (code)
    {
    case 0x30:
      for (guint i = 0; i < G_N_ELEMENTS (old_gains); i++)
        sb_sim_put_unsigned (reply, ram.of[old_gains[i]], 1);
      return TRUE;
    case 0x31:
    case 0x32:
      if (code == 0x31 ||
          (write_old_gains (motor, SB_SIM_ROM, data) && (motor->quirks & SB_SIM_SAVE_SETS_RAM)))
        write_old_gains (motor, SB_SIM_RAM, data);
      sb_sim_put_bytes (reply, data, G_N_ELEMENTS (old_gains));
      return TRUE;
    case 0x33:
      sb_sim_put_signed (reply, ram.of[SB_SIM_SPEED_RAMP], 4);
      return TRUE;
    case 0x34:
      ram.of[SB_SIM_SPEED_RAMP] = sb_sim_get_signed (data, 4);
      sb_sim_drive_write (motor, SB_SIM_RAM, &ram);
      sb_sim_put_bytes (reply, data, 4);
      return TRUE;
    case 0x91:
      sb_sim_drive_save_value (motor, SB_SIM_ENCODER_OFFSET, sb_sim_get_unsigned (data, 2));
      sb_sim_put_bytes (reply, data, 2);
      return TRUE;
    default:
      return FALSE;
    }
}

guint
sb_sim_lk_save_zero (SbSimMotor *motor)
{
  guint offset = sb_sim_sensors_read_raw_encoder (motor);

  if (sb_sim_drive_save_value (motor, SB_SIM_ENCODER_OFFSET, offset))
    return offset;
  return motor->stores[SB_SIM_ROM].of[SB_SIM_ENCODER_OFFSET];
}

const SbSimLkField *
sb_sim_lk_find_field (const SbSimLkField *table, guint selector)
{
  for (; table->size != 0; table++)
    if (table->selector == selector)
      return table;
  return NULL;
}

gboolean
sb_sim_lk_field_is_gains (const SbSimLkField *field)
{
  return field->first <= SB_SIM_CURRENT_KD;
}

void
sb_sim_lk_put_field (const SbSimLkField *field, const SbSimValues *values, SbSimBytes *reply)
{
  if (!sb_sim_lk_field_is_gains (field))
    sb_sim_put_signed (reply, values->of[field->first], field->size);
  else
    for (guint i = 0; i < 3; i++)
      sb_sim_put_unsigned (reply, values->of[field->first + i], field->size);
}

void
sb_sim_lk_take_field (const SbSimLkField *field, const guint8 *data, SbSimValues *values)
{
  if (!sb_sim_lk_field_is_gains (field))
    values->of[field->first] = sb_sim_get_signed (data, field->size);
  else
    for (guint i = 0; i < 3; i++)
      values->of[field->first + i] = sb_sim_get_unsigned (data + i * field->size, field->size);
}
