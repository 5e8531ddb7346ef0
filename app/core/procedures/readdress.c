#include "app/core/procedures/readdress.h"

#include "app/core/bus/ids.h"
#include "app/core/bus/scan.h"
#include "app/core/bus/units.h"
#include "app/core/parameters/persistence.h"
#include "app/core/parameters/plan.h"
#include "app/core/parameters/witness.h"
#include "app/core/procedures/wizard-private.h"
#include "app/core/procedures/write.h"
#include "app/core/safety/device-checks.h"
#include "proto/error.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>
#include <math.h>

#define RESTART_NOTICE_US 1500000
#define LOOK_PERIOD_US 100000

typedef struct
{
  SbWizard wizard;
  SbReaddressOptions options; /* with nothing left at 0 but an unknown rate */
  guint old_bitrate;
  SbPlan *plan;
  gboolean takes_stored_profile;
  SbWitness witness;
  guint n_restarts; /* that had been proven when the settings were saved */
} Readdress;

const SbParameter *
sb_motor_get_bitrate_parameter (const SbMotor *motor)
{
  return sb_motor_get_parameter (motor, motor->dialect.protocol->medium == SB_MEDIUM_CAN
                                            ? "bus.can-bitrate"
                                            : "bus.rs485-baud");
}

static gboolean
changes_id (const Readdress *self)
{
  return self->options.id != self->wizard.motor->id;
}

static gboolean
changes_rate (const Readdress *self)
{
  return self->options.bitrate != 0 &&
         !sb_bitrates_agree (self->options.bitrate, self->old_bitrate);
}

/* A virtual interface has no rate to change. */
static gboolean
use_bitrate (Readdress *self, guint bitrate, GError **error)
{
  return !changes_rate (self) || self->old_bitrate == 0 ||
         sb_bus_set_bitrate (self->wizard.bus, bitrate, error);
}

/* Sets `handle` to 0 when the motor does not answer there. */
static gboolean
look_at_new_place (Readdress *self, guint *handle, GError **error)
{
  SbBus *bus = self->wizard.bus;
  const SbMotor *old = self->wizard.motor;
  g_autoptr (SbScan) scan = NULL;

  *handle = 0;
  if (!use_bitrate (self, self->options.bitrate, error))
    return FALSE;
  if (!changes_id (self))
    {
      *handle = sb_bus_probe_motor (bus, old->handle, NULL) ? old->handle : 0;
      return TRUE;
    }
  scan = sb_scan_run (
      bus,
      &(SbScanOptions){ sb_id_set_of (self->options.id), old->dialect.protocol, .share_bus = TRUE },
      error);
  *handle = old->successor != 0 && sb_bus_get_motor (bus, old->successor)->id != old->id
                ? old->successor
                : 0;
  return scan != NULL;
}

static gboolean
answers_at_old_place (Readdress *self)
{
  return use_bitrate (self, self->old_bitrate, NULL) &&
         sb_bus_probe_motor (self->wizard.bus, self->wizard.motor->handle, NULL);
}

static gboolean
arrive (Readdress *self, guint handle, GError **error)
{
  SbWizard *wizard = &self->wizard;
  const SbMotor *old = wizard->motor;
  G_GNUC_UNUSED g_autoptr (GArray) values = NULL;

  if (!use_bitrate (self, self->options.bitrate, error))
    return FALSE;
  /* It keeps the profile that is in use, stored or not. */
  if (handle != old->handle && !self->takes_stored_profile)
    {
      sb_bus_set_profile (wizard->bus, handle, &old->profile);
      sb_bus_set_envelope (wizard->bus, handle, &old->envelope);
    }
  values = sb_persistence_check (
      wizard->bus, handle, &(SbRestartOptions){ SB_RESTART_DONE, .evidence = SB_EVIDENCE_RAM },
      NULL);
  if (changes_rate (self))
    sb_wizard_note (
        wizard,
        _ ("The bus now runs at the new rate. Motors that still have the old one do not answer."));
  wizard->view.handle = handle;
  return sb_wizard_conclude (
      wizard, SB_CONCLUSION_VERIFIED,
      SB_REASONS (self->takes_stored_profile ? "readdressed-into-profile" : "readdressed"));
}

static gboolean
has_restarted (Readdress *self)
{
  const SbMotor *motor = self->wizard.motor;

  if (self->witness.parameter != NULL)
    return sb_witness_read (&self->witness, self->wizard.bus, motor->handle) == SB_WITNESS_GONE;
  return sb_bus_look_for_restart (self->wizard.bus, motor->handle, NULL) &&
         motor->device.n_restarts != self->n_restarts;
}

static void
prompt (Readdress *self, gboolean answers)
{
  sb_bus_expect_restart (self->wizard.bus, self->wizard.motor->handle, SB_EXPECT_POWER_CYCLE);
  if (answers)
    sb_wizard_show (&self->wizard, SB_MANUAL_CYCLE_POWER,
                    _ ("The new settings are saved. Switch the motor’s power off, and leave the "
                       "adapter plugged in."));
  else
    sb_wizard_show (&self->wizard, SB_MANUAL_NONE,
                    _ ("The motor no longer answers. Switch its power on again."));
}

