#include "app/core/operations/prune-library.h"

#include "app/core/operations/define.h"

struct _SbPruneLibraryOperation
{
  SbOperation parent_instance;

  guint cap_mb;
  char *spared_path;
  GPtrArray *entries;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbPruneLibraryOperation *self = SB_PRUNE_LIBRARY_OPERATION (operation);

  if (self->cap_mb != 0 && !sb_library_set_cap_mb (self->cap_mb, error))
    return FALSE;
  self->cap_mb = sb_library_get_cap_mb ();
  self->entries = sb_library_list ();
  sb_library_prune (self->entries, self->cap_mb, self->spared_path);
  return TRUE;
}

static void
clear (SbPruneLibraryOperation *self)
{
  g_free (self->spared_path);
  g_clear_pointer (&self->entries, g_ptr_array_unref);
}

SB_DEFINE_OPERATION (SbPruneLibraryOperation, sb_prune_library_operation, NULL, run, clear)

SbOperation *
sb_prune_library_operation_new (guint new_cap_mb, const char *spared_path)
{
  SbPruneLibraryOperation *self = sb_operation_new (SB_TYPE_PRUNE_LIBRARY_OPERATION, 0, 0);

  self->cap_mb = new_cap_mb;
  self->spared_path = g_strdup (spared_path);
  return SB_OPERATION (self);
}

guint
sb_prune_library_operation_get_cap_mb (SbPruneLibraryOperation *self)
{
  return self->cap_mb;
}

GPtrArray *
sb_prune_library_operation_get_entries (SbPruneLibraryOperation *self)
{
  return self->entries;
}
