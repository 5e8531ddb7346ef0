/* What has been typed for one motor and not yet written. It is kept as text, in users' units.
 *
 * Signals:
 *   changed () */
#pragma once

#include "app/core/operations/write.h"
#include "app/core/service/value-cache.h"

G_BEGIN_DECLS

#define SB_TYPE_TYPED_EDITS (sb_typed_edits_get_type ())
G_DECLARE_FINAL_TYPE (SbTypedEdits, sb_typed_edits, SB, TYPED_EDITS, GObject)

/* A value that ROM might keep. */
typedef struct
{
  SbEdit edit;
  gboolean is_advised;
} SbRomCandidate;

SbTypedEdits *sb_typed_edits_new (SbValueCache *cache);

/* What was typed, or else the value that an edit starts from. */
char *sb_typed_edits_dup_text (SbTypedEdits *self, const SbSetting *setting);
void sb_typed_edits_set_text (SbTypedEdits *self, const SbParameter *parameter, const char *text);
/* An edit that the motor cannot take is an edit too, and sets `problem`. */
gboolean sb_typed_edits_contains (SbTypedEdits *self, const SbSetting *setting, GError **problem);
/* Of what was typed, or else of the value that an edit starts from; NAN if that is no value. */
double sb_typed_edits_get_raw (SbTypedEdits *self, const SbSetting *setting);
/* Types the value that many steps up or down, and returns it raw; NAN if there is none. */
double sb_typed_edits_nudge (SbTypedEdits *self, const SbSetting *setting, int n_steps);
gboolean sb_typed_edits_is_empty (SbTypedEdits *self);

/* SbEdit, for those that have a form in `store`. Fails if any edit is invalid. */
GArray *sb_typed_edits_list (SbTypedEdits *self, SbStore store, GError **error);
/* SbRomCandidate: the edits, and the other values in RAM that differ from ROM's. */
GArray *sb_typed_edits_list_for_rom (SbTypedEdits *self, GError **error);
/* The save of those SbEdit, to be run. Its plan names the edits that cannot go with them. */
SbWriteOperation *sb_typed_edits_new_save (SbTypedEdits *self, GArray *edits);

/* `parameter` may be NULL for all. */
void sb_typed_edits_discard (SbTypedEdits *self, const SbParameter *parameter);
/* Drops those that the plan has put in place. */
void sb_typed_edits_settle (SbTypedEdits *self, const SbPlan *plan);

G_END_DECLS
