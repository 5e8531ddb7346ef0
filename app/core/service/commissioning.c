#include "app/core/service/commissioning.h"

#include "app/core/procedures/readdress.h"

#include <glib/gi18n.h>
#include <math.h>

static const SbEventKind wizard_kinds[] = {
  [SB_COMMISSION_ADDRESS] = SB_EVENT_READDRESS,
  [SB_COMMISSION_CALIBRATION] = SB_EVENT_CALIBRATION,
  [SB_COMMISSION_ENCODER] = SB_EVENT_ENCODER_CHECK,
  [SB_COMMISSION_ZERO] = SB_EVENT_ZERO,
};

const char *
sb_commission_step_get_title (SbCommissionStep step)
{
  static const char *const titles[SB_N_COMMISSION_STEPS] = {
    N_ ("Profile"),       N_ ("ID and Bit Rate"), N_ ("Encoder Calibration"),
    N_ ("Encoder Check"), N_ ("Zero Position"),   N_ ("Report"),
  };

  return _ (titles[step]);
}

static SbCommissionStatus
make_status (SbCheckState state, const char *verdict, const char *explanation)
{
  return (SbCommissionStatus){ state, verdict, explanation, NAN };
}

static SbCommissionStatus
get_profile_status (const SbMotor *motor)
{
  if (!sb_motor_check_profile (motor, NULL))
    return make_status (SB_CHECK_FAILED, _ ("Cannot be read"),
                        _ ("The motor cannot be moved until its profile is repaired or reset."));
  if (motor->profile.name[0] == '\0')
    return make_status (SB_CHECK_TO_DO, _ ("No name yet"), NULL);
  return make_status (SB_CHECK_DONE, _ ("Named"), NULL);
}

static const char *
explain_lack (const SbMotor *motor, SbCommissionStep step)
{
  if (step == SB_COMMISSION_ADDRESS && sb_motor_get_bitrate_parameter (motor) == NULL)
    return _ ("This motor’s ID and bit rate cannot be changed over the bus. Use its DIP switches "
              "or the manufacturer’s tool.");
  if (step == SB_COMMISSION_CALIBRATION && !sb_motor_can_calibrate (motor))
    return _ ("This motor has no calibration command. If it needs calibrating, use the "
              "manufacturer’s tool.");
  return NULL;
}

static SbCommissionStatus
get_wizard_status (SbConnection *connection, const SbMotor *motor, SbCommissionStep step)
{
  const SbWizardOutcome *outcome =
      &sb_connection_get_outcomes (connection, motor)->of[wizard_kinds[step]];
  const char *lack = explain_lack (motor, step);
  SbCheckState state = SB_CHECK_DOUBTFUL;

  if (lack != NULL)
    return make_status (SB_CHECK_UNAVAILABLE,
                        step == SB_COMMISSION_ADDRESS ? _ ("Not possible over the bus")
                                                      : _ ("Needs the manufacturer’s tool"),
                        lack);
  if (!outcome->is_done && step <= SB_COMMISSION_CALIBRATION)
    return make_status (SB_CHECK_OPTIONAL, _ ("Only if needed"), NULL);
  if (!outcome->is_done)
    return make_status (SB_CHECK_TO_DO, _ ("Not done"), NULL);

  if (outcome->conclusion == SB_CONCLUSION_FAILED)
    state = SB_CHECK_FAILED;
  else if (outcome->conclusion == SB_CONCLUSION_VERIFIED && !outcome->is_temporary)
    state = SB_CHECK_DONE;
  return (SbCommissionStatus){
    state, sb_wizard_outcome_get_label (outcome),
    outcome->has_lapsed ? sb_wizard_outcome_explain_lapse (outcome) : outcome->record.text,
    sb_source_to_seconds (SB_SOURCE (connection), outcome->record.time_us)
  };
}

static SbCommissionStatus
get_report_status (SbConnection *connection, const SbMotor *motor)
{
  double saved_s = sb_connection_get_reported_s (connection);

  if (isnan (saved_s))
    return make_status (SB_CHECK_TO_DO, _ ("Not saved"), NULL);
  for (SbCommissionStep step = SB_COMMISSION_ADDRESS; step <= SB_COMMISSION_ZERO; step++)
    if (get_wizard_status (connection, motor, step).time_s > saved_s)
      return (SbCommissionStatus){ SB_CHECK_DOUBTFUL, _ ("Out of date"),
                                   _ ("More has been done since the report was saved."), saved_s };
  return (SbCommissionStatus){ SB_CHECK_DONE, _ ("Saved"), NULL, saved_s };
}

SbCommissionStatus
sb_commission_get_status (SbConnection *connection, const SbMotor *motor, SbCommissionStep step)
{
  if (step == SB_COMMISSION_PROFILE)
    return get_profile_status (motor);
  if (step == SB_COMMISSION_REPORT)
    return get_report_status (connection, motor);
  return get_wizard_status (connection, motor, step);
}

SbCommissionStep
sb_commission_find_next (SbConnection *connection, const SbMotor *motor, SbCommissionStep first)
{
  for (SbCommissionStep step = first; step < SB_COMMISSION_REPORT; step++)
    {
      SbCheckState state = sb_commission_get_status (connection, motor, step).state;

      if (state == SB_CHECK_TO_DO || state == SB_CHECK_FAILED)
        return step;
    }
  return SB_COMMISSION_REPORT;
}
