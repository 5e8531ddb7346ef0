/* The Save button of a dialog that edits what this computer keeps about a motor. */
#pragma once

#include "app/gui/connection.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

typedef struct
{
  /* In a thread of its own, since Escape must never wait for the disk. */
  gboolean (*store) (const SbMotor *motor, GError **error);
  /* Once it is stored. Its data is the motor. */
  SbJobFunc apply;
  /* Only if the dialog is still open. */
  void (*failed) (GtkWindow *dialog, const GError *error);
} SbMotorSaver;

/* Copies `motor`, and closes the dialog on success. `self` must be static. */
void sb_motor_saver_run (const SbMotorSaver *self,
                         GtkWindow *dialog,
                         SbConnection *connection,
                         const SbMotor *motor);

G_END_DECLS
