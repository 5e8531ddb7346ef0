/* Running a plan: what RAM and ROM have in common, and all that RAM needs. */
#include "app/core/parameters/plan-private.h"

#include "app/core/parameters/value-words.h"
#include "app/core/safety/control.h"
#include "proto/error.h"

#include <glib/gi18n.h>

SbBlock
sb_plan_patch_block (const SbPlan *self, SbShadow *shadow, guint8 id)
{
  SbBlock block = *sb_shadow_get_block (shadow, self->store, id);

  FOR_EACH_CHANGE (change, self)
    {
      const SbRegister *reg = &change->parameter->registers[self->store];
      const SbRegister *rom_register = &change->parameter->registers[SB_STORE_ROM];

      if (reg->high_block == id || sb_shadow_locate (shadow, change->parameter, self->store) == id)
        sb_block_put (&block, reg, change->raw);
      /* An image of unreadable RAM also holds what has a RAM command of its own. */
      else if (!sb_shadow_can_read (shadow, self->store, id) && rom_register->block == id)
        sb_block_put (&block, rom_register, change->raw);
    }
  return block;
}

void
sb_plan_send_blocks (SbPlan *self, SbShadow *shadow, SbDispatch *dispatch)
{
  gboolean stages = self->store == SB_STORE_ROM && sb_shadow_stages (shadow);

  FOR_EACH_CHANGE (change, self)
    {
      guint8 ids[] = { sb_shadow_locate (shadow, change->parameter, self->store),
                       change->parameter->registers[self->store].high_block };
      gboolean reads_back = !stages && sb_shadow_can_read (shadow, self->store, ids[0]);

      for (guint i = 0; i < G_N_ELEMENTS (ids) && change->result == SB_RESULT_PLANNED; i++)
        if (ids[i] != 0 && dispatch->deliveries[ids[i]] == SB_DELIVERY_NOT_SENT &&
            dispatch->failure == NULL &&
            (shadow->ignores_cancel || !sb_bus_check_cancelled (shadow->bus, &dispatch->failure)))
          {
            SbBlock block = sb_plan_patch_block (self, shadow, ids[i]);

            dispatch->deliveries[block.id] =
                sb_shadow_write (shadow, self->store, &block, &dispatch->failure);
            if (reads_back)
              sb_shadow_forget_block (shadow, self->store, block.id);
          }
      /* At once, so that a link lost further on leaves no doubt about this one. */
      if (reads_back && dispatch->deliveries[ids[0]] != SB_DELIVERY_NOT_SENT)
        change->found = sb_shadow_get_value (shadow, change->parameter, self->store).raw;
    }
}

/* The offset that is read is the one in force. ROM may hold another, so only a change shows. */
static SbResult
classify_zero (const SbChange *change, SbDelivery delivery)
{
  if (change->found == change->raw && change->old.raw != change->raw)
    return SB_RESULT_READ_BACK;
  if (delivery == SB_DELIVERY_ACCEPTED)
    return SB_RESULT_UNVERIFIED;
  return delivery == SB_DELIVERY_REFUSED ? SB_RESULT_FAILED : SB_RESULT_UNKNOWN;
}

static SbResult
classify (const SbChange *change, SbDelivery delivery, gboolean readable)
{
  if (change->parameter == &sb_zero_parameter)
    return classify_zero (change, delivery);
  if (change->found == change->raw)
    return SB_RESULT_READ_BACK;
  if (delivery == SB_DELIVERY_ACCEPTED && !readable)
    return SB_RESULT_UNVERIFIED;
  return delivery == SB_DELIVERY_REFUSED || !isnan (change->found) ? SB_RESULT_FAILED
                                                                   : SB_RESULT_UNKNOWN;
}

SbDelivery
sb_dispatch_get_delivery (const SbDispatch *self, const SbRegister *reg)
{
  return MAX (self->deliveries[reg->block], self->deliveries[reg->other_block]);
}

void
sb_plan_read_back (SbPlan *self, SbShadow *shadow, const SbDispatch *dispatch)
{
  sb_shadow_refresh (shadow);
  FOR_EACH_CHANGE (change, self)
    {
      const SbRegister *reg = &change->parameter->registers[self->store];
      gboolean readable = sb_shadow_can_read (shadow, self->store, reg->block);
      SbDelivery delivery = sb_dispatch_get_delivery (dispatch, reg);

      if (change->result != SB_RESULT_PLANNED)
        continue;
      if (delivery == SB_DELIVERY_NOT_SENT)
        {
          change->result = SB_RESULT_NOT_SENT;
          continue;
        }
      if (reg->high_block != 0)
        delivery = MIN (delivery, dispatch->deliveries[reg->high_block]);
      /* The first reading may have been a late reply to a read from before the write. */
      if (readable && change->found != change->raw)
        {
          double again = sb_shadow_get_value (shadow, change->parameter, self->store).raw;

          change->found = isnan (again) ? change->found : again;
        }
      change->result = classify (change, delivery, readable);
    }
}

