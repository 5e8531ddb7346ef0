/* Writing ROM: staging and saving, and keeping RAM as it was. */
#include "app/core/parameters/plan-private.h"

#include "app/core/model/wording.h"
#include "proto/error.h"

/* What the motor ran on before the save. */
typedef struct
{
  GArray *readable; /* SbEdit */
  SbBlock image;    /* of a block that cannot be read; its length is 0 if there is none */
  SbBlock saved;    /* what that block's ROM is sent */
} Running;

static gboolean
took (const SbChange *change)
{
  return change->result == SB_RESULT_READ_BACK || change->result == SB_RESULT_UNVERIFIED;
}

static void
note_running (const SbPlan *self, SbShadow *shadow, Running *running)
{
  for (guint i = 0; i < shadow->parameters->len; i++)
    {
      const SbParameter *parameter = shadow->parameters->pdata[i];
      const SbChange *change = sb_plan_find (self, parameter);
      SbValue value = sb_shadow_get_value (shadow, parameter, SB_STORE_RAM);
      guint8 id = parameter->registers[SB_STORE_RAM].block;

      if (value.state == SB_VALUE_READ && (change == NULL || !change->named))
        g_array_append_vals (running->readable, &(SbEdit){ parameter, value.raw }, 1);
      else if (value.state == SB_VALUE_REMEMBERED)
        {
          running->image = *sb_shadow_get_block (shadow, SB_STORE_RAM, id);
          running->saved = sb_plan_patch_block (self, shadow, id);
        }
    }
}

static gboolean
restore_image (const SbPlan *self, SbShadow *shadow, Running *running, GError **error)
{
  SbBlock *image = &running->image;
  const SbBlock *rom;
  gboolean restored;

  if (image->length == 0)
    return TRUE;
  FOR_EACH_CHANGE (change, self)
    if (took (change) && change->parameter->registers[SB_STORE_ROM].block == image->id)
      sb_block_put (image, &change->parameter->registers[SB_STORE_ROM], change->raw);
  restored = memcmp (image->bytes, running->saved.bytes, image->length) == 0 ||
             sb_shadow_write (shadow, SB_STORE_RAM, image, error) == SB_DELIVERY_ACCEPTED;
  rom = sb_shadow_get_block (shadow, SB_STORE_ROM, image->id);
  if (rom->length > 0)
    sb_shadow_file_set_image (shadow->file, image->id, rom->bytes, restored ? image->bytes : NULL,
                              image->length);
  return restored;
}

/* On some drives a save also sets RAM, and with it undoes the trials of its neighbours. */
static gboolean
restore_running (const SbPlan *self, SbShadow *shadow, Running *running, GError **error)
{
  g_autoptr (GArray) edits = g_array_new (FALSE, FALSE, sizeof (SbEdit));
  g_autoptr (SbPlan) repair = NULL;
  gboolean repaired;

  if (!restore_image (self, shadow, running, error))
    return FALSE;
  sb_shadow_refresh (shadow);
  for (guint i = 0; i < running->readable->len; i++)
    {
      const SbEdit *edit = &g_array_index (running->readable, SbEdit, i);

      if (islessgreater (sb_shadow_get_value (shadow, edit->parameter, SB_STORE_RAM).raw,
                         edit->raw))
        g_array_append_vals (edits, edit, 1);
    }
  if (edits->len == 0)
    return sb_shadow_check (shadow, error);
  repair = sb_plan_draft (shadow, SB_STORE_RAM, (SbEdit *) edits->data, edits->len, error);
  if (repair == NULL)
    return FALSE;
  repaired = sb_plan_write_ram (repair, shadow, error);
  sb_plan_report (repair, shadow->bus);
  return repaired;
}

