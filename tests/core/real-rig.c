#include "tests/core/real-rig.h"

#include "app/core/bus/offload.h"
#include "app/core/bus/units.h"
#include "app/core/procedures/autotune.h"
#include "app/core/procedures/encoder-check.h"
#include "app/core/procedures/step.h"
#include "app/core/procedures/sweep.h"
#include "app/core/procedures/zero.h"
#include "app/core/safety/device-checks.h"
#include "tests/core/technician.h"

/* A speed and an angle, each asked for and answered. */
#define FRAMES_PER_SAMPLE 4

Rig *
real_rig_new (const char *kind, guint rate_hz)
{
  g_autofree char *motors = g_strdup_printf ("1:%s 2:%s", kind, kind);
  Rig *self = rig_new (motors);

  rig_close_bus (self);
  sb_clock_free (self->clock);
  self->clock = sb_clock_new_real ();
  rig_open_bus (self);
  sb_sim_bench_set_frame_time (self->bench, G_USEC_PER_SEC / FRAMES_PER_SAMPLE / rate_hz);
  return self;
}

void
real_rig_arm (Rig *self)
{
  sb_scan_free (
      rig_scan (self, (SbScanOptions){ .ids = sb_id_set_of_range ((SbIdRange){ 1, 2 }) }));
  g_assert_true (sb_control_arm (self->bus, 1, NULL));
  sb_bus_set_rate (self->bus, SB_RATE_MAX);
}

static void
assert_done (const Rig *rig, const GError *error)
{
  if (sb_bus_count_stops (rig->bus) == 0)
    g_assert_no_error (error);
}

static void
write_ram (Rig *rig)
{
  rig_command (rig, (SbMotion){ SB_MODE_SPEED, 30 });
  rig_set (rig, SB_STORE_RAM, "speed.kp=3");
  rig_set (rig, SB_STORE_RAM, "speed.kp=4");
  assert_stored (rig, SB_SIM_RAM, "speed.kp", 4);
}

static void
write_rom (Rig *rig)
{
  rig_set (rig, SB_STORE_ROM, "speed.kp=4");
}

static void
save_profile (Rig *rig)
{
  const SbMotor *motor = sb_bus_get_motor (rig->bus, 2);
  SbMotor renamed = *motor;

  g_assert_true (sb_profile_set (&renamed.profile, "name", "Elbow", NULL));
  g_assert_true (sb_bus_save_profile (rig->bus, motor, &renamed, NULL));
  g_assert_cmpuint (sb_bus_mend_profile (rig->bus, 2, FALSE, NULL), ==, 2);
}

static void
replace_unit (Rig *rig)
{
  g_assert_cmpuint (sb_bus_check_unit (rig->bus, 2, &(SbClaim){ .label = "A7" }, NULL), !=, 0);
}

static void
save_position (Rig *rig)
{
  sb_sim_motor_turn (sb_sim_bench_get_motor (rig->bench, 2), 20);
  g_assert_true (sb_bus_confirm_position (rig->bus, 2, 380, NULL));
  g_assert_true (sb_control_switch (rig->bus, 2, SB_SWITCH_OFF, NULL));
}

static void
set_zero (Rig *rig)
{
  SbWizardView view = technician_run (rig, sb_zero_wizard_new (2, &(SbZeroOptions){ SB_ZERO_ROM }),
                                      (Technician){ 0 });

  g_assert_cmpuint (sb_sim_motor_get_state (sb_sim_bench_get_motor (rig->bench, 2)).rom_writes, ==,
                    1);
  g_assert_cmpint (view.conclusion, !=, SB_CONCLUSION_FAILED);
}

static void
step (Rig *rig)
{
  g_autoptr (GError) error = NULL;
  SbRun run;
  g_autoptr (GArray) points =
      sb_step_run (rig->bus, 1, &(SbStepOptions){ SB_LOOP_SPEED, 180 }, &run, &error);

  assert_done (rig, error);
}

static void
sweep (Rig *rig)
{
  g_autoptr (GError) error = NULL;
  SbRun run;

  sb_sweep_run (rig->bus, 1, &(SbSweepOptions){ SB_LOOP_SPEED, 180 }, NULL, NULL, &run, &error);
  assert_done (rig, error);
}

static void
autotune (Rig *rig)
{
  SbAutotuneOptions options = { SB_LOOP_SPEED, 360, SB_STYLE_BALANCED };
  g_auto (SbAutotune) result = { 0 };
  g_autoptr (GError) error = NULL;

  sb_autotune_run (rig->bus, 1, &options, NULL, NULL, &result, &error);
  assert_done (rig, error);
}

static void
check_encoder (Rig *rig)
{
  SbWizardView view = technician_run (rig, sb_encoder_wizard_new (1, TRUE), (Technician){ 0 });

  g_assert_true (view.has_encoder);
}

const RealJob real_jobs[] = {
  { "ram", write_ram },
  { "rom", write_rom },
  { "profile", save_profile },
  { "unit", replace_unit },
  { "position", save_position },
  { "zero", set_zero },
  { "step", step },
  { "sweep", sweep },
  { "autotune", autotune },
  { "encoder", check_encoder },
  { NULL },
};
