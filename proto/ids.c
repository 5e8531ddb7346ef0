#include "proto/ids.h"

#include "proto/error.h"

#include <glib/gi18n.h>

#define BIT(id) ((guint64) 1 << (id) % 64)

gboolean
sb_id_range_has (SbIdRange self, double id)
{
  return id >= self.min && id <= self.max;
}

SbIdRange
sb_id_range_unite (SbIdRange a, SbIdRange b)
{
  return (SbIdRange){ MIN (a.min, b.min), MAX (a.max, b.max) };
}

gboolean
sb_id_range_check (SbIdRange self, guint id, GError **error)
{
  return sb_id_range_has (self, id) ||
         SB_REFUSE (error, _ ("A motor’s ID must be from %u to %u, not %u."), self.min, self.max,
                    id);
}

SbIdSet
sb_id_set_of (guint8 id)
{
  return sb_id_set_of_range ((SbIdRange){ id, id });
}

SbIdSet
sb_id_set_of_range (SbIdRange range)
{
  SbIdSet self = { 0 };

  for (guint id = range.min; id <= range.max; id++)
    sb_id_set_add (&self, id);
  return self;
}

void
sb_id_set_add (SbIdSet *self, guint8 id)
{
  if (id != 0)
    self->words[id / 64] |= BIT (id);
}

void
sb_id_set_remove (SbIdSet *self, guint8 id)
{
  self->words[id / 64] &= ~BIT (id);
}

SbIdSet
sb_id_set_unite (SbIdSet a, SbIdSet b)
{
  for (guint i = 0; i < G_N_ELEMENTS (a.words); i++)
    a.words[i] |= b.words[i];
  return a;
}

SbIdSet
sb_id_set_intersect (SbIdSet a, SbIdSet b)
{
  for (guint i = 0; i < G_N_ELEMENTS (a.words); i++)
    a.words[i] &= b.words[i];
  return a;
}

SbIdSet
sb_id_set_subtract (SbIdSet a, SbIdSet b)
{
  for (guint i = 0; i < G_N_ELEMENTS (a.words); i++)
    a.words[i] &= ~b.words[i];
  return a;
}

gboolean
sb_id_set_has (SbIdSet self, guint8 id)
{
  return (self.words[id / 64] & BIT (id)) != 0;
}

gboolean
sb_id_set_is_empty (SbIdSet self)
{
  return sb_id_set_count (self) == 0;
}

guint
sb_id_set_count (SbIdSet self)
{
  guint count = 0;

  for (guint i = 0; i < G_N_ELEMENTS (self.words); i++)
    count += __builtin_popcountll (self.words[i]);
  return count;
}

guint
sb_id_set_next (SbIdSet self, guint id)
{
  while (++id < SB_N_IDS)
    if (sb_id_set_has (self, id))
      return id;
  return 0;
}

guint
sb_id_set_get_only (SbIdSet self)
{
  return sb_id_set_count (self) == 1 ? sb_id_set_next (self, 0) : 0;
}
