#include "app/core/parameters/witness.h"

#include "app/core/model/wording.h"
#include "app/core/parameters/plan-private.h"
#include "proto/error.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

/* One count must be a small part of the value, and 0 may mean no limit at all. */
#define MIN_RAW 10
/* ROM may hold the next lower number itself. */
#define MAX_STEP 3

/* The least felt first. Limits of torque and angle are not here, for they may be bearing a load. */
static const char *const candidates[] = {
  "ramp.speed", "limit.speed", SB_POSITION_SPEED, "current.ki",
  "current.kp", "speed.ki",    "speed.kp",        "position.kp",
};

static gboolean
may_be_in_rom (SbShadow *shadow, const SbParameter *parameter, double raw)
{
  SbEntry entry = sb_shadow_file_get (shadow->file, parameter);

  return raw == entry.rom || raw == entry.unstored ||
         fabs (raw - sb_shadow_get_value (shadow, parameter, SB_STORE_ROM).basis) < 1;
}

static gboolean
consider (SbWitness *self, SbShadow *shadow, const SbParameter *parameter)
{
  SbValue value = sb_shadow_get_value (shadow, parameter, SB_STORE_RAM);

  if (value.state != SB_VALUE_READ || value.raw < MIN_RAW)
    return FALSE;
  for (guint step = 1; step <= MAX_STEP; step++)
    if (!may_be_in_rom (shadow, parameter, value.raw - step))
      {
        *self = (SbWitness){ parameter, value.raw, value.raw - step };
        return TRUE;
      }
  return FALSE;
}

gboolean
sb_witness_choose (SbWitness *self, SbBus *bus, guint handle, GError **error)
{
  g_autoptr (SbShadow) shadow = NULL;

  *self = (SbWitness){ NULL };
  /* Besides, a move may have borrowed the very value, and would give it back. */
  if (sb_bus_get_motor (bus, handle)->device.driven)
    return sb_set_error (error, SB_ERROR_REFUSED, SB_REASONS ("being-driven"));
  shadow = sb_shadow_open (bus, handle, error);
  for (guint i = 0; shadow != NULL && i < G_N_ELEMENTS (candidates); i++)
    {
      const SbParameter *parameter = sb_motor_get_parameter (shadow->motor, candidates[i]);

      if (parameter != NULL && consider (self, shadow, parameter))
        break;
    }
  return shadow != NULL && sb_shadow_check (shadow, error);
}

static SbResult
write_value (SbShadow *shadow, const SbParameter *parameter, double raw, GError **error)
{
  g_autoptr (SbPlan) plan =
      sb_plan_draft (shadow, SB_STORE_RAM, &(SbEdit){ parameter, raw }, 1, error);

  if (plan == NULL)
    return SB_RESULT_NOT_SENT;
  plan->is_witness = TRUE;
  sb_plan_write_ram (plan, shadow, error);
  sb_plan_report (plan, shadow->bus);
  return sb_plan_find (plan, parameter)->result;
}

gboolean
sb_witness_plant (SbWitness *self, SbBus *bus, guint handle, GError **error)
{
  g_autoptr (SbShadow) shadow = sb_shadow_open (bus, handle, error);
  g_autoptr (GError) cause = NULL;
  SbResult result;
  SbBlock block;

  if (shadow == NULL)
    return FALSE;
  block =
      *sb_shadow_get_block (shadow, SB_STORE_RAM, self->parameter->registers[SB_STORE_RAM].block);
  result = write_value (shadow, self->parameter, self->raw, &cause);
  if (result == SB_RESULT_FAILED)
    {
      /* Firmware whose reads return ROM has taken it all the same. */
      sb_shadow_write (shadow, SB_STORE_RAM, &block, NULL);
      self->parameter = NULL;
      return TRUE;
    }
  if (cause == NULL)
    return TRUE;
  if (result == SB_RESULT_UNKNOWN)
    sb_witness_remove (self, bus, handle, cause);
  g_propagate_error (error, g_steal_pointer (&cause));
  return FALSE;
}

static SbWitnessState
read_state (const SbWitness *self, SbShadow *shadow)
{
  double raw =
      shadow != NULL ? sb_shadow_get_value (shadow, self->parameter, SB_STORE_RAM).raw : NAN;

  if (isnan (raw))
    return SB_WITNESS_UNREAD;
  return raw == self->raw ? SB_WITNESS_IN_PLACE : SB_WITNESS_GONE;
}

SbWitnessState
sb_witness_read (const SbWitness *self, SbBus *bus, guint handle)
{
  g_autoptr (SbShadow) shadow = sb_shadow_open (bus, handle, NULL);

  return read_state (self, shadow);
}

void
sb_witness_remove (const SbWitness *self, SbBus *bus, guint handle, GError *failure)
{
  g_autoptr (SbShadow) shadow = sb_shadow_open (bus, handle, NULL);
  SbWitnessState state = read_state (self, shadow);
  const SbMotor *motor = sb_bus_get_motor (bus, handle);
  const SbParameterInfo *info = self->parameter->info;
  SbEvent event;

  if (state == SB_WITNESS_GONE)
    return;
  if (state == SB_WITNESS_IN_PLACE)
    {
      shadow->ignores_cancel = TRUE;
      if (write_value (shadow, self->parameter, self->old_raw, NULL) == SB_RESULT_READ_BACK)
        return;
    }

  event = sb_event_make (SB_EVENT_WARNING, motor,
                         SB_REASONS ("witness-left",
                                     { sb_raw_to_shown (self->raw, self->parameter, motor) },
                                     { info->name, sb_unit_get_symbol (info->unit) }));
  sb_bus_report (bus, &event);
  if (failure != NULL)
    {
      SbReasons reasons = sb_error_get_reasons (failure);

      g_free (failure->message);
      failure->message = sb_reasons_describe (sb_reasons_append (&reasons, &event.reasons));
      sb_error_set_reasons (&failure, &reasons);
    }
}

char *
sb_witness_describe (const SbWitness *self, const SbMotor *motor)
{
  g_autofree char *old = sb_raw_to_text (self->old_raw, self->parameter, motor);
  g_autofree char *new = sb_raw_to_text (self->raw, self->parameter, motor);

  return g_strdup_printf (_ ("To detect the restart, %s is lowered in RAM from %s to %s. It is "
                             "restored if the motor does not restart."),
                          sb_parameter_get_display_name (self->parameter), old, new);
}

const char *
sb_witness_get_notice (void)
{
  return _ ("To detect the restart, one harmless value in RAM is lowered by one count. It is "
            "restored if the motor does not restart.");
}
