#include "app/core/service/manual-step.h"

#define HAND_DEG 400
#define HAND_DPS 120
#define POWER_CUT_US 1500000

typedef struct
{
  SbManualStep step;
  guint handle;
} Request;

static void
simulate (SbBus *bus, gpointer data)
{
  const Request *request = data;
  const SbMotor *motor = sb_bus_get_motor (bus, request->handle);
  SbSimBench *bench = sb_bus_get_builtin_bench (bus);
  SbSimMotor *simulated = bench != NULL ? sb_sim_bench_get_motor (bench, motor->id) : NULL;
  double gearing = MAX (motor->identity.ratio, 1);
  double by_deg = request->step == SB_MANUAL_TURN_BACK    ? -HAND_DEG
                  : request->step == SB_MANUAL_TURN_FORTH ? HAND_DEG
                                                          : HAND_DEG / 10.0;

  if (simulated == NULL)
    return;
  if (request->step == SB_MANUAL_CYCLE_POWER)
    sb_sim_motor_cut_power (simulated, POWER_CUT_US);
  else
    sb_sim_motor_turn_slowly (simulated, gearing * by_deg, gearing * HAND_DPS);
}

gboolean
sb_manual_step_can_simulate (SbManualStep step, SbConnection *connection)
{
  return step != SB_MANUAL_NONE &&
         sb_address_is_simulated (sb_live_source_get_address (SB_LIVE_SOURCE (connection)));
}

void
sb_manual_step_simulate (SbManualStep step, SbConnection *connection, guint handle)
{
  Request request = { step, handle };

  if (sb_manual_step_can_simulate (step, connection))
    sb_scheduler_call (sb_live_source_get_scheduler (SB_LIVE_SOURCE (connection)), simulate,
                       g_memdup2 (&request, sizeof request), g_free);
}
