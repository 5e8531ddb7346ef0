#include "app/core/parameters/shadow.h"

#include "app/core/model/wording.h"
#include "app/core/safety/device-checks.h"
#include "proto/codec.h"
#include "proto/error.h"

#define TWO_TO_THE_32 4294967296.0
#define RAM_WRITE_TRIES 6

void
sb_shadow_note_restarts (SbBus *bus)
{
  for (guint handle = 1; handle <= sb_bus_count_motors (bus); handle++)
    {
      g_autoptr (SbShadowFile) file =
          sb_bus_take_restart (bus, handle) ? sb_shadow_file_load (bus, handle, NULL) : NULL;

      if (file != NULL && sb_shadow_file_forget_images (file))
        sb_shadow_file_save_behind (file, NULL);
    }
}

SbShadow *
sb_shadow_open (SbBus *bus, guint handle, GError **error)
{
  SbShadowFile *file;
  SbShadow *self;

  if (!sb_bus_probe_motor (bus, handle, error))
    return NULL;
  sb_shadow_note_restarts (bus);
  file = sb_shadow_file_load (bus, handle, error);
  if (file == NULL)
    return NULL;
  self = g_new0 (SbShadow, 1);
  self->bus = bus;
  self->motor = sb_bus_get_motor (bus, handle);
  self->parameters = sb_motor_list_parameters (self->motor);
  self->file = file;
  return self;
}

void
sb_shadow_forget_block (SbShadow *self, SbStore store, guint8 block)
{
  g_clear_pointer (&self->blocks[store][block], g_free);
}

void
sb_shadow_refresh (SbShadow *self)
{
  for (SbStore store = 0; store < SB_N_STORES; store++)
    for (guint id = 0; id <= G_MAXUINT8; id++)
      sb_shadow_forget_block (self, store, id);
  g_clear_error (&self->silence);
}

void
sb_shadow_free (SbShadow *self)
{
  sb_shadow_refresh (self);
  g_ptr_array_unref (self->parameters);
  sb_shadow_file_free (self->file);
  g_free (self);
}

gboolean
sb_shadow_check (const SbShadow *self, GError **error)
{
  if (self->silence != NULL)
    g_propagate_error (error, g_error_copy (self->silence));
  return self->silence == NULL;
}

static SbMessage
make_read (SbStore store, guint8 block)
{
  if (block == SB_BLOCK_ZERO)
    return (SbMessage){ SB_OP_READ_ENCODER };
  return (SbMessage){ store == SB_STORE_RAM ? SB_OP_READ_RAM : SB_OP_READ_ROM, .block = block };
}

gboolean
sb_shadow_can_read (const SbShadow *self, SbStore store, guint8 block)
{
  SbMessage read = make_read (store, block);

  return sb_dialect_can (&self->motor->dialect, read.op, read.block);
}

gboolean
sb_shadow_stages (const SbShadow *self)
{
  return sb_dialect_can (&self->motor->dialect, SB_OP_SAVE_STAGED, 0);
}

void
sb_block_put (SbBlock *self, const SbRegister *reg, double raw)
{
  /* The greatest 64-bit number is read as the next one up, which would wrap. */
  double high = MIN (floor (raw / TWO_TO_THE_32), G_MAXINT32);

  if (reg->high_block == 0)
    sb_number_write (reg->type, self->bytes + reg->offset, raw);
  else if (self->id == reg->high_block)
    sb_number_write (SB_I32, self->bytes + reg->offset, high);
  else
    sb_number_write (SB_U32, self->bytes + reg->offset,
                     MIN (raw - high * TWO_TO_THE_32, G_MAXUINT32));
}

static double
get_raw (const SbBlock *block, const SbRegister *reg)
{
  return block->length > 0 ? sb_number_read (reg->type, block->bytes + reg->offset) : NAN;
}

static gboolean
ask (SbShadow *self, const SbMessage *request, SbMessage *reply)
{
  if (self->silence != NULL)
    return FALSE;
  if (sb_bus_ask (self->bus, self->motor->handle, request, reply, NULL))
    return TRUE;
  sb_bus_probe_motor (self->bus, self->motor->handle, &self->silence);
  return FALSE;
}

static void
read_block (SbShadow *self, SbStore store, SbBlock *block)
{
  SbMessage request = make_read (store, block->id);
  SbMessage reply;

  block->state = SB_VALUE_NO_REPLY;
  /* "No such setting" does not say which was asked for, so a stray one must not decide. */
  if (!ask (self, &request, &reply) || (reply.unknown_block && !ask (self, &request, &reply)))
    return;
  if (sb_message_has (&reply, SB_FIELD_ENCODER_OFFSET))
    {
      sb_number_write (SB_U16, reply.payload, reply.values[SB_FIELD_ENCODER_OFFSET]);
      reply.payload_length = sizeof (guint16);
    }
  block->length = reply.unknown_block ? 0 : reply.payload_length;
  block->state = block->length > 0 ? SB_VALUE_READ : SB_VALUE_UNSUPPORTED;
  memcpy (block->bytes, reply.payload, block->length);
}

