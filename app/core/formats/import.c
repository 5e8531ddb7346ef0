#include "app/core/formats/import.h"

#include "app/core/bus/decoder.h"
#include "proto/error.h"

#include <glib/gi18n.h>
#include <pthread.h>

G_STATIC_ASSERT (SB_LOG_MAX_INTERFACES <= SB_SESSION_MAX_INTERFACES);

static const char *const line_kinds[SB_N_LINE_KINDS][2] = {
  [SB_LINE_HEADER] = { "header", N_ ("headers, comments and events") },
  [SB_LINE_ERROR_FRAME] = { "error_frame", N_ ("error frames") },
  [SB_LINE_REMOTE_FRAME] = { "remote_frame", N_ ("remote frames") },
  [SB_LINE_FD_FRAME] = { "fd_frame", N_ ("CAN FD frames") },
  [SB_LINE_DAMAGED] = { "damaged", N_ ("damaged or cut short") },
  [SB_LINE_UNKNOWN] = { "unknown", N_ ("other text") },
};

typedef struct
{
  const SbImportOptions *options;
  SbLogReader *reader;
  SbDecoder *decoder;
  SbWriter *writer;
  SbConnectionWriter *connection;
  SbBatch batch;
  gint64 n_samples;

  /* Storing costs as much as reading, so one batch is stored while the next is read. */
  SbBatch stored;
  GError *failure;
  pthread_t thread;
  gboolean is_storing;
} Import;

static void
prepare (SbMotor *motor, guint index, gpointer data)
{
  const Import *self = data;
  const char *interface = sb_log_reader_get_interface (self->reader, index);

  motor->profile = self->options->overrides;
  /* Motors on different interfaces may have one ID. */
  if (interface != NULL)
    sb_profile_set (&motor->profile, "name", interface, NULL);
}

static void
on_motor (const SbMotor *motor, gpointer data)
{
  g_array_append_vals (((Import *) data)->batch.motors, motor, 1);
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  g_array_append_vals (((Import *) data)->batch.samples, sample, 1);
}

static void
on_event (const SbEvent *event, gpointer data)
{
  g_array_append_vals (((Import *) data)->batch.events, event, 1);
}

static void *
store (void *data)
{
  Import *self = data;

  sb_writer_write (self->writer, &(SbShare){ self->connection, &self->stored, .closes = TRUE }, 1,
                   &self->failure);
  sb_batch_empty (&self->stored);
  return NULL;
}

static gboolean
await_storing (Import *self, GError **error)
{
  if (self->is_storing)
    pthread_join (self->thread, NULL);
  self->is_storing = FALSE;
  if (self->failure == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&self->failure));
  return FALSE;
}

static gboolean
write_frames (Import *self, GArray *frames, gboolean timed, GError **error)
{
  SbBatch batch = self->batch;

  for (guint i = 0; i < frames->len; i++)
    {
      SbFrame *frame = &g_array_index (frames, SbFrame, i);

      if (!timed)
        frame->time_us = (self->n_samples + 1) * G_USEC_PER_SEC;
      self->n_samples += sb_decoder_on_frame (self->decoder, frame);
    }
  if (frames->len == 0)
    sb_decoder_flush (self->decoder);
  g_array_append_vals (batch.frames, frames->data, frames->len);
  if (!await_storing (self, error))
    return FALSE;
  self->batch = self->stored;
  self->stored = batch;
  self->is_storing = pthread_create (&self->thread, NULL, store, self) == 0;
  if (!self->is_storing)
    store (self);
  return TRUE;
}

static gboolean
write_all (Import *self, gboolean timed, GError **error)
{
  GArray *frames = sb_log_reader_read (self->reader, error);

  if (frames != NULL)
    sb_decoder_preview (self->decoder, (SbFrame *) frames->data, frames->len);
  while (frames != NULL && write_frames (self, frames, timed, error))
    {
      if (frames->len == 0)
        return await_storing (self, error);
      frames = sb_log_reader_read (self->reader, error);
    }
  await_storing (self, NULL);
  return FALSE;
}