/* Silence proves nothing: only an answer under the new settings ends this well, and only a proven
 * restart ends it early with the old ones. */
static gboolean
search (Readdress *self, GError **error)
{
  SbWizard *wizard = &self->wizard;
  gint64 start_us = sb_bus_now_us (wizard->bus);
  gint64 prompt_us = start_us + (sb_motor_can_restart (wizard->motor) ? RESTART_NOTICE_US : 0);
  gboolean prompted_off = FALSE;
  gboolean answers = TRUE;
  gboolean restarted = FALSE;

  while (!restarted && sb_bus_now_us (wizard->bus) < start_us + self->options.patience_us)
    {
      g_autoptr (GError) cause = NULL;
      guint handle = 0;

      answers = answers_at_old_place (self);
      restarted = answers && has_restarted (self);
      if (answers != prompted_off && sb_bus_now_us (wizard->bus) >= prompt_us)
        prompt (self, prompted_off = answers);
      if (!answers || restarted)
        look_at_new_place (self, &handle, &cause);
      /* Some links carry a frame whatever their rate is set to. */
      if (handle != 0 && (changes_id (self) || restarted || !answers_at_old_place (self)))
        return arrive (self, handle, error);
      if (cause != NULL && g_error_matches (cause, SB_ERROR, SB_ERROR_PERMISSION))
        {
          SbReasons reasons = sb_error_get_reasons (cause);

          return sb_wizard_conclude (wizard, SB_CONCLUSION_UNVERIFIED,
                                     sb_reasons_append (SB_REASONS ("cannot-look"), &reasons));
        }
      use_bitrate (self, self->old_bitrate, NULL);
      if (!sb_bus_run (wizard->bus, LOOK_PERIOD_US, error))
        return FALSE;
    }
  if (!answers)
    return sb_wizard_conclude (
        wizard, SB_CONCLUSION_FAILED,
        sb_reasons_append (SB_REASONS ("readdress-lost"), SB_REASONS (wizard->aftermath)));
  return sb_wizard_conclude (wizard, SB_CONCLUSION_FAILED, SB_REASONS ("readdress-ignored"));
}

static gboolean
send_restart (SbWizard *wizard, GError **error)
{
  guint handle = wizard->motor->handle;

  if (!sb_motor_can_restart (wizard->motor))
    return TRUE;
  sb_wizard_show (wizard, SB_MANUAL_NONE, _ ("Restarting the motor…"));
  if (!sb_bus_ask (wizard->bus, handle, &(SbMessage){ SB_OP_RESTART }, NULL, error))
    return FALSE;
  sb_bus_log (wizard->bus, SB_EVENT_RESTART, handle, SB_REASONS ("restart"));
  return TRUE;
}

static gboolean
restart (SbWizard *wizard, GError **error)
{
  Readdress *self = (Readdress *) wizard;
  guint handle = wizard->motor->handle;
  gboolean sound;

  /* Without a witness it takes longer to give up, and no more. */
  if (sb_witness_choose (&self->witness, wizard->bus, handle, NULL) &&
      self->witness.parameter != NULL)
    sb_witness_plant (&self->witness, wizard->bus, handle, NULL);
  sb_bus_look_for_restart (wizard->bus, handle, NULL);
  self->n_restarts = wizard->motor->device.n_restarts;
  sb_bus_expect_restart (wizard->bus, handle,
                         sb_motor_can_restart (wizard->motor) ? SB_EXPECT_RESTART
                                                              : SB_EXPECT_POWER_CYCLE);
  sound = send_restart (wizard, error) && search (self, error);
  sb_bus_end_restart (wizard->bus);
  if (self->witness.parameter != NULL &&
      !(sound && wizard->view.conclusion == SB_CONCLUSION_VERIFIED))
    sb_witness_remove (&self->witness, wizard->bus, handle, NULL);
  return sound;
}

/* A plan that changes the ID sees to that itself. */
static gboolean
check_alone (Readdress *self, GError **error)
{
  return changes_id (self) ||
         sb_bus_check_id_alone (self->wizard.bus, self->wizard.motor->handle, error);
}

static gboolean
save (SbWizard *wizard, GError **error)
{
  Readdress *self = (Readdress *) wizard;
  gboolean saved;
  SbSample sample;

  sb_wizard_show (wizard, SB_MANUAL_NONE, _ ("Saving the new settings…"));
  if (!sb_wizard_check_rest (wizard, &sample, error) || !check_alone (self, error))
    return FALSE;
  saved = sb_plan_run (self->plan, wizard->bus, error);
  for (guint i = 0; i < self->plan->changes->len; i++)
    if (g_array_index (self->plan->changes, SbChange, i).result != SB_RESULT_NOT_SENT)
      wizard->aftermath = "readdress-unsure";
  if (!saved)
    return FALSE;

  wizard->if_left = SB_CONCLUSION_UNVERIFIED;
  wizard->aftermath = "readdress-pending";
  wizard->verdict.parameter = "bus.id";
  wizard->verdict.old_value = wizard->motor->id;
  wizard->verdict.new_value = self->options.id;
  sb_wizard_add_fact (wizard, "new-id", self->options.id, NULL);
  sb_wizard_add_fact (wizard, "new-bitrate",
                      self->options.bitrate != 0 ? (double) self->options.bitrate : NAN, NULL);
  wizard->next = restart;
  if (self->options.replaces_profile)
    sb_bus_prefer_own_profile (wizard->bus, wizard->motor->handle);
  return TRUE;
}

