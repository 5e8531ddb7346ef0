/* What a drive measures of its motor: the encoder, and readings with noise on them. */
#pragma once

#include "proto/sim/drive.h"

/* Into the range from 0 up to `period`. */
double sb_sim_wrap (double value, double period);

/* The rotor's angle in one turn of the encoder. */
double sb_sim_sensors_get_turn_deg (const SbSimMotor *motor);
/* In counts, without and with the offset that is in RAM. */
guint sb_sim_sensors_read_raw_encoder (const SbSimMotor *motor);
guint sb_sim_sensors_read_encoder (const SbSimMotor *motor);
/* From the drive's zero, over many turns, in the encoder's steps. */
double sb_sim_sensors_read_angle_deg (const SbSimMotor *motor);
/* The last two as they go into a reply, where they may be stale. */
guint sb_sim_sensors_report_encoder (SbSimMotor *motor);
double sb_sim_sensors_report_angle_deg (SbSimMotor *motor);

/* Leaves only the angle that the encoder and its offset tell. */
void sb_sim_sensors_forget_turns (SbSimMotor *motor);
/* Makes this place the zero, in RAM. */
void sb_sim_sensors_zero (SbSimMotor *motor);

/* Appends the speed in 16 bits. */
void sb_sim_sensors_put_speed (SbSimMotor *motor, double dps_per_unit, SbSimBytes *reply);
double sb_sim_sensors_read_iq_a (SbSimMotor *motor);
double sb_sim_sensors_read_supply_a (SbSimMotor *motor);
double sb_sim_sensors_read_supply_v (SbSimMotor *motor);
/* `phase` is 0 to 2. */
double sb_sim_sensors_read_phase_a (SbSimMotor *motor, guint phase);
