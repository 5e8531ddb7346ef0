#pragma once

#include "app/core/service/connection.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* Edits one motor's safety envelope. */
#define SB_TYPE_ENVELOPE_DIALOG (sb_envelope_dialog_get_type ())
G_DECLARE_FINAL_TYPE (SbEnvelopeDialog, sb_envelope_dialog, SB, ENVELOPE_DIALOG, AdwWindow)

void sb_envelope_dialog_show (GtkWindow *parent, SbConnection *connection, SbMotorItem *item);

/* The bounds in one translated sentence. */
char *sb_motor_describe_envelope (const SbMotor *motor);

G_END_DECLS