static SbDelivery
save_staged (SbShadow *shadow, GError **error)
{
  SbMessage reply;
  SbDelivery delivery = sb_request_send (shadow->bus, shadow->motor->handle,
                                         &(SbMessage){ SB_OP_SAVE_STAGED }, &reply, error);

  if (delivery != SB_DELIVERY_ACCEPTED)
    return delivery;
  if (sb_message_get (&reply, SB_FIELD_SUCCEEDED) == 1)
    return SB_DELIVERY_ACCEPTED;
  sb_set_error (error, SB_ERROR_FAILED, SB_REASONS ("save-refused"));
  return SB_DELIVERY_REFUSED;
}

/* Left staged, these values would be stored by whatever is saved next. */
static gboolean
unstage (const SbPlan *self, SbShadow *shadow, const SbDispatch *dispatch)
{
  for (guint id = 1; id <= G_MAXUINT8; id++)
    if (dispatch->deliveries[id] != SB_DELIVERY_NOT_SENT)
      {
        SbBlock block = *sb_shadow_get_block (shadow, SB_STORE_ROM, id);
        SbBlock staged = sb_plan_patch_block (self, shadow, id);

        FOR_EACH_CHANGE (change, self)
          if (sb_shadow_locate (shadow, change->parameter, SB_STORE_ROM) == id)
            sb_block_put (&block, &change->parameter->registers[SB_STORE_ROM], change->old.basis);
        /* Saving the old values leaves nothing to undo, and the same write would go twice. */
        if (memcmp (block.bytes, staged.bytes, block.length) != 0 &&
            sb_shadow_write (shadow, SB_STORE_ROM, &block, NULL) != SB_DELIVERY_ACCEPTED)
          return FALSE;
      }
  return TRUE;
}

static void
stage_and_save (SbPlan *self, SbShadow *shadow, SbDispatch *dispatch)
{
  SbDelivery saving = SB_DELIVERY_NOT_SENT;
  gboolean undone;

  /* Noted first, for the program may not live to see the end. */
  FOR_EACH_CHANGE (change, self)
    if (change->result == SB_RESULT_PLANNED && change->named)
      sb_shadow_file_set (shadow->file, change->parameter,
                          &(SbEntry){ change->old.basis, SB_PROOF_PRESUMED, NAN, change->raw });
  if (sb_shadow_file_save (shadow->file, &dispatch->failure))
    sb_plan_send_blocks (self, shadow, dispatch);
  if (dispatch->failure == NULL && !sb_bus_check_cancelled (shadow->bus, &dispatch->failure))
    saving = save_staged (shadow, &dispatch->failure);
  if (saving == SB_DELIVERY_ACCEPTED)
    {
      sb_plan_read_back (self, shadow, dispatch);
      return;
    }

  undone = unstage (self, shadow, dispatch) && saving != SB_DELIVERY_SILENT;
  sb_shadow_refresh (shadow);
  FOR_EACH_CHANGE (change, self)
    if (change->result == SB_RESULT_PLANNED)
      {
        const SbRegister *reg = &change->parameter->registers[SB_STORE_ROM];

        if (sb_dispatch_get_delivery (dispatch, reg) == SB_DELIVERY_NOT_SENT)
          change->result = SB_RESULT_NOT_SENT;
        else if (undone || saving == SB_DELIVERY_REFUSED)
          change->result = SB_RESULT_FAILED;
        else
          change->result = SB_RESULT_UNKNOWN;
        if ((undone || change->result == SB_RESULT_NOT_SENT) && !change->old.doubtful)
          sb_shadow_file_set (shadow->file, change->parameter, &SB_ENTRY_EMPTY);
      }
}

/* Whether only a restart can tell which of two values ROM has now. */
static gboolean
leaves_doubt (const SbChange *change, const SbShadow *shadow)
{
  guint8 block = change->parameter->registers[SB_STORE_ROM].block;

  return change->result == SB_RESULT_UNKNOWN &&
         (block == SB_BLOCK_ZERO || !sb_shadow_can_read (shadow, SB_STORE_ROM, block));
}

