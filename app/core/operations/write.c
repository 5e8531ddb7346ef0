#include "app/core/operations/write.h"

#include "app/core/operations/define.h"
#include "app/core/parameters/unit-stamp.h"
#include "app/core/procedures/write.h"

#include <glib/gi18n.h>

typedef SbPlan *(*Planner) (SbWriteOperation *self, SbBus *bus, guint handle, GError **error);

struct _SbWriteOperation
{
  SbOperation parent_instance;

  Planner make_plan;
  SbStore store;
  GArray *edits; /* SbEdit; or NULL */
  SbBackup *backup;
  SbBackupExtras extras;
  GPtrArray *notes;

  SbPlan *plan;
  SbUnitStamp stamp;
  gboolean has_results;
};

static SbPlan *
plan_edits (SbWriteOperation *self, SbBus *bus, guint handle, GError **error)
{
  return sb_plan_make (bus, handle, self->store, (const SbEdit *) self->edits->data,
                       self->edits->len, error);
}

/* An edit sends its whole block; with none, each value that cannot be read has to be named. */
static gboolean
add_flash_edits (SbWriteOperation *self, SbBus *bus, guint handle, GError **error)
{
  g_autoptr (SbValues) values = sb_values_read (bus, handle, NULL, error);

  for (guint i = 0; values != NULL && i < values->settings->len; i++)
    {
      const SbSetting *setting = &g_array_index (values->settings, SbSetting, i);
      SbValueState state = setting->in[SB_STORE_RAM].state;
      SbEdit edit = { setting->parameter, setting->in[SB_STORE_ROM].raw };

      if ((state == SB_VALUE_UNREADABLE || state == SB_VALUE_REMEMBERED) &&
          sb_edit_fit (&edit, SB_STORE_RAM, NULL))
        g_array_append_val (self->edits, edit);
    }
  return values != NULL;
}

static SbPlan *
plan_from_flash (SbWriteOperation *self, SbBus *bus, guint handle, GError **error)
{
  if ((self->edits->len == 0 && !add_flash_edits (self, bus, handle, error)) ||
      !sb_values_forget (bus, handle, error))
    return NULL;
  return plan_edits (self, bus, handle, error);
}

static SbPlan *
plan_restore (SbWriteOperation *self, SbBus *bus, guint handle, GError **error)
{
  return sb_backup_plan_restore (self->backup, bus, handle, self->store, self->extras, error);
}

static SbPlan *
plan_factory_reset (SbWriteOperation *self, SbBus *bus, guint handle, GError **error)
{
  return sb_plan_make_factory_reset (bus, handle, error);
}

static const char *
describe_writing (SbStore store)
{
  return store == SB_STORE_ROM ? _ ("Writing to ROM…") : _ ("Writing to RAM…");
}

static gboolean
preview (SbOperation *operation, SbBus *bus, GError **error)
{
  SbWriteOperation *self = SB_WRITE_OPERATION (operation);
  guint handle = sb_operation_get_handle (operation);

  sb_operation_report (operation, NAN,
                       sb_write_operation_is_ram_edit (self) ? describe_writing (self->store)
                       : self->backup != NULL                ? _ ("Reading the motor…")
                                                             : _ ("Reading ROM…"));
  self->plan = self->make_plan (self, bus, handle, error);
  if (self->plan == NULL)
    return FALSE;
  for (guint i = 0; i < self->notes->len; i++)
    g_ptr_array_insert (self->plan->notes, (int) i, g_strdup (self->notes->pdata[i]));
  if (sb_write_operation_is_ram_edit (self) || sb_plan_is_needless (self->plan))
    sb_operation_confirm (operation);
  else
    self->stamp = sb_unit_stamp_take (bus, handle);
  return TRUE;
}

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbWriteOperation *self = SB_WRITE_OPERATION (operation);

  self->has_results = TRUE;
  /* Drafted again it might change something after all, and nobody has been asked. */
  if (sb_plan_is_needless (self->plan))
    return TRUE;
  sb_operation_report (operation, NAN, describe_writing (self->store));
  if (!sb_write_operation_is_ram_edit (self) && !sb_unit_stamp_check (&self->stamp, bus, error))
    {
      sb_plan_abandon (self->plan);
      return FALSE;
    }
  return sb_plan_run (self->plan, bus, error);
}

static void
clear (SbWriteOperation *self)
{
  g_clear_pointer (&self->edits, g_array_unref);
  g_clear_pointer (&self->backup, sb_backup_free);
  g_ptr_array_unref (self->notes);
  g_clear_pointer (&self->plan, sb_plan_free);
}

SB_DEFINE_OPERATION (SbWriteOperation, sb_write_operation, preview, run, clear)

static SbWriteOperation *
new_write (guint handle, SbStore store, Planner make_plan)
{
  SbWriteOperation *self = sb_operation_new (SB_TYPE_WRITE_OPERATION, handle, 0);

  self->make_plan = make_plan;
  self->store = store;
  self->notes = g_ptr_array_new_with_free_func (g_free);
  return self;
}

SbWriteOperation *
sb_write_operation_new (guint handle, SbStore store, GArray *edits)
{
  SbWriteOperation *self = new_write (handle, store, plan_edits);

  self->edits = g_array_copy (edits);
  return self;
}

SbWriteOperation *
sb_write_operation_new_from_flash (guint handle, GArray *edits)
{
  SbWriteOperation *self = new_write (handle, SB_STORE_RAM, plan_from_flash);

  self->edits = g_array_copy (edits);
  return self;
}

SbWriteOperation *
sb_write_operation_new_restore (guint handle,
                                SbStore store,
                                SbBackup *backup,
                                SbBackupExtras extras)
{
  SbWriteOperation *self = new_write (handle, store, plan_restore);

  self->backup = backup;
  self->extras = extras;
  return self;
}

SbWriteOperation *
sb_write_operation_new_factory_reset (guint handle)
{
  return new_write (handle, SB_STORE_ROM, plan_factory_reset);
}

void
sb_write_operation_take_note (SbWriteOperation *self, char *note)
{
  g_ptr_array_add (self->notes, note);
}

gboolean
sb_write_operation_is_ram_edit (SbWriteOperation *self)
{
  return self->store == SB_STORE_RAM && self->edits != NULL;
}

const SbPlan *
sb_write_operation_get_plan (SbWriteOperation *self)
{
  return self->plan;
}

gboolean
sb_write_operation_has_results (SbWriteOperation *self)
{
  return self->has_results;
}

/* A motor that moves on the bus has to be found again first. */
gboolean
sb_write_operation_offers_check (SbWriteOperation *self)
{
  const SbPlan *plan = self->plan;

  return self->has_results && plan->store == SB_STORE_ROM && !plan->is_factory_reset &&
         !sb_plan_is_needless (plan) && !sb_plan_moves_motor (plan);
}
