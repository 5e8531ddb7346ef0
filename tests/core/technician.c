#include "tests/core/technician.h"

#define HAND_DEG 390

typedef struct
{
  Technician technician;
  Rig *rig;
  gint64 mishap_us;
  guint step;
} Work;

static SbWizardView first_view;

static void
on_changed (const SbWizardView *view, gpointer data)
{
  Work *self = data;
  SbSimMotor *motor = self->rig->motor;
  double gearing = MAX (sb_bus_get_motor (self->rig->bus, 1)->identity.ratio, 1);
  double speed_dps = gearing * (self->technician.hand_dps != 0 ? self->technician.hand_dps : 90);

  if (view->step == self->step || self->technician.is_idle)
    return;
  self->step = view->step;
  if (view->manual_step == SB_MANUAL_TURN_FORTH || view->manual_step == SB_MANUAL_TURN_BACK)
    sb_sim_motor_turn_slowly (
        motor, gearing * (view->manual_step == SB_MANUAL_TURN_FORTH ? HAND_DEG : -2 * HAND_DEG),
        speed_dps);
  else if (view->manual_step == SB_MANUAL_CYCLE_POWER)
    {
      sb_sim_motor_turn (motor, self->technician.knock_deg);
      sb_sim_motor_cut_power (motor, 2 * SECOND);
    }
}

static void
on_turn (gpointer data)
{
  Work *self = data;

  if (sb_bus_now_us (self->rig->bus) < self->mishap_us)
    return;
  self->mishap_us = SB_FOREVER;
  if (self->technician.mishap == MISHAP_CANCEL)
    g_cancellable_cancel (self->rig->cancellable);
  else if (self->technician.mishap == MISHAP_STOP)
    sb_bus_request_stop (self->rig->bus);
  else if (self->technician.mishap == MISHAP_UNPLUG)
    sb_sim_bench_unplug (self->rig->bench);
  else if (self->technician.mishap == MISHAP_POWER_OFF)
    sb_sim_motor_set_powered (self->rig->motor, FALSE);
}

SbWizardView
technician_run (Rig *rig, SbWizard *wizard, Technician self)
{
  static const SbObserver observer = { .turn = on_turn };
  g_autoptr (SbWizard) owned = wizard;
  const SbWizardView *view = sb_wizard_get_view (owned);
  Work work = { self, rig };

  sb_wizard_set_listener (wizard, on_changed, &work);
  sb_wizard_advance (wizard, rig->bus);
  first_view = *view;
  work.mishap_us = sb_bus_now_us (rig->bus) + self.after_us;
  sb_bus_add_observer (rig->bus, &observer, &work);
  while (view->stage == SB_STAGE_ASKING && (!view->is_offer || self.takes_offer))
    sb_wizard_advance (wizard, rig->bus);
  sb_bus_remove_observer (rig->bus, &work);
  g_cancellable_reset (rig->cancellable);
  return *view;
}

const char *
technician_get_question (void)
{
  return first_view.text;
}

double
get_fact (const SbWizardView *view, const char *key)
{
  for (guint i = 0; i < view->n_facts; i++)
    if (g_str_equal (view->facts[i].key, key))
      return view->facts[i].value;
  g_assert_not_reached ();
}
