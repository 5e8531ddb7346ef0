#include "app/core/operations/autotune.h"

#include "app/core/operations/define.h"
#include "app/core/procedures/restart-check.h"
#include "app/core/procedures/write.h"

struct _SbAutotuneOperation
{
  SbMotionOperation parent_instance;

  SbAutotuneOptions options;
  SbAutotuneProgress progress; /* the owner's */
  SbAutotune result;
  guint n_restarts; /* when the gains were found */
  gboolean has_restored;
  SbPlan *write;
};

static gboolean
preview (SbOperation *operation, SbBus *bus, GError **error)
{
  SbAutotuneOperation *self = SB_AUTOTUNE_OPERATION (operation);

  return sb_motion_operation_set_plan (
      &self->parent_instance,
      sb_autotune_preview (bus, sb_operation_get_handle (operation), &self->options, error));
}

static gboolean
keep (SbOperation *operation, SbBus *bus, GError **error)
{
  SbAutotuneOperation *self = SB_AUTOTUNE_OPERATION (operation);
  guint handle = sb_operation_get_handle (operation);
  g_autoptr (GArray) edits = sb_loop_gains_list_edits (&self->result.gains);

  /* The gains suit the other values that RAM held then, and that unit. */
  if (sb_test_spans_restart (bus, handle, self->n_restarts, error))
    self->has_restored = FALSE;
  if (*error != NULL)
    return FALSE;
  self->write =
      sb_plan_make (bus, handle, SB_STORE_RAM, (const SbEdit *) edits->data, edits->len, error);
  return self->write != NULL && sb_plan_run (self->write, bus, error);
}

static gboolean
discard (SbOperation *operation, SbBus *bus, GError **error)
{
  return TRUE;
}

static void
apply_progress (SbOperation *operation, gconstpointer progress)
{
  SB_AUTOTUNE_OPERATION (operation)->progress = *(const SbAutotuneProgress *) progress;
}

static void
on_progress (const SbAutotuneProgress *progress, gpointer operation)
{
  g_autofree char *status = sb_autotune_progress_describe (progress);

  sb_operation_post (operation, apply_progress, progress, sizeof *progress);
  sb_operation_report (operation, progress->fraction, status);
}

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbAutotuneOperation *self = SB_AUTOTUNE_OPERATION (operation);
  guint handle = sb_operation_get_handle (operation);
  g_autoptr (GError) failure = NULL;
  SbLoopGains gains;

  if (!sb_motion_operation_begin (&self->parent_instance, bus, NULL, error))
    return FALSE;
  sb_autotune_run (bus, handle, &self->options, on_progress, self, &self->result, error);
  self->n_restarts = sb_bus_get_motor (bus, handle)->device.n_restarts;
  sb_motion_operation_end (&self->parent_instance, bus, error);
  if (!self->result.improved)
    return *error == NULL;

  gains = self->result.gains;
  self->has_restored = sb_loop_gains_restore (&gains, bus, &failure);
  /* An event tells of it too, so an unconfirmed stop stays the error. */
  if (failure != NULL && *error == NULL)
    g_propagate_error (error, g_steal_pointer (&failure));
  sb_operation_set_flags (operation, 0);
  sb_operation_ask (operation, keep, discard);
  return *error == NULL;
}

static void
clear (SbAutotuneOperation *self)
{
  sb_autotune_clear (&self->result);
  g_clear_pointer (&self->write, sb_plan_free);
}

SB_DEFINE_OPERATION_OF (SB_TYPE_MOTION_OPERATION,
                        SbAutotuneOperation,
                        sb_autotune_operation,
                        preview,
                        run,
                        clear)

SbOperation *
sb_autotune_operation_new (guint handle, const SbAutotuneOptions *options)
{
  SbAutotuneOperation *self = sb_operation_new (SB_TYPE_AUTOTUNE_OPERATION, handle,
                                                SB_OPERATION_MOTION | SB_OPERATION_OCCUPIES);

  self->options = *options;
  return SB_OPERATION (self);
}

const SbAutotuneProgress *
sb_autotune_operation_get_progress (SbAutotuneOperation *self)
{
  return sb_operation_get_fraction (SB_OPERATION (self)) >= 0 ? &self->progress : NULL;
}

const SbAutotune *
sb_autotune_operation_get_result (SbAutotuneOperation *self)
{
  return &self->result;
}

gboolean
sb_autotune_operation_has_restored (SbAutotuneOperation *self)
{
  return self->has_restored;
}

const SbPlan *
sb_autotune_operation_get_write (SbAutotuneOperation *self)
{
  return self->write;
}
