/* A file that is written under another name, and takes its place only when it is whole. */

#pragma once

#include <gio/gio.h>
#include <stdio.h>

typedef struct
{
  char *path;
  char *draft_path;
  FILE *stream; /* onto the draft, which may be filled by other means too */
} SbOutput;

/* Either of the first two may be NULL. */
typedef struct
{
  GCancellable *cancellable;
  void (*report) (double fraction, gpointer data);
  gpointer data;
} SbProgress;

/* Fails with SB_ERROR_CANCELLED. */
gboolean sb_progress_report (const SbProgress *self, double fraction, GError **error);

/* It is SB_ERROR_REFUSED if the file exists and is not to be replaced, or is the `source_path`
 * that it is made from, which may be NULL. */
SbOutput *
sb_output_open (const char *path, gboolean replace, const char *source_path, GError **error);
gboolean sb_output_commit (SbOutput *self, GError **error);
/* Removes a draft that was not committed. */
void sb_output_free (SbOutput *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbOutput, sb_output_free)