static gboolean
convert (Import *self,
         const char *log_path,
         const char *draft_path,
         SbImportResult *result,
         GError **error)
{
  static const SbObserver observer = { .sample = on_sample, .event = on_event, .motor = on_motor };
  SbLogFacts facts = sb_log_reader_get_facts (self->reader);
  g_autofree char *name = g_filename_display_basename (log_path);
  g_autofree char *bus = g_strconcat ("log:", name, NULL);
  SbOrigin origin = { 0, facts.unix_us, facts.timed, TRUE,
                      self->options->mode == SB_FILE_AUTOMATIC };
  g_autoptr (SbDecoder) decoder =
      sb_decoder_new (&(SbDecoderOptions){ facts.format->medium, self->options->protocol,
                                           SB_ALL_IDS, facts.timed, prepare, &observer, self });
  gboolean written;

  self->writer = sb_writer_open (draft_path, SB_FILE_REPLACE, &origin, error);
  if (self->writer == NULL)
    return FALSE;
  self->connection = sb_writer_add_connection (
      self->writer, &(SbConnectionInfo){ bus, NULL, facts.format->medium }, error);
  self->decoder = decoder;
  sb_batch_init (&self->batch);
  sb_batch_init (&self->stored);
  written = self->connection != NULL && write_all (self, facts.timed, error);
  sb_batch_clear (&self->batch);
  sb_batch_clear (&self->stored);
  sb_writer_close (self->writer);
  *result = (SbImportResult){ sb_log_reader_get_facts (self->reader),
                              written ? sb_decoder_list_doubtful (decoder) : (SbIdSet){ { 0 } },
                              sb_decoder_list_foreign (decoder) };
  return written;
}

gboolean
sb_import (const char *log_path,
           const char *session_path,
           const SbImportOptions *options,
           SbImportResult *result,
           GError **error)
{
  g_autoptr (SbOutput) output =
      sb_output_open (session_path, options->mode == SB_FILE_REPLACE, log_path, error);
  g_autoptr (SbLogReader) reader =
      output != NULL ? sb_log_reader_open (log_path, &options->progress, error) : NULL;
  g_autofree char *name = g_filename_display_name (log_path);
  g_autofree char *ids = NULL;

  *result = (SbImportResult){ 0 };
  if (reader == NULL)
    return FALSE;
  if (options->protocol != NULL &&
      options->protocol->medium != sb_log_reader_get_facts (reader).format->medium)
    {
      g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                   _ ("%s cannot be used on the kind of bus that %s was recorded on."),
                   options->protocol->name, name);
      return FALSE;
    }
  if (!convert (&(Import){ options, reader }, log_path, output->draft_path, result, error))
    return FALSE;
  if (sb_id_set_is_empty (result->doubtful))
    return sb_output_commit (output, error);
  ids = sb_format_ids (result->doubtful);
  g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
               _ ("The replies of ID %s in %s fit more than one protocol."), ids, name);
  return FALSE;
}

const char *
sb_line_kind_get_name (SbLineKind kind)
{
  return line_kinds[kind][0];
}

gboolean
sb_import_result_is_clean (const SbImportResult *self)
{
  for (SbLineKind kind = SB_LINE_HEADER; kind < SB_N_LINE_KINDS; kind++)
    if (self->log.n_lines[kind] > 0)
      return FALSE;
  return self->log.n_stray_bytes == 0 && self->log.timed && sb_id_set_is_empty (self->foreign);
}

GStrv
sb_import_result_describe (const SbImportResult *self)
{
  g_autoptr (GStrvBuilder) sentences = g_strv_builder_new ();
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (GString) reasons = g_string_new (NULL);
  g_autofree char *foreign = sb_format_ids (self->foreign);
  gulong n_skipped = 0;

  for (SbLineKind kind = SB_LINE_HEADER; kind < SB_N_LINE_KINDS; kind++)
    if (self->log.n_lines[kind] > 0)
      {
        n_skipped += self->log.n_lines[kind];
        g_string_append_printf (reasons, "%s%s %lu", reasons->len > 0 ? "; " : "",
                                _ (line_kinds[kind][1]), (gulong) self->log.n_lines[kind]);
      }
  g_string_printf (text,
                   ngettext ("%lu line was skipped: %s.", "%lu lines were skipped: %s.", n_skipped),
                   n_skipped, reasons->str);
  g_strv_builder_add (sentences, n_skipped > 0 ? text->str : _ ("No lines were skipped."));
  g_string_printf (text, _ ("Bytes outside any frame with a valid checksum: %lu."),
                   (gulong) self->log.n_stray_bytes);
  if (self->log.n_stray_bytes > 0)
    g_strv_builder_add (sentences, text->str);
  if (!self->log.timed)
    g_strv_builder_add (sentences,
                        _ ("The log has no timestamps, so it is plotted by sample number."));
  g_string_printf (text, _ ("An unsupported device replies on ID %s; its frames give no samples."),
                   foreign);
  if (!sb_id_set_is_empty (self->foreign))
    g_strv_builder_add (sentences, text->str);
  return g_strv_builder_end (sentences);
}
