/* The sessions in the user's data folder. */

#pragma once

#include "app/core/session/session.h"

#define SB_LIBRARY_DEFAULT_CAP_MB 2000
#define SB_LIBRARY_MAX_CAP_MB 1000000

typedef struct
{
  char *path;
  gint64 modified_unix_s;
  goffset n_bytes;
  SbSession *session; /* with its file closed again; NULL if it cannot be read */
  char *trouble;      /* why not */
  gboolean is_recording;
  guint faults;        /* SbFault bits: all that any motor reported */
  gboolean has_writes; /* to ROM, or a calibration or a zero */
  gboolean has_notes;
} SbLibraryEntry;

/* SbLibraryEntry, the newest first. No file is changed. */
GPtrArray *sb_library_list (void);

/* Why it is never pruned, translated; NULL if it may be. */
const char *sb_library_entry_explain_keeping (const SbLibraryEntry *self);
/* Of the entries that may be pruned. */
goffset sb_library_sum_prunable (const GPtrArray *entries);
/* Deletes those, oldest first and never the newest, until they fit the cap, and takes them out of
 * `entries`. `spared_path` may be NULL. */
void sb_library_prune (GPtrArray *entries, guint cap_mb, const char *spared_path);
/* Refuses one that is being recorded. */
gboolean sb_library_delete (const char *path, GError **error);

/* A damaged setting gives the largest cap, so that it costs no session. */
guint sb_library_get_cap_mb (void);
gboolean sb_library_set_cap_mb (guint cap_mb, GError **error);
