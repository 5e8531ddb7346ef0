/* Making a plan. */
#include "app/core/parameters/plan-private.h"

#include "proto/codec.h"
#include "proto/error.h"
#include "proto/parameter-info.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

static SbPlan *
new_plan (const SbMotor *motor, SbStore store)
{
  SbPlan *self = g_new0 (SbPlan, 1);

  self->motor = *motor;
  self->store = store;
  self->changes = g_array_new (FALSE, FALSE, sizeof (SbChange));
  self->notes = g_ptr_array_new_with_free_func (g_free);
  return self;
}

void
sb_plan_free (SbPlan *self)
{
  g_array_unref (self->changes);
  g_ptr_array_unref (self->notes);
  g_free (self->caveat);
  g_free (self->backup_path);
  g_free (self);
}

SbChange *
sb_plan_find (const SbPlan *self, const SbParameter *parameter)
{
  FOR_EACH_CHANGE (change, self)
    if (change->parameter == parameter)
      return change;
  return NULL;
}

static gboolean
add_edit (SbPlan *self, SbShadow *shadow, const SbEdit *edit, GError **error)
{
  const char *name = sb_parameter_get_display_name (edit->parameter);
  SbChange change = { edit->parameter, TRUE, .raw = edit->raw, .found = NAN };

  if (!sb_motor_check_form (&self->motor, edit->parameter, self->store, error) ||
      !sb_edit_check_reachable (edit, &self->motor, error))
    return FALSE;
  change.old = sb_shadow_get_value (shadow, edit->parameter, self->store);
  if (!sb_shadow_check (shadow, error))
    return FALSE;
  sb_shadow_file_note_held (shadow->file, edit->parameter, self->store, change.old.raw);

  if (sb_plan_find (self, edit->parameter) != NULL)
    g_set_error (error, SB_ERROR, SB_ERROR_REFUSED, _ ("%s is named twice. Remove one of them."),
                 name);
  else if (!sb_parameter_can_hold (edit->parameter, self->store, edit->raw))
    g_set_error (error, SB_ERROR, SB_ERROR_REFUSED, _ ("%s cannot hold that value."), name);
  else if (change.old.state <= SB_VALUE_UNSUPPORTED)
    g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                 self->store == SB_STORE_RAM ? _ ("This motor’s firmware has no %s in RAM.")
                                             : _ ("This motor’s firmware has no %s in ROM."),
                 name);
  else if (change.old.state == SB_VALUE_NO_REPLY)
    g_set_error (error, SB_ERROR, SB_ERROR_NO_REPLY,
                 _ ("The motor did not answer when reading %s, so nothing was written."), name);
  else
    {
      /* A drive that stages may be reading out what it has not stored. */
      gboolean trusted =
          self->store == SB_STORE_RAM || !sb_shadow_stages (shadow) || change.old.proven;

      /* The zero that is read is the one in force, and ROM may hold a newer. */
      trusted &= edit->parameter != &sb_zero_parameter;

      if (change.old.state == SB_VALUE_READ && change.old.raw == edit->raw && trusted)
        change.result = SB_RESULT_NEEDLESS;
      g_array_append_val (self->changes, change);
      return TRUE;
    }
  return FALSE;
}

static gboolean
writes_block (const SbPlan *self, guint8 block)
{
  FOR_EACH_CHANGE (change, self)
    if (change->result == SB_RESULT_PLANNED &&
        change->parameter->registers[self->store].block == block)
      return TRUE;
  return FALSE;
}

/* The values that a save writes blindly, and those that a failed save may have left staged. */
static void
add_companions (SbPlan *self, SbShadow *shadow)
{
  for (guint i = 0; i < shadow->parameters->len; i++)
    {
      const SbParameter *parameter = shadow->parameters->pdata[i];
      guint8 block = parameter->registers[SB_STORE_ROM].block;
      gboolean blind =
          writes_block (self, block) && !sb_shadow_can_read (shadow, SB_STORE_ROM, block);
      gboolean staged =
          sb_shadow_stages (shadow) && !isnan (sb_shadow_get_entry (shadow, parameter).unstored);
      SbChange change = { parameter, .found = NAN };

      if (sb_plan_find (self, parameter) != NULL || (!blind && !staged))
        continue;
      change.old = sb_shadow_get_value (shadow, parameter, SB_STORE_ROM);
      change.raw = change.old.basis;
      g_array_append_val (self->changes, change);
    }
}

