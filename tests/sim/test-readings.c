/* Roughness spoils what a motor reports, and nothing else. */
#include "tests/sim/rig.h"

#include <math.h>

#define READ_MOTION "141: 9C 00 00 00 00 00 00 00"
#define READ_ANGLE "141: 92 00 00 00 00 00 00 00"
#define READ_HAITAI_HEALTH "3E 00 01 40 00 6D C5"
#define IQ_BYTE 2
#define SPEED_BYTE 4
#define ENCODER_BYTE 6
#define N_READS 2000

typedef struct
{
  gint64 min;
  gint64 max;
  guint n_nonzero;
  guint n_repeats;
} Spread;

static Spread
find_spread (Rig *rig, const char *request, guint start, guint size)
{
  Spread spread = { G_MAXINT64, G_MININT64 };
  gint64 last = G_MAXINT64;

  for (guint i = 0; i < N_READS; i++)
    {
      gint64 value = rig_read (rig, request, start, size);

      spread.min = MIN (spread.min, value);
      spread.max = MAX (spread.max, value);
      spread.n_nonzero += value != 0;
      spread.n_repeats += value == last;
      last = value;
      rig_wait (rig, MS);
    }
  return spread;
}

static Rig *
new_rough_rig (const char *kind, SbSimRoughness roughness)
{
  Rig *rig = rig_new (kind);

  sb_sim_motor_set_roughness (rig->motor, &roughness);
  return rig;
}

static void
test_speed_noise (void)
{
  g_autoptr (Rig) rig = new_rough_rig ("lk-can", (SbSimRoughness){ .speed_noise_dps = 30 });
  Spread speed = find_spread (rig, READ_MOTION, SPEED_BYTE, 2);

  g_assert_cmpfloat_with_epsilon (speed.min, -28, 2.5);
  g_assert_cmpfloat_with_epsilon (speed.max, 28, 2.5);
  g_assert_cmpuint (find_spread (rig, READ_MOTION, ENCODER_BYTE, 2).n_nonzero, ==, 0);
}

static void
test_ripple (void)
{
  g_autoptr (Rig) rig = new_rough_rig ("lk-can", (SbSimRoughness){ .ripple = 0.13 });
  gboolean was_above = TRUE;
  guint n_cycles = 0;

  g_assert_cmpuint (find_spread (rig, READ_MOTION, SPEED_BYTE, 2).n_nonzero, ==, 0);
  sb_sim_motor_spin (rig->motor, 700);
  g_assert_cmpint (find_spread (rig, READ_MOTION, SPEED_BYTE, 2).max, ==, 791);
  for (double end_deg = rig_state (rig).shaft_deg + 360; rig_state (rig).shaft_deg < end_deg;)
    {
      gboolean is_above = rig_read (rig, READ_MOTION, SPEED_BYTE, 2) > 700;

      n_cycles += is_above && !was_above;
      was_above = is_above;
    }
  g_assert_cmpuint (n_cycles, ==, 24);
  g_assert_cmpfloat (rig_state (rig).overall.peak_dps, <, 701);
}

static void
test_blips (void)
{
  g_autoptr (Rig) rig = new_rough_rig ("lk-can", (SbSimRoughness){ .blip_dps = 9 });
  Spread speed = find_spread (rig, READ_MOTION, SPEED_BYTE, 2);

  g_assert_cmpfloat_with_epsilon (speed.n_nonzero, N_READS * 0.05, 30);
  g_assert_cmpint (MAX (speed.max, -speed.min), ==, 9);
  sb_sim_motor_spin (rig->motor, 100);
  g_assert_cmpint (find_spread (rig, READ_MOTION, SPEED_BYTE, 2).min, ==, 100);
}

static void
test_spikes (void)
{
  const SbSimRoughness roughness = { .spike_a = 32, .spike_chance = 0.02 };
  g_autoptr (Rig) rig = new_rough_rig ("lk-can", roughness);
  g_autoptr (Rig) haitai = new_rough_rig ("haitai-rs485", roughness);
  Spread iq = find_spread (rig, READ_MOTION, IQ_BYTE, 2);

  g_assert_cmpfloat_with_epsilon (iq.n_nonzero, N_READS * 0.02, 20);
  g_assert_cmpint (iq.max, ==, lround (32 * 2048 / 33.0));
  g_assert_cmpint (iq.min, ==, -iq.max);
  g_assert_cmpfloat_with_epsilon (find_spread (haitai, READ_HAITAI_HEALTH, 6, 1).n_nonzero,
                                  N_READS * 0.02, 20);
  g_assert_cmpuint (rig_state (haitai).faults, ==, 0);
}

static void
test_stale_angles (void)
{
  g_autoptr (Rig) rig = new_rough_rig ("lk-can", (SbSimRoughness){ .stale_angle_chance = 0.07 });

  sb_sim_motor_spin (rig->motor, 360);
  g_assert_cmpfloat_with_epsilon (find_spread (rig, READ_ANGLE, 1, 7).n_repeats, 140, 40);
  g_assert_cmpfloat_with_epsilon (find_spread (rig, READ_MOTION, ENCODER_BYTE, 2).n_repeats, 140,
                                  40);

  sb_sim_motor_set_roughness (rig->motor, &(SbSimRoughness){ .stale_angle_chance = 1 });
  rig_read (rig, READ_ANGLE, 1, 7);
  rig_wait (rig, SECONDS);
  g_assert_cmpfloat_with_epsilon (rig_read (rig, READ_ANGLE, 1, 7) / 100.0,
                                  rig_state (rig).angle_deg, 1);
}

static void
test_speed_wraps (void)
{
  g_autoptr (Rig) rig = rig_new ("lk-can");

  /* Against friction, this load runs the rotor up to 40100 dps. */
  sb_sim_motor_set_load (rig->motor, -0.3);
  rig_wait (rig, 20 * SECONDS);
  g_assert_cmpint (rig_read (rig, READ_MOTION, SPEED_BYTE, 2), ==, G_MAXINT16);
  sb_sim_motor_set_quirks (rig->motor, SB_SIM_WRAPS_SPEED);
  g_assert_cmpfloat_with_epsilon (rig_read (rig, READ_MOTION, SPEED_BYTE, 2), 40100 - 65536, 10);
}

static void
test_builtin_bench_is_rough (void)
{
  g_autoptr (Rig) rig = rig_new_on (sb_sim_bench_new_builtin (SB_MEDIUM_CAN));
  Spread speed = find_spread (rig, "144: 9C 00 00 00 00 00 00 00", SPEED_BYTE, 2);

  g_assert_cmpuint (speed.n_nonzero, >, N_READS / 2);
  g_assert_cmpint (MAX (speed.max, -speed.min), ==, 9);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sim/readings/speed-noise", test_speed_noise);
  g_test_add_func ("/sim/readings/ripple", test_ripple);
  g_test_add_func ("/sim/readings/blips", test_blips);
  g_test_add_func ("/sim/readings/spikes", test_spikes);
  g_test_add_func ("/sim/readings/stale-angles", test_stale_angles);
  g_test_add_func ("/sim/readings/speed-wraps", test_speed_wraps);
  g_test_add_func ("/sim/readings/builtin-bench-is-rough", test_builtin_bench_is_rough);
  return g_test_run ();
}