/* Where ROM cannot be read, the value from before a trial is all that tells what it holds. */
static void
note_trial (SbShadow *shadow, const SbChange *change)
{
  guint8 rom_block = change->parameter->registers[SB_STORE_ROM].block;
  SbEntry entry;

  if (rom_block == 0 || sb_shadow_can_read (shadow, SB_STORE_ROM, rom_block))
    return;
  entry = sb_shadow_file_get (shadow->file, change->parameter);
  if (entry.ram != change->old.raw && entry.rom != change->old.raw)
    entry = (SbEntry){ change->old.raw, SB_PROOF_PRESUMED, .unstored = NAN };
  entry.ram = isnan (change->found) ? change->raw : change->found;
  sb_shadow_file_set (shadow->file, change->parameter, &entry);
}

gboolean
sb_plan_write_ram (SbPlan *self, SbShadow *shadow, GError **error)
{
  SbDispatch dispatch = { 0 };
  g_autoptr (GError) forgetful = NULL;
  gboolean needs_shadow_file = FALSE;

  FOR_EACH_CHANGE (change, self)
    needs_shadow_file |= change->old.state != SB_VALUE_READ;
  /* A write that is not remembered would be undone by the next. */
  if (!needs_shadow_file || sb_shadow_file_save (shadow->file, &dispatch.failure))
    sb_plan_send_blocks (self, shadow, &dispatch);

  for (guint id = 1; id <= G_MAXUINT8; id++)
    if (dispatch.deliveries[id] == SB_DELIVERY_ACCEPTED &&
        !sb_shadow_can_read (shadow, SB_STORE_RAM, id))
      {
        SbBlock image = sb_plan_patch_block (self, shadow, id);

        sb_shadow_file_set_image (shadow->file, id,
                                  sb_shadow_get_block (shadow, SB_STORE_ROM, id)->bytes,
                                  image.bytes, image.length);
      }
  sb_plan_read_back (self, shadow, &dispatch);
  FOR_EACH_CHANGE (change, self)
    if (change->result != SB_RESULT_NOT_SENT && change->result != SB_RESULT_NEEDLESS)
      note_trial (shadow, change);
  /* Whoever drives a motor on new values must get back to it. */
  if (sb_control_get_armed (shadow->bus) != 0
          ? !sb_shadow_file_save_behind (shadow->file, &forgetful)
          : !sb_shadow_file_save (shadow->file, &forgetful))
    g_ptr_array_add (self->notes, g_strdup (forgetful->message));
  return sb_plan_conclude (self, dispatch.failure, error);
}

static gboolean
has_same_changes (const SbPlan *shown, const SbPlan *fresh)
{
  FOR_EACH_CHANGE (change, fresh)
    {
      const SbChange *other = sb_plan_find (shown, change->parameter);

      if (other == NULL || other->raw != change->raw || other->result != change->result ||
          islessgreater (other->old.basis, change->old.basis))
        return FALSE;
    }
  return TRUE;
}

/* Time has passed since the plan was made, perhaps at a question. */
static gboolean
redraft (SbPlan *self, SbShadow *shadow, GError **error)
{
  g_autoptr (GArray) edits = g_array_new (FALSE, FALSE, sizeof (SbEdit));
  g_autoptr (SbPlan) fresh = NULL;
  GArray *shown = self->changes;

  FOR_EACH_CHANGE (change, self)
    if (change->named)
      g_array_append_vals (edits, &(SbEdit){ change->parameter, change->raw }, 1);
  fresh = sb_plan_draft (shadow, self->store, (SbEdit *) edits->data, edits->len, error);
  if (fresh == NULL)
    return FALSE;
  if (self->store == SB_STORE_ROM &&
      (!has_same_changes (self, fresh) || g_strcmp0 (self->caveat, fresh->caveat) != 0))
    {
      g_set_error_literal (error, SB_ERROR, SB_ERROR_REFUSED,
                           _ ("The motor’s values changed after the plan was shown, so nothing was "
                              "written. Try again."));
      return FALSE;
    }
  self->changes = fresh->changes;
  fresh->changes = shown;
  return TRUE;
}