SbPlan *
sb_plan_draft (SbShadow *shadow, SbStore store, const SbEdit *edits, guint n_edits, GError **error)
{
  g_autoptr (SbPlan) self = new_plan (shadow->motor, store);

  for (guint i = 0; i < n_edits; i++)
    if (!add_edit (self, shadow, &edits[i], error))
      return NULL;
  if (!sb_plan_check_angle_limits (self, shadow, error) ||
      !sb_plan_check_new_id (self, shadow->bus, error))
    return NULL;
  if (store == SB_STORE_ROM && !sb_plan_is_needless (self))
    add_companions (self, shadow);
  sb_plan_add_notes (self, shadow);
  return sb_shadow_check (shadow, error) ? g_steal_pointer (&self) : NULL;
}

SbPlan *
sb_plan_make (SbBus *bus,
              guint handle,
              SbStore store,
              const SbEdit *edits,
              guint n_edits,
              GError **error)
{
  g_autoptr (SbShadow) shadow = sb_shadow_open (bus, handle, error);

  return shadow != NULL ? sb_plan_draft (shadow, store, edits, n_edits, error) : NULL;
}

gboolean
sb_motor_has_factory_reset (const SbMotor *motor)
{
  return sb_motor_get_factory_block (motor) != 0;
}

guint8
sb_motor_get_factory_block (const SbMotor *motor)
{
  g_autoptr (GPtrArray) parameters = sb_motor_list_parameters (motor);

  for (guint i = 0; i < parameters->len; i++)
    {
      guint8 block = ((const SbParameter *) parameters->pdata[i])->registers[SB_STORE_ROM].block;

      if (sb_dialect_can (&motor->dialect, SB_OP_FACTORY_RESET, block))
        return block;
    }
  return 0;
}

SbPlan *
sb_plan_make_factory_reset (SbBus *bus, guint handle, GError **error)
{
  const SbMotor *motor = sb_bus_get_motor (bus, handle);
  g_autoptr (SbPlan) self = new_plan (motor, SB_STORE_ROM);
  g_autoptr (SbShadow) shadow = NULL;

  if (!sb_motor_has_factory_reset (motor))
    {
      g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                   _ ("%s has no factory reset. Restore a backup instead."),
                   motor->dialect.protocol->name);
      return NULL;
    }
  shadow = sb_shadow_open (bus, handle, error);
  if (shadow == NULL)
    return NULL;
  self->is_factory_reset = TRUE;
  for (guint i = 0; i < shadow->parameters->len; i++)
    {
      const SbParameter *parameter = shadow->parameters->pdata[i];
      SbChange change = { parameter, TRUE, sb_shadow_get_value (shadow, parameter, SB_STORE_ROM),
                          NAN, .found = NAN };

      /* The reset leaves the ID alone. */
      if (parameter->info != &sb_parameter_info_bus_id)
        g_array_append_val (self->changes, change);
    }
  sb_plan_add_notes (self, shadow);
  return sb_shadow_check (shadow, error) ? g_steal_pointer (&self) : NULL;
}

gboolean
sb_plan_is_needless (const SbPlan *self)
{
  FOR_EACH_CHANGE (change, self)
    if (change->result != SB_RESULT_NEEDLESS)
      return FALSE;
  return TRUE;
}

gboolean
sb_change_holds (const SbChange *self)
{
  return self->result == SB_RESULT_NEEDLESS || self->result == SB_RESULT_READ_BACK ||
         self->result == SB_RESULT_UNVERIFIED;
}
