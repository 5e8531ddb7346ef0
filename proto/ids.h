/* Motors' IDs. An ID is a byte, of which 0 stands for no one motor; each protocol has its range. */
#pragma once

#include <glib.h>

#define SB_N_IDS (G_MAXUINT8 + 1)

typedef struct
{
  guint8 min;
  guint8 max;
} SbIdRange;

/* Empty when zeroed. */
typedef struct
{
  guint64 words[SB_N_IDS / 64];
} SbIdSet;

#define SB_ALL_IDS (sb_id_set_of_range ((SbIdRange){ 1, G_MAXUINT8 }))

/* In rising order. The body may remove the present ID. */
#define SB_FOR_EACH_ID(id, set)                                                                    \
  for (guint id = sb_id_set_next (set, 0); (id) != 0; (id) = sb_id_set_next (set, id))

gboolean sb_id_range_has (SbIdRange self, double id);
/* The least range that takes in both. */
SbIdRange sb_id_range_unite (SbIdRange a, SbIdRange b);
/* Fails with SB_ERROR_REFUSED, naming the range. */
gboolean sb_id_range_check (SbIdRange self, guint id, GError **error);

SbIdSet sb_id_set_of (guint8 id);
SbIdSet sb_id_set_of_range (SbIdRange range);

void sb_id_set_add (SbIdSet *self, guint8 id);
void sb_id_set_remove (SbIdSet *self, guint8 id);

SbIdSet sb_id_set_unite (SbIdSet a, SbIdSet b);
SbIdSet sb_id_set_intersect (SbIdSet a, SbIdSet b);
SbIdSet sb_id_set_subtract (SbIdSet a, SbIdSet b);

gboolean sb_id_set_has (SbIdSet self, guint8 id);
gboolean sb_id_set_is_empty (SbIdSet self);
guint sb_id_set_count (SbIdSet self);
/* The lowest ID above `id`, or 0. */
guint sb_id_set_next (SbIdSet self, guint id);
/* 0 unless it has exactly one. */
guint sb_id_set_get_only (SbIdSet self);
