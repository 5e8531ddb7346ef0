/* The bench behind `sim:can` and `sim:rs485`. */
#include "proto/sim/bench.h"

#define SEED 1
#define OVER_HEATED_C 104

/* At the mild end of what public logs show of real motors. */
static const SbSimRoughness roughness = { .speed_noise_dps = 4, .ripple = 0.03, .blip_dps = 9 };

typedef struct
{
  SbMedium medium;
  guint id;
  const char *kind;
  const char *label;
  double speed_kp; /* with speed_ki; 0 keeps the factory's */
  double speed_ki;
  gboolean moving;
  gboolean hot;
} Member;

static const Member members[] = {
  { SB_MEDIUM_CAN, 1, "lk-can", "Well tuned", .moving = TRUE },
  { SB_MEDIUM_CAN, 2, "rmd-can", "Badly tuned", 12, 150, .moving = TRUE },
  { SB_MEDIUM_CAN, 3, "lk-can", "Over-heated", .hot = TRUE },
  { SB_MEDIUM_CAN, 4, "rmd-can", "At rest" },
  { SB_MEDIUM_CAN, 7, "myactuator-v3", "Another make" },
  { SB_MEDIUM_RS485, 1, "lk-rs485", "Well tuned", .moving = TRUE },
  { SB_MEDIUM_RS485, 2, "haitai-rs485", "Badly tuned", 1, 0.75, .moving = TRUE },
  { SB_MEDIUM_RS485, 3, "lk-rs485-old", "Over-heated", .hot = TRUE },
  { SB_MEDIUM_RS485, 4, "lk-rs485-geared", "Geared" },
};

static void
add_member (SbSimBench *bench, const Member *member)
{
  SbSimMotor *motor = sb_sim_bench_add (bench, member->id, member->kind, NULL);

  sb_sim_motor_set_roughness (motor, &roughness);
  if (member->speed_kp > 0)
    {
      sb_sim_motor_set_value (motor, SB_SIM_ROM, "speed.kp", member->speed_kp);
      sb_sim_motor_set_value (motor, SB_SIM_ROM, "speed.ki", member->speed_ki);
      sb_sim_motor_power_cycle (motor);
    }
  if (member->hot)
    sb_sim_motor_set_temperature (motor, OVER_HEATED_C);
  if (member->moving)
    sb_sim_motor_exercise (motor);
}

void
sb_sim_bench_add_builtin (SbSimBench *self)
{
  for (guint i = 0; i < G_N_ELEMENTS (members); i++)
    if (members[i].medium == sb_sim_bench_get_medium (self))
      add_member (self, &members[i]);
}

SbSimBench *
sb_sim_bench_new_builtin (SbMedium medium)
{
  SbSimBench *bench = sb_sim_bench_new (medium, SEED);

  sb_sim_bench_add_builtin (bench);
  return bench;
}

const char *
sb_sim_builtin_label (SbMedium medium, guint id)
{
  for (guint i = 0; i < G_N_ELEMENTS (members); i++)
    if (members[i].medium == medium && members[i].id == id)
      return members[i].label;
  return NULL;
}
