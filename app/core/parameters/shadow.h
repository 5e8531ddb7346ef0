/* A motor's RAM and ROM as blocks of bytes, each read when it is first needed. Where a store
 * cannot be read, its block is put together from the other store and the shadow file. */
#pragma once

#include "app/core/bus/shadow-file.h"
#include "app/core/parameters/request.h"
#include "app/core/parameters/values.h"

/* Not a block on any wire: it stands for the commands that read and write the encoder offset. */
#define SB_BLOCK_ZERO 0xFF

typedef struct
{
  guint8 id;
  SbValueState state;
  guint8 length; /* 0 when there is nothing to build a write on */
  guint8 bytes[SB_PAYLOAD_MAX_BYTES];
} SbBlock;

typedef struct
{
  SbBus *bus;
  const SbMotor *motor;
  GPtrArray *parameters;
  SbShadowFile *file;
  SbBlock *blocks[SB_N_STORES][G_MAXUINT8 + 1];
  gboolean uses_other_blocks;
  gboolean ignores_cancel; /* its writes put things back in order */
  GError *silence;         /* once it is set, nothing more is read */
} SbShadow;

/* Forgets what was written to the RAM of each motor that has restarted. Also for before the bus is
 * closed. */
void sb_shadow_note_restarts (SbBus *bus);

/* Probes the motor. */
SbShadow *sb_shadow_open (SbBus *bus, guint handle, GError **error);
void sb_shadow_free (SbShadow *self);
/* Fails if the motor has stopped answering. */
gboolean sb_shadow_check (const SbShadow *self, GError **error);
/* Drops what was read, and gives a silent motor another chance. */
void sb_shadow_refresh (SbShadow *self);
void sb_shadow_forget_block (SbShadow *self, SbStore store, guint8 block);

gboolean sb_shadow_can_read (const SbShadow *self, SbStore store, guint8 block);
/* Whether ROM is written by staging values and then saving them all. */
gboolean sb_shadow_stages (const SbShadow *self);

/* Lives until the next refresh. */
const SbBlock *sb_shadow_get_block (SbShadow *self, SbStore store, guint8 id);
/* The block in which this firmware keeps the parameter; 0 for none. */
guint8 sb_shadow_locate (SbShadow *self, const SbParameter *parameter, SbStore store);
SbValue sb_shadow_get_value (SbShadow *self, const SbParameter *parameter, SbStore store);
/* What the shadow file says, if that still fits what can be read. */
SbEntry sb_shadow_get_entry (SbShadow *self, const SbParameter *parameter);

/* ROM is sent once. RAM is sent again after a silence, unless a read shows that it took. `error` is
 * set for all but SB_DELIVERY_ACCEPTED. */
SbDelivery sb_shadow_write (SbShadow *self, SbStore store, const SbBlock *block, GError **error);

/* Changes only the parameter's own bytes, or its half of them, in a block that holds it. */
void sb_block_put (SbBlock *self, const SbRegister *reg, double raw);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbShadow, sb_shadow_free)
