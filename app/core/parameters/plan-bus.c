/* What a plan must know of the settings that say where a motor listens. */
#include "app/core/parameters/plan-private.h"

#include "app/core/bus/ids.h"
#include "app/core/safety/device-checks.h"
#include "proto/error.h"
#include "proto/parameter-info.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

static gboolean
is_on_can (const SbMotor *motor)
{
  return motor->dialect.protocol->medium == SB_MEDIUM_CAN;
}

/* A drive also keeps a rate for the kind of bus that it is not on. */
static const SbParameterInfo *
get_rate_info (const SbMotor *motor)
{
  return is_on_can (motor) ? &sb_parameter_info_can_bitrate : &sb_parameter_info_rs485_baud;
}

gboolean
sb_edit_check_reachable (const SbEdit *self, const SbMotor *motor, GError **error)
{
  const SbParameterInfo *info = self->parameter->info;
  SbBusType type = is_on_can (motor) ? SB_BUS_TYPE_CAN : SB_BUS_TYPE_RS485;

  if (info == &sb_parameter_info_bus_type && self->raw != type &&
      sb_naming_get () == SB_NAMING_LABELS)
    return SB_REFUSE (
        error, _ ("With another bus type the motor could no longer be reached after a restart."));
  if ((info == &sb_parameter_info_bus_id &&
       !sb_id_range_has (motor->dialect.protocol->ids, self->raw)) ||
      (info == &sb_parameter_info_bus_type && self->raw != type) ||
      (info == get_rate_info (motor) && self->raw > self->parameter->max))
    return SB_REFUSE (error,
                      _ ("%s cannot be %.10g: after a restart the motor could no longer be reached "
                         "on this bus."),
                      sb_parameter_get_display_name (self->parameter), self->raw);
  return TRUE;
}

/* NULL unless the motor is to come up with another ID than it has. */
static const SbChange *
find_new_id (const SbPlan *self)
{
  FOR_EACH_CHANGE (change, self)
    if (change->parameter->info == &sb_parameter_info_bus_id && change->raw != self->motor.id &&
        !self->motor.identity.has_id_switches)
      return change;
  return NULL;
}

static const SbChange *
find_new_rate (const SbPlan *self)
{
  FOR_EACH_CHANGE (change, self)
    if (change->parameter->info == get_rate_info (&self->motor) &&
        (change->raw != change->old.raw || change->old.unproven))
      return change;
  return NULL;
}

gboolean
sb_plan_moves_motor (const SbPlan *self)
{
  return find_new_id (self) != NULL || find_new_rate (self) != NULL;
}

gboolean
sb_plan_check_new_id (SbPlan *self, SbBus *bus, GError **error)
{
  const SbChange *id = find_new_id (self);
  guint handle = self->motor.handle;
  gboolean at_rest;
  char *note;

  if (id == NULL)
    return TRUE;
  if (!sb_bus_check_id_free (bus, (guint) id->raw, error) ||
      !sb_bus_await_rest (bus, handle, &at_rest, error))
    return FALSE;
  /* Two motors that answer in turn look like one that turns. */
  if (!at_rest)
    return SB_REFUSE (error, _ ("The shaft is turning, or two motors share this ID. Only a single "
                                "motor at rest can be given a new ID."));
  if (!sb_bus_check_id_alone (bus, handle, error))
    return FALSE;
  note = sb_bus_describe_new_id (bus, handle, (guint) id->raw);
  if (note != NULL)
    g_ptr_array_add (self->notes, note);
  return TRUE;
}

char *
sb_plan_describe_move (const SbPlan *self)
{
  const SbChange *id = find_new_id (self);
  const SbChange *rate = find_new_rate (self);
  guint new_id = id != NULL ? (guint) id->raw : self->motor.id;
  g_autofree char *rate_text = NULL;

  if (self->is_factory_reset || !sb_plan_moves_motor (self))
    return NULL;
  if (rate == NULL)
    return g_strdup_printf (_ ("After its next restart the motor answers on ID %u. Scan for it "
                               "there, and check the saved values."),
                            new_id);
  rate_text = sb_raw_to_text (rate->raw, rate->parameter, &self->motor);
  return g_strdup_printf (_ ("After its next restart the motor answers on ID %u at %s. Scan for it "
                             "there, and check the saved values."),
                          new_id, rate_text);
}
