#include "app/gui/sessions/opener.h"

#include "app/core/base/storage.h"
#include "app/core/formats/import.h"
#include "app/gui/common/details.h"
#include "app/gui/sessions/file-job.h"
#include "proto/error.h"
#include "proto/probe.h"

#include <glib/gi18n.h>

typedef struct
{
  SbFileJob job;
  SbOpenedFunc opened;
  const SbProtocol *protocol;
  gboolean is_log;
  SbImportResult result;
  SbSnapshot *snapshot;
} Opener;

static void start (SbFileJob *job);

static void
clear_opener (SbFileJob *job)
{
  g_clear_pointer (&((Opener *) job)->snapshot, sb_snapshot_free);
}

static gboolean
import_log (Opener *self, const SbProgress *progress, GError **error)
{
  SbImportOptions options = { self->protocol, .mode = SB_FILE_AUTOMATIC, .progress = *progress };
  g_autofree char *path = sb_storage_make_path ("sessions", "imported", SB_SESSION_SUFFIX, error);

  self->is_log = TRUE;
  return path != NULL && sb_import (self->job.source, path, &options, &self->result, error) &&
         (self->snapshot = sb_snapshot_read (path, error)) != NULL;
}

static gboolean
load (SbFileJob *job, const SbProgress *progress, GError **error)
{
  Opener *self = (Opener *) job;
  g_autoptr (GError) cause = NULL;

  self->snapshot = sb_snapshot_read (job->source, &cause);
  if (g_error_matches (cause, SB_ERROR, SB_ERROR_UNSUPPORTED))
    return import_log (self, progress, error);
  if (cause != NULL)
    g_propagate_error (error, g_steal_pointer (&cause));
  return self->snapshot != NULL;
}

static void
take_protocol (SbFileJob *job)
{
  for (guint i = 0; sb_protocols_list ()[i] != NULL; i++)
    if (sb_details_is_chosen (SB_DETAILS (job->details), i))
      ((Opener *) job)->protocol = sb_protocols_list ()[i];
  start (job);
}

static void
ask_for_protocol (Opener *self)
{
  g_autoptr (GPtrArray) identifiers = sb_identifiers_list (self->result.log.format->medium, NULL);
  SbDetails *details = sb_details_new ();

  for (guint i = 0; sb_protocols_list ()[i] != NULL; i++)
    if (sb_protocols_list ()[i]->medium == self->result.log.format->medium)
      sb_details_add_choice (details, i, sb_protocols_list ()[i]->name, TRUE, TRUE);
  for (guint i = 0; i < identifiers->len; i++)
    {
      const SbIdentifier *identifier = identifiers->pdata[i];

      if (identifier->hint != NULL)
        sb_details_add_note (details, _ (identifier->hint));
    }
  sb_file_job_ask (&self->job,
                   (SbQuestion){ _ ("Which Protocol?"), self->job.error->message,
                                 GTK_WIDGET (details), .accept = _ ("_Import") },
                   take_protocol);
}

static void
finish (SbFileJob *job)
{
  Opener *self = (Opener *) job;
  g_auto (GStrv) sentences =
      self->is_log && self->snapshot != NULL ? sb_import_result_describe (&self->result) : NULL;
  g_autofree char *remarks = sentences != NULL ? g_strjoinv (" ", sentences) : NULL;

  if (!sb_id_set_is_empty (self->result.doubtful))
    ask_for_protocol (self);
  else if (!sb_file_job_complain (job, self->is_log ? _ ("Neither a Session nor a Readable Log")
                                                    : _ ("Cannot Open the Session")))
    self->opened (job->window, sb_replay_new (g_steal_pointer (&self->snapshot)), remarks);
}

static void
start (SbFileJob *job)
{
  if (job->source == NULL)
    job->source = g_steal_pointer (&job->target);
  sb_file_job_run (job, _ ("Opening the File…"), load, finish);
}

void
sb_open_file (GtkWindow *window, const char *path, SbOpenedFunc opened)
{
  g_autoptr (SbFileJob) job = sb_file_job_new (sizeof (Opener), window, path);

  job->clear = clear_opener;
  ((Opener *) job)->opened = opened;
  if (path != NULL)
    start (job);
  else
    sb_file_job_choose (job, &(SbFileRequest){ _ ("Open a Session or a Log") }, start);
}