/* Our last image or else ROM, with whatever of it another command can read from RAM. */
static void
presume_ram (SbShadow *self, SbBlock *block, const SbBlock *rom)
{
  if (sb_shadow_file_get_image (self->file, block->id, rom->bytes, block->bytes, block->length))
    block->state = SB_VALUE_REMEMBERED;
  for (guint i = 0; i < self->parameters->len; i++)
    {
      const SbParameter *parameter = self->parameters->pdata[i];
      const SbRegister *reg = &parameter->registers[SB_STORE_ROM];
      guint8 ram_block = parameter->registers[SB_STORE_RAM].block;
      double raw;

      if (reg->block != block->id || ram_block == 0 || ram_block == block->id)
        continue;
      raw = sb_shadow_get_value (self, parameter, SB_STORE_RAM).raw;
      if (isnan (raw))
        *block = (SbBlock){ block->id, SB_VALUE_NO_REPLY };
      else if (!(fabs (raw - get_raw (block, reg)) < 1))
        sb_block_put (block, reg, raw);
    }
}

/* RAM, without our own trials and with our own saves. */
static void
presume_rom (SbShadow *self, SbBlock *block)
{
  for (guint i = 0; i < self->parameters->len; i++)
    {
      const SbParameter *parameter = self->parameters->pdata[i];
      const SbRegister *reg = &parameter->registers[SB_STORE_ROM];
      double raw;

      if (reg->block != block->id && reg->high_block != block->id)
        continue;
      raw = sb_shadow_get_entry (self, parameter).rom;
      if (!isnan (raw))
        sb_block_put (block, reg, raw);
    }
}

const SbBlock *
sb_shadow_get_block (SbShadow *self, SbStore store, guint8 id)
{
  SbStore other = store == SB_STORE_RAM ? SB_STORE_ROM : SB_STORE_RAM;
  SbBlock *block = self->blocks[store][id];

  if (block != NULL)
    return block;
  block = self->blocks[store][id] = g_new0 (SbBlock, 1);
  block->id = id;
  if (sb_shadow_can_read (self, store, id))
    read_block (self, store, block);
  else if (sb_shadow_can_read (self, other, id))
    {
      const SbBlock *twin = sb_shadow_get_block (self, other, id);

      *block = *twin;
      if (twin->length == 0)
        return block;
      block->state = SB_VALUE_UNREADABLE;
      if (store == SB_STORE_RAM)
        presume_ram (self, block, twin);
      else
        presume_rom (self, block);
    }
  return block;
}

/* Firmware may echo a read that it does not know, which looks like a value of 0. */
static int
rate_block (SbShadow *self, SbStore store, guint8 id, const SbRegister *reg)
{
  double raw = get_raw (sb_shadow_get_block (self, store, id), reg);

  return isnan (raw) ? 0 : raw == 0 ? 1 : 2;
}

guint8
sb_shadow_locate (SbShadow *self, const SbParameter *parameter, SbStore store)
{
  const SbRegister *reg = &parameter->registers[store];
  guint8 likely = self->uses_other_blocks ? reg->other_block : reg->block;
  guint8 unlikely = self->uses_other_blocks ? reg->block : reg->other_block;
  int rating;

  if (reg->other_block == 0)
    return reg->block;
  rating = rate_block (self, store, likely, reg);
  if (rating == 2 || rate_block (self, store, unlikely, reg) <= rating)
    return likely;
  self->uses_other_blocks = !self->uses_other_blocks;
  return unlikely;
}

static SbValue
get_plain_value (SbShadow *self, const SbParameter *parameter, SbStore store)
{
  const SbRegister *reg = &parameter->registers[store];
  SbValue value = { SB_VALUE_ABSENT, NAN, NAN };
  const SbBlock *block;

  if (reg->block == 0)
    return value;
  block = sb_shadow_get_block (self, store, sb_shadow_locate (self, parameter, store));
  value.state = block->state;
  value.basis = get_raw (block, reg);
  if (reg->high_block != 0 && block->length > 0)
    {
      const SbBlock *high = sb_shadow_get_block (self, store, reg->high_block);

      value.state = high->state;
      value.basis += get_raw (high, &(SbRegister){ 0, reg->offset, SB_I32 }) * TWO_TO_THE_32;
    }
  if (value.state == SB_VALUE_NO_REPLY && reg->optional && self->silence == NULL)
    value.state = SB_VALUE_UNSUPPORTED;
  if (value.state >= SB_VALUE_REMEMBERED)
    value.raw = value.basis;
  return value;
}

