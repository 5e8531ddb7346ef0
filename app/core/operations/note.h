/* On files: see sb_session_add_note(). */
#pragma once

#include "app/core/operations/operation.h"

G_BEGIN_DECLS

#define SB_TYPE_NOTE_OPERATION (sb_note_operation_get_type ())
G_DECLARE_FINAL_TYPE (SbNoteOperation, sb_note_operation, SB, NOTE_OPERATION, SbOperation)

SbOperation *
sb_note_operation_new (const char *path, gint64 time_us, gint64 motor_row, const char *text);

G_END_DECLS
