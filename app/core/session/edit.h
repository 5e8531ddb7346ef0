/* What a user adds to a session, which may still be being recorded. Too long a text is
 * SB_ERROR_REFUSED. */

#pragma once

#include <glib.h>

/* `motor_row` is 0 for a note on the whole session. */
gboolean sb_session_add_note (const char *path,
                              gint64 time_us,
                              gint64 motor_row,
                              const char *text,
                              GError **error);

/* "" removes the name. The recorder need not have written that run yet. */
gboolean sb_session_name_run (const char *path, guint number, const char *name, GError **error);

/* NULL leaves a text as it is, and "" removes it. */
typedef struct
{
  const char *name;
  const char *annotation;
  const gboolean *is_kept;
} SbLabels;

gboolean sb_session_label (const char *path, const SbLabels *labels, GError **error);

/* The copy is one sound file, and is marked as kept. */
gboolean
sb_session_copy (const char *path, const char *copy_path, gboolean replace, GError **error);