static gboolean
make_plan (Readdress *self, GError **error)
{
  const SbMotor *motor = self->wizard.motor;
  SbGearing gearing = sb_motor_get_gearing (motor);
  SbEdit edits[2];
  guint n_edits = 0;

  if (changes_id (self))
    edits[n_edits++] = (SbEdit){ sb_motor_get_parameter (motor, "bus.id"), self->options.id };
  if (changes_rate (self))
    {
      SbEdit *edit = &edits[n_edits++];

      edit->parameter = sb_motor_get_bitrate_parameter (motor);
      if (!sb_parameter_to_raw (edit->parameter, SB_STORE_ROM, &gearing, self->options.bitrate,
                                &edit->raw, error))
        return FALSE;
    }
  if (n_edits == 0)
    return SB_REFUSE (error, _ ("The motor already has that ID and bit rate."));
  self->plan = sb_plan_make (self->wizard.bus, motor->handle, SB_STORE_ROM, edits, n_edits, error);
  return self->plan != NULL;
}

static void
describe_plan (Readdress *self)
{
  SbWizard *wizard = &self->wizard;
  g_autofree char *keeping =
      sb_bus_describe_new_id (wizard->bus, wizard->motor->handle, self->options.id);

  for (guint i = 0; i < self->plan->changes->len; i++)
    {
      const SbChange *change = &g_array_index (self->plan->changes, SbChange, i);
      g_autofree char *old = sb_change_describe_old (change, self->plan);
      g_autofree char *new = sb_change_describe_new (change, self->plan);

      sb_wizard_note (wizard, "%s: %s → %s", sb_parameter_get_display_name (change->parameter), old,
                      new);
    }
  sb_wizard_note (wizard, sb_motor_can_restart (wizard->motor)
                              ? _ ("The motor will then be restarted. It will lose its RAM values, "
                                   "and may drop its load.")
                              : _ ("You will then be asked to switch the motor off and on."));
  sb_wizard_note (wizard, "%s", sb_witness_get_notice ());
  if (changes_id (self))
    sb_wizard_note (wizard,
                    _ ("Nothing answers on ID %u now. A motor that is switched off, or set to "
                       "another rate, cannot be detected."),
                    self->options.id);
  if (changes_rate (self))
    sb_wizard_note (wizard, _ ("Every motor and controller on a bus needs the same rate."));
  self->takes_stored_profile = keeping != NULL && !self->options.replaces_profile;
  if (self->takes_stored_profile)
    sb_wizard_note (wizard, "%s %s", keeping,
                    _ ("To keep this motor’s own profile instead, cancel and choose to replace the "
                       "stored one."));
  else if (keeping != NULL)
    sb_wizard_note (
        wizard, _ ("The profile stored for ID %u is set aside, and replaced with this motor’s."),
        self->options.id);
}

static gboolean
prepare (SbWizard *wizard, GError **error)
{
  Readdress *self = (Readdress *) wizard;
  const SbMotor *motor = wizard->motor;
  SbSample sample;

  self->old_bitrate = sb_bus_get_stats (wizard->bus).bitrate;
  self->options.id = self->options.id != 0 ? self->options.id : motor->id;
  self->options.bitrate = self->options.bitrate != 0 ? self->options.bitrate : self->old_bitrate;
  if (sb_motor_get_bitrate_parameter (motor) == NULL)
    return SB_REFUSE (error,
                      _ ("%s has no command for the ID or the bit rate. Set them with the "
                         "motor’s DIP switches, or with the vendor’s tool."),
                      motor->dialect.protocol->name);
  if (!sb_id_range_check (motor->dialect.protocol->ids, self->options.id, error))
    return FALSE;
  if (changes_id (self) && motor->identity.has_id_switches)
    return SB_REFUSE (
        error, _ ("This motor reports that DIP switches set its ID. Switch it off, and set them."));
  if (!make_plan (self, error) || !sb_wizard_check_rest (wizard, &sample, error) ||
      !check_alone (self, error))
    return FALSE;
  describe_plan (self);
  wizard->view.is_grave = TRUE;
  return sb_wizard_ask (wizard, save, _ ("Save to ROM"),
                        _ ("These changes will be saved to the motor’s ROM, after a backup:"));
}

static void
clear (SbWizard *wizard)
{
  g_clear_pointer (&((Readdress *) wizard)->plan, sb_plan_free);
}

SbWizard *
sb_readdress_wizard_new (guint handle, const SbReaddressOptions *options)
{
  Readdress *self = sb_wizard_new (sizeof (Readdress), SB_EVENT_READDRESS, handle, prepare);

  self->wizard.clear = clear;
  self->options = *options;
  return &self->wizard;
}