static void
note_saved (const SbPlan *self, SbShadow *shadow)
{
  FOR_EACH_CHANGE (change, self)
    {
      SbEntry entry = { change->raw, SB_PROOF_SAVED, NAN, NAN };

      if (leaves_doubt (change, shadow))
        entry = (SbEntry){ change->old.basis, SB_PROOF_PRESUMED, NAN, change->raw };
      else if (!took (change))
        continue;
      if (change->old.proven && change->old.raw == change->raw)
        entry = (SbEntry){ change->raw, SB_PROOF_PROVEN, NAN, NAN };
      entry.ram = sb_shadow_get_value (shadow, change->parameter, SB_STORE_RAM).raw;
      sb_shadow_file_set (shadow->file, change->parameter, &entry);
    }
}

gboolean
sb_plan_write_rom (SbPlan *self, SbShadow *shadow, GError **error)
{
  g_autoptr (GArray) readable = g_array_new (FALSE, FALSE, sizeof (SbEdit));
  SbReasons reasons = { 0 };
  SbReasons cause;
  g_autoptr (GError) trouble = NULL;
  Running running = { readable };
  SbDispatch dispatch = { 0 };
  gboolean sent = FALSE;

  note_running (self, shadow, &running);
  if (!sb_shadow_check (shadow, error) || !sb_shadow_file_save (shadow->file, error))
    return FALSE;
  if (sb_shadow_stages (shadow))
    stage_and_save (self, shadow, &dispatch);
  else
    {
      sb_plan_send_blocks (self, shadow, &dispatch);
      sb_plan_read_back (self, shadow, &dispatch);
    }
  note_saved (self, shadow);

  FOR_EACH_CHANGE (change, self)
    sent |= change->result != SB_RESULT_NOT_SENT && change->result != SB_RESULT_NEEDLESS;
  if (sent)
    sb_plan_note_lowest_angle (self, shadow);
  /* The trials are put back even if the save was cancelled half way. */
  shadow->ignores_cancel = TRUE;
  if (sent && !restore_running (self, shadow, &running, &trouble))
    reasons = *SB_REASONS ("trials-undone");
  sb_shadow_file_save (shadow->file, trouble == NULL ? &trouble : NULL);

  if (!sb_plan_conclude (self, dispatch.failure, error))
    return FALSE;
  if (trouble == NULL)
    return TRUE;
  cause = sb_error_get_reasons (trouble);
  return sb_set_error (error, SB_ERROR_FAILED, sb_reasons_append (&reasons, &cause));
}

gboolean
sb_plan_reset_factory (SbPlan *self, SbShadow *shadow, GError **error)
{
  SbMessage request = { SB_OP_FACTORY_RESET, .block = sb_motor_get_factory_block (&self->motor) };
  GError *failure = NULL;
  SbMessage reply;
  SbDelivery delivery =
      sb_request_send (shadow->bus, self->motor.handle, &request, &reply, &failure);

  if (delivery == SB_DELIVERY_NOT_SENT)
    {
      g_propagate_error (error, failure);
      return FALSE;
    }
  sb_values_forget (shadow->bus, self->motor.handle, NULL);
  FOR_EACH_CHANGE (change, self)
    {
      const SbRegister *reg = &change->parameter->registers[SB_STORE_ROM];

      /* Only the reply tells what the factory values are. */
      if (delivery == SB_DELIVERY_ACCEPTED)
        change->raw = sb_number_read (reg->type, reply.payload + reg->offset);
      change->found = sb_shadow_get_value (shadow, change->parameter, SB_STORE_ROM).raw;
      change->result = change->found == change->raw                 ? SB_RESULT_READ_BACK
                       : islessgreater (change->found, change->raw) ? SB_RESULT_FAILED
                                                                    : SB_RESULT_UNKNOWN;
    }
  return sb_plan_conclude (self, failure, error);
}