SbEntry
sb_shadow_get_entry (SbShadow *self, const SbParameter *parameter)
{
  SbEntry entry = sb_shadow_file_get (self->file, parameter);
  gboolean reads_rom =
      sb_shadow_can_read (self, SB_STORE_ROM, parameter->registers[SB_STORE_ROM].block);
  double raw;

  if (isnan (entry.rom))
    return SB_ENTRY_EMPTY;
  raw = get_plain_value (self, parameter, reads_rom ? SB_STORE_ROM : SB_STORE_RAM).raw;
  return raw == entry.rom || raw == (reads_rom ? entry.unstored : entry.ram) ? entry
                                                                             : SB_ENTRY_EMPTY;
}

SbValue
sb_shadow_get_value (SbShadow *self, const SbParameter *parameter, SbStore store)
{
  SbValue value = get_plain_value (self, parameter, store);
  SbEntry entry;

  if (store == SB_STORE_RAM || value.state < SB_VALUE_UNREADABLE)
    return value;
  entry = sb_shadow_get_entry (self, parameter);
  if (isnan (entry.rom))
    return value;

  value.basis = entry.rom;
  value.doubtful = !isnan (entry.unstored);
  value.unproven = !value.doubtful && entry.proof == SB_PROOF_SAVED;
  value.proven = !value.doubtful && entry.proof == SB_PROOF_PROVEN;
  if (value.state == SB_VALUE_UNREADABLE && (value.unproven || value.proven))
    {
      value.state = SB_VALUE_REMEMBERED;
      value.raw = entry.rom;
    }
  if (value.unproven)
    {
      SbValue ram = get_plain_value (self, parameter, SB_STORE_RAM);

      value.awaits_restart = ram.basis != entry.rom;
    }
  return value;
}

static SbMessage
make_write (const SbShadow *self, SbStore store, const SbBlock *block)
{
  SbOp rom_op = sb_shadow_stages (self) ? SB_OP_STAGE_ROM : SB_OP_WRITE_ROM;
  SbMessage request = { store == SB_STORE_RAM ? SB_OP_WRITE_RAM : rom_op, .block = block->id };

  if (block->id == SB_BLOCK_ZERO)
    {
      request = (SbMessage){ SB_OP_WRITE_OFFSET };
      sb_message_set (&request, SB_FIELD_ENCODER_OFFSET, sb_number_read (SB_U16, block->bytes));
    }
  else
    sb_message_set_payload (&request, block->bytes, block->length);
  return request;
}

static SbDelivery
write_once (SbShadow *self, SbStore store, const SbBlock *block, GError **error)
{
  SbMessage request = make_write (self, store, block);
  SbMessage reply;
  SbDelivery delivery = sb_request_send (self->bus, self->motor->handle, &request, &reply, error);

  if (delivery != SB_DELIVERY_ACCEPTED)
    return delivery;
  if (reply.unknown_block || islessgreater (sb_message_get (&reply, SB_FIELD_FAILED), 0.0))
    sb_set_error (error, SB_ERROR_FAILED, SB_REASONS ("write-refused"));
  else if (memcmp (reply.payload, request.payload, reply.payload_length) != 0 ||
           islessgreater (sb_message_get (&reply, SB_FIELD_ENCODER_OFFSET),
                          sb_message_get (&request, SB_FIELD_ENCODER_OFFSET)))
    sb_set_error (error, SB_ERROR_FAILED, SB_REASONS ("reply-differs"));
  else
    return SB_DELIVERY_ACCEPTED;
  return SB_DELIVERY_REFUSED;
}

/* Either way it shows, before anything is sent again, that the same motor still answers. */
static gboolean
ram_holds (SbShadow *self, const SbBlock *block)
{
  SbBlock found = { block->id };

  if (sb_shadow_can_read (self, SB_STORE_RAM, block->id))
    read_block (self, SB_STORE_RAM, &found);
  else if (self->silence == NULL)
    sb_bus_probe_motor (self->bus, self->motor->handle, &self->silence);
  return found.length == block->length && memcmp (found.bytes, block->bytes, block->length) == 0;
}

SbDelivery
sb_shadow_write (SbShadow *self, SbStore store, const SbBlock *block, GError **error)
{
  g_autoptr (GError) cause = NULL;
  SbDelivery delivery = write_once (self, store, block, &cause);

  for (guint n_tries = 1; store == SB_STORE_RAM && delivery == SB_DELIVERY_SILENT; n_tries++)
    {
      SbDelivery again;

      if (ram_holds (self, block))
        return SB_DELIVERY_ACCEPTED;
      if (self->silence != NULL || n_tries == RAM_WRITE_TRIES)
        break;
      g_clear_error (&cause);
      again = write_once (self, store, block, &cause);
      delivery = MAX (delivery, again);
    }
  if (cause != NULL)
    g_propagate_error (error, g_steal_pointer (&cause));
  return delivery;
}
