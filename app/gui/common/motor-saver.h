/* The Save button of a dialog that edits what this computer keeps about a motor. */
#pragma once

#include "app/core/service/live-source.h"
#include "app/core/service/worker.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

typedef struct
{
  /* Once it is stored. Its data is the motor. */
  SbJobFunc apply;
  /* Only if the dialog is still open. */
  void (*failed) (GtkWindow *dialog, const GError *error);
} SbMotorSaver;

/* Stores what differs between the two motors, which it copies, and closes the dialog on success.
 * `self` must be static. */
void sb_motor_saver_run (const SbMotorSaver *self,
                         GtkWindow *dialog,
                         SbLiveSource *source,
                         const SbMotor *before,
                         const SbMotor *after);

G_END_DECLS
