#include "app/core/operations/motion.h"

#include "app/core/model/wording.h"
#include "proto/error.h"

#include <glib/gi18n.h>

typedef struct
{
  gboolean arms;
  char *plan;
  gboolean owes_setting;
} SbMotionOperationPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (SbMotionOperation, sb_motion_operation, SB_TYPE_OPERATION)

#define PRIVATE(self) ((SbMotionOperationPrivate *) sb_motion_operation_get_instance_private (self))

void
sb_motion_operation_set_arms (SbMotionOperation *self)
{
  PRIVATE (self)->arms = TRUE;
}

const char *
sb_motion_operation_get_plan (SbMotionOperation *self)
{
  return PRIVATE (self)->plan;
}

gboolean
sb_motion_operation_owes_setting (SbMotionOperation *self)
{
  return PRIVATE (self)->owes_setting;
}

gboolean
sb_motion_operation_set_plan (SbMotionOperation *self, char *plan)
{
  PRIVATE (self)->plan = plan;
  return plan != NULL;
}

gboolean
sb_motion_operation_begin (SbMotionOperation *self, SbBus *bus, const SbMove *shown, GError **error)
{
  guint handle = sb_operation_get_handle (SB_OPERATION (self));
  SbMove fresh;

  if (shown != NULL && !sb_operation_is_confirmed_in_advance (SB_OPERATION (self)) &&
      !(sb_control_preview (bus, handle, &shown->motion, &fresh, error) &&
        sb_move_check_same (&fresh, shown, sb_bus_get_motor (bus, handle), error)))
    return FALSE;
  return !PRIVATE (self)->arms || sb_control_arm (bus, handle, error);
}

static void
disarm (SbMotionOperation *self, SbBus *bus, GError **error)
{
  SbOperation *operation = SB_OPERATION (self);
  guint handle = sb_operation_get_handle (operation);
  gboolean is_cut_off =
      !sb_bus_get_stats (bus).linked && sb_bus_get_motor (bus, handle)->device.driven;
  g_autofree char *waiting =
      g_strdup_printf (_ ("Waiting %d s for the link, to stop the motor."), SB_LINK_PATIENCE_S);

  if (is_cut_off)
    sb_operation_report (operation, NAN, waiting);
  if (!sb_control_finish (bus))
    {
      if (*error != NULL)
        sb_operation_report (operation, NAN, (*error)->message);
      g_clear_error (error);
      sb_set_error (error, SB_ERROR_FAILED, SB_REASONS ("encoder-not-stopped"));
      return;
    }
  /* The motor has moved, so this was no refusal before anything was changed. */
  if (g_error_matches (*error, SB_ERROR, SB_ERROR_REFUSED))
    (*error)->code = SB_ERROR_FAILED;
  if (is_cut_off)
    sb_operation_report (operation, NAN, _ ("Readings now show that the motor has stopped."));
  PRIVATE (self)->owes_setting = sb_control_owes_setting (bus, handle);
}

gboolean
sb_motion_operation_end (SbMotionOperation *self, SbBus *bus, GError **error)
{
  if (PRIVATE (self)->arms)
    disarm (self, bus, error);
  else
    sb_control_release (bus, sb_operation_get_handle (SB_OPERATION (self)));
  return *error == NULL;
}

static void
sb_motion_operation_finalize (GObject *object)
{
  g_free (PRIVATE (SB_MOTION_OPERATION (object))->plan);

  G_OBJECT_CLASS (sb_motion_operation_parent_class)->finalize (object);
}

static void
sb_motion_operation_class_init (SbMotionOperationClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_motion_operation_finalize;
}

static void
sb_motion_operation_init (SbMotionOperation *self)
{
}
