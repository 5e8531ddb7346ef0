#include "app/core/procedures/clear-faults.h"

#include "proto/error.h"
#include "proto/fault.h"

#include <glib/gi18n.h>
#include <math.h>

/* A fault whose cause lasts may take a moment to return. */
#define RELAPSE_US 400000

gboolean
sb_clear_faults (SbBus *bus, guint handle, GError **error)
{
  const SbMotor *motor = sb_bus_get_motor (bus, handle);
  SbEvent event = { .kind = SB_EVENT_CLEAR, .motor = handle, .new_value = NAN };
  g_autofree char *faults = NULL;
  g_autofree char *text = NULL;

  if (!sb_bus_probe_motor (bus, handle, error))
    return FALSE;
  if (motor->faults == 0)
    return TRUE;
  event.old_value = motor->faults;
  /* No manual says whether a drive then resumes the command that the fault interrupted. */
  if (!sb_bus_ask (bus, handle, &(SbMessage){ sb_motor_get_stop (motor) }, NULL, error) ||
      !sb_bus_ask (bus, handle, &(SbMessage){ SB_OP_CLEAR_FAULTS }, NULL, error) ||
      !sb_bus_run (bus, RELAPSE_US, error) || !sb_bus_probe_motor (bus, handle, error))
    return FALSE;

  faults = sb_faults_to_text (motor->faults);
  text = motor->faults != 0
             ? g_strdup_printf (_ ("Not cleared: %s. A fault stays for as long as its cause does."),
                                faults)
             : g_strdup (_ ("The faults are cleared."));
  event.new_value = motor->faults;
  event.result = motor->faults != 0 ? "failed" : "verified";
  sb_bus_emit (bus, &event, text);
  if (motor->faults != 0)
    g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED, text);
  return motor->faults == 0;
}
