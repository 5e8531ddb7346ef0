#include "app/core/operations/sweep.h"

#include "app/core/operations/define.h"

struct _SbSweepOperation
{
  SbMotionOperation parent_instance;

  SbSweepOptions options;
  SbRun run;
};

static gboolean
preview (SbOperation *operation, SbBus *bus, GError **error)
{
  SbSweepOperation *self = SB_SWEEP_OPERATION (operation);

  return sb_motion_operation_set_plan (
      &self->parent_instance,
      sb_sweep_preview (bus, sb_operation_get_handle (operation), &self->options, error));
}

static void
on_point (const SbRun *run, gpointer data)
{
  sb_operation_report (data, sb_sweep_get_progress (&SB_SWEEP_OPERATION (data)->options, run),
                       NULL);
}

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbSweepOperation *self = SB_SWEEP_OPERATION (operation);

  if (!sb_motion_operation_begin (&self->parent_instance, bus, NULL, error))
    return FALSE;
  sb_sweep_run (bus, sb_operation_get_handle (operation), &self->options, on_point, self,
                &self->run, error);
  return sb_motion_operation_end (&self->parent_instance, bus, error);
}

SB_DEFINE_OPERATION_OF (SB_TYPE_MOTION_OPERATION,
                        SbSweepOperation,
                        sb_sweep_operation,
                        preview,
                        run,
                        NULL)

SbOperation *
sb_sweep_operation_new (guint handle, const SbSweepOptions *options)
{
  SbSweepOperation *self = sb_operation_new (SB_TYPE_SWEEP_OPERATION, handle,
                                             SB_OPERATION_MOTION | SB_OPERATION_OCCUPIES);

  self->options = *options;
  return SB_OPERATION (self);
}

const SbRun *
sb_sweep_operation_get_run (SbSweepOperation *self)
{
  return &self->run;
}
