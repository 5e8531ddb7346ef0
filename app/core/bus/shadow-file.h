/* What this program has written to a motor and cannot read back, kept from run to run.
 * Each fact is stored with what could be read at the time, and lapses when that changes. */
#pragma once

#include "app/core/bus/bus.h"

typedef struct SbShadowFile SbShadowFile;

typedef enum
{
  SB_PROOF_PRESUMED, /* it was in RAM before our first trial */
  SB_PROOF_SAVED,
  SB_PROOF_PROVEN, /* after a restart */
} SbProof;

/* Raw values of one parameter; NAN where there is none. */
typedef struct
{
  double rom;
  SbProof proof;
  double ram;      /* as we left it */
  double unstored; /* staged by a save that failed */
} SbEntry;

#define SB_ENTRY_EMPTY ((SbEntry){ NAN, SB_PROOF_PRESUMED, NAN, NAN })

SbShadowFile *sb_shadow_file_new (SbBus *bus, guint handle);
SbShadowFile *sb_shadow_file_load (SbBus *bus, guint handle, GError **error);
/* Waits for the disk. With nothing changed, it only makes sure that a change could be saved. */
gboolean sb_shadow_file_save (SbShadowFile *self, GError **error);
/* The same, but the sync is not waited for, unless the last one failed. */
gboolean sb_shadow_file_save_behind (SbShadowFile *self, GError **error);
void sb_shadow_file_free (SbShadowFile *self);

SbEntry sb_shadow_file_get (SbShadowFile *self, const SbParameter *parameter);
void sb_shadow_file_set (SbShadowFile *self, const SbParameter *parameter, const SbEntry *entry);

/* Keeps the old zero and the held values, which are no guess at the motor's present state. */
void sb_shadow_file_forget_writes (SbShadowFile *self);

/* The latest raw value beyond the manual's range that the motor was seen to hold; NAN for none. */
double sb_shadow_file_get_held (SbShadowFile *self, const SbParameter *parameter, SbStore store);
/* For any value that was read. TRUE if it is such a value, and news. */
gboolean sb_shadow_file_note_held (SbShadowFile *self,
                                   const SbParameter *parameter,
                                   SbStore store,
                                   double raw);

/* The encoder's offset from before the latest zeroing; NAN for none. */
double sb_shadow_file_get_old_zero (SbShadowFile *self);
void sb_shadow_file_set_old_zero (SbShadowFile *self, double offset);

/* The last image written to an unreadable RAM block. FALSE when there is none, or when it was
 * built on other ROM contents than `rom`. */
gboolean sb_shadow_file_get_image (SbShadowFile *self,
                                   guint8 block,
                                   const guint8 *rom,
                                   guint8 *ram,
                                   gsize length);
/* `ram` may be NULL, to forget it. */
void sb_shadow_file_set_image (SbShadowFile *self,
                               guint8 block,
                               const guint8 *rom,
                               const guint8 *ram,
                               gsize length);
/* TRUE if there were any. */
gboolean sb_shadow_file_forget_images (SbShadowFile *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbShadowFile, sb_shadow_file_free)