static SbReasons
explain (const SbPlan *self, const SbChange *change)
{
  const SbParameter *parameter = change->parameter;
  const char *unit = sb_unit_get_symbol (parameter->info->unit);
  SbReason write = { "write-unknown",
                     { sb_raw_to_shown (change->old.basis, parameter, &self->motor),
                       sb_raw_to_shown (change->raw, parameter, &self->motor) },
                     { parameter->info->name, self->store == SB_STORE_RAM ? "RAM" : "ROM", unit } };
  SbReasons reasons = { 0 };

  if (change->result == SB_RESULT_READ_BACK)
    write.name = self->store == SB_STORE_RAM ? "write-read-back" : "write-saved";
  else if (change->result == SB_RESULT_UNVERIFIED)
    write.name = "write-unverified";
  else if (change->result == SB_RESULT_FAILED)
    write.name = "write-failed";
  sb_reasons_add (&reasons, &write);

  if (change->result == SB_RESULT_FAILED && !isnan (change->found) && change->found != change->raw)
    sb_reasons_add (&reasons,
                    &(SbReason){ "value-found",
                                 { sb_raw_to_shown (change->found, parameter, &self->motor) },
                                 { unit } });
  if (change->old.state == SB_VALUE_REMEMBERED)
    sb_reasons_add (&reasons, &(SbReason){ "old-last-written" });
  else if ((change->old.state != SB_VALUE_READ || change->old.doubtful) &&
           !isnan (change->old.basis))
    sb_reasons_add (&reasons, &(SbReason){ "old-presumed" });
  sb_reasons_note_unlimited (&reasons, parameter, &self->motor, change->old.basis, change->raw);
  if (self->is_witness)
    sb_reasons_add (&reasons, &(SbReason){ "witness" });
  return reasons;
}

static void
report (const SbPlan *self, SbBus *bus, const SbChange *change)
{
  const SbParameter *parameter = change->parameter;
  SbGearing gearing = sb_motor_get_gearing (&self->motor);
  SbReasons reasons = explain (self, change);
  SbEvent event = sb_event_make (SB_EVENT_WRITE, &self->motor, &reasons);

  event.parameter = parameter->info->name;
  event.store = sb_store_get_name (self->store);
  event.result = sb_result_get_name (change->result);
  event.old_value = sb_parameter_to_value (parameter, &gearing, change->old.raw);
  event.new_value = sb_parameter_to_value (parameter, &gearing, change->raw);
  sb_bus_report (bus, &event);
}

void
sb_plan_report (const SbPlan *self, SbBus *bus)
{
  FOR_EACH_CHANGE (change, self)
    if (change->result != SB_RESULT_NEEDLESS && change->result != SB_RESULT_NOT_SENT)
      report (self, bus, change);
}

static gboolean
carry_out (SbPlan *self, SbBus *bus, GError **error)
{
  g_autoptr (SbShadow) shadow = sb_shadow_open (bus, self->motor.handle, error);

  if (shadow == NULL)
    return FALSE;
  if (self->is_factory_reset)
    return sb_plan_reset_factory (self, shadow, error);
  if (!redraft (self, shadow, error))
    return FALSE;
  if (sb_plan_is_needless (self))
    return TRUE;
  return self->store == SB_STORE_RAM ? sb_plan_write_ram (self, shadow, error)
                                     : sb_plan_write_rom (self, shadow, error);
}

gboolean
sb_plan_needs_backup (const SbPlan *self)
{
  return self->store == SB_STORE_ROM && !sb_plan_is_needless (self);
}

void
sb_plan_abandon (SbPlan *self)
{
  gboolean may_have_changed = FALSE;

  FOR_EACH_CHANGE (change, self)
    {
      if (change->result == SB_RESULT_PLANNED)
        change->result = SB_RESULT_NOT_SENT;
      may_have_changed |=
          change->result != SB_RESULT_NOT_SENT && change->result != SB_RESULT_FAILED;
    }
  if (!may_have_changed)
    g_clear_pointer (&self->caveat, g_free);
}

gboolean
sb_plan_send (SbPlan *self, SbBus *bus, GError **error)
{
  gboolean took;

  g_return_val_if_fail (self->backup_path != NULL || !sb_plan_needs_backup (self), FALSE);
  FOR_EACH_CHANGE (change, self)
    g_return_val_if_fail (change->result <= SB_RESULT_NEEDLESS, FALSE);

  took = carry_out (self, bus, error);
  sb_plan_abandon (self);
  sb_plan_report (self, bus);
  return took;
}
