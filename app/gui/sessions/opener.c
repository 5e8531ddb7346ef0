#include "app/gui/sessions/opener.h"

#include "app/core/operations/open.h"
#include "app/gui/common/details.h"
#include "app/gui/common/file-request.h"
#include "app/gui/common/question.h"
#include "app/gui/common/waveforms.h"
#include "app/gui/sessions/align-dialog.h"
#include "app/gui/sessions/progress.h"
#include "proto/probe.h"

#include <glib/gi18n.h>

typedef struct
{
  GtkWindow *window;
  SbOpenedFunc opened; /* NULL for an overlay */
  SbReplay *underlay;  /* what that goes over */
} Opener;

static Opener *
copy_opener (const Opener *self)
{
  if (self->underlay != NULL)
    g_object_ref (self->underlay);
  return g_memdup2 (self, sizeof *self);
}

static void
free_opener (gpointer data)
{
  g_autofree Opener *self = data;

  g_clear_object (&self->underlay);
}

static void
on_answered (SbAnswer answer, gpointer data)
{
  SbDetails *details = g_object_get_data (data, "details");

  for (guint i = 0; sb_protocols_list ()[i] != NULL; i++)
    if (sb_details_is_chosen (details, i))
      sb_open_operation_set_protocol (data, sb_protocols_list ()[i]);
  sb_operation_answer (data, sb_operation_get_question (data), answer == SB_ANSWER_ACCEPT);
}

static void
ask_for_protocol (SbOpenOperation *operation, GtkWindow *window)
{
  SbMedium medium = sb_open_operation_get_import (operation)->log.format->medium;
  g_autoptr (GPtrArray) identifiers = sb_identifiers_list (medium, NULL);
  SbDetails *details = sb_details_new ();

  for (guint i = 0; sb_protocols_list ()[i] != NULL; i++)
    if (sb_protocols_list ()[i]->medium == medium)
      sb_details_add_choice (details, i, sb_protocols_list ()[i]->name, TRUE, TRUE);
  for (guint i = 0; i < identifiers->len; i++)
    {
      const SbIdentifier *identifier = identifiers->pdata[i];

      if (identifier->hint != NULL)
        sb_details_add_note (details, _ (identifier->hint));
    }
  g_object_set_data_full (G_OBJECT (operation), "details", g_object_ref_sink (details),
                          g_object_unref);
  sb_question_ask (&(SbQuestion){ _ ("Which Protocol?"), sb_open_operation_get_doubt (operation),
                                  GTK_WIDGET (details), _ ("_Cancel"), .accept = _ ("_Import") },
                   window, on_answered, g_object_ref (operation), g_object_unref);
}

static void
offer_overlay (const Opener *self, SbReplay *other, const char *remarks)
{
  g_autoptr (GError) error = NULL;

  if (sb_source_is_closed (SB_SOURCE (self->underlay)))
    return;
  sb_replay_can_compare (self->underlay, other, &error);
  if (sb_progress_show_error (self->window, _ ("Cannot Overlay the Recording"), error))
    return;
  if (remarks != NULL)
    gtk_widget_activate_action (GTK_WIDGET (self->window), "win.inform", "s", remarks);
  sb_waveforms_follow (SB_SOURCE (other));
  sb_align_dialog_show (self->window, self->underlay, other);
}

static void
on_opened (GtkWindow *window, SbOperation *operation, const GError *error, gpointer data)
{
  const SbImportResult *import = sb_open_operation_get_import (SB_OPEN_OPERATION (operation));
  const Opener *self = data;
  g_auto (GStrv) sentences = NULL;
  g_autofree char *remarks = NULL;
  g_autoptr (SbReplay) replay = NULL;

  if (sb_progress_show_error (
          window, import != NULL ? _ ("Cannot Read the File") : _ ("Cannot Open the Session"),
          error))
    return;
  if (import != NULL && !sb_import_result_is_clean (import))
    sentences = sb_import_result_describe (import);
  remarks = sentences != NULL ? g_strjoinv (" ", sentences) : NULL;
  replay = sb_replay_new (sb_open_operation_steal_snapshot (SB_OPEN_OPERATION (operation)));
  if (self->underlay != NULL)
    offer_overlay (self, replay, remarks);
  else
    self->opened (window, g_steal_pointer (&replay), remarks);
}

static void
open_file (const char *path, gpointer data)
{
  const Opener *self = data;
  SbOperation *operation = sb_open_operation_new (path);

  g_signal_connect_object (operation, "asked", G_CALLBACK (ask_for_protocol), self->window,
                           G_CONNECT_DEFAULT);
  sb_progress_run (self->window, operation, _ ("Opening the File…"), on_opened, copy_opener (self),
                   free_opener);
}

void
sb_open_file (GtkWindow *window, const char *path, SbOpenedFunc opened)
{
  Opener opener = { window, opened };

  if (path != NULL)
    open_file (path, &opener);
  else
    sb_file_request_ask (&(SbFileRequest){ _ ("Open a Session or a Log") }, window, open_file,
                         copy_opener (&opener), free_opener);
}

void
sb_open_overlay (GtkWindow *window, SbReplay *replay)
{
  g_autofree char *folder = g_path_get_dirname (sb_replay_get_session (replay)->path);

  sb_file_request_ask (&(SbFileRequest){ _ ("Overlay a Session or a Log"), .folder = folder },
                       window, open_file, copy_opener (&(Opener){ window, NULL, replay }),
                       free_opener);
}
