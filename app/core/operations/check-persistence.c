#include "app/core/operations/check-persistence.h"

#include "proto/error.h"

#include <glib/gi18n.h>

struct _SbPersistenceOperation
{
  SbOperation parent_instance;

  SbRestartOptions options;
  GArray *values;
  gboolean needs_word;
};

G_DEFINE_FINAL_TYPE (SbPersistenceOperation, sb_persistence_operation, SB_TYPE_OPERATION)

static guint prompted_signal;

typedef struct
{
  SbPrompt kind;
  char *text;
} Prompt;

static void
emit_prompt (SbOperation *operation, gconstpointer data)
{
  const Prompt *prompt = data;

  g_signal_emit (operation, prompted_signal, 0, prompt->kind, prompt->text);
  g_free (prompt->text);
}

static void
on_prompt (SbPrompt kind, const char *text, gpointer operation)
{
  if (kind != SB_PROMPT_WITNESS)
    sb_operation_report (operation, NAN, text);
  sb_operation_post (operation, emit_prompt, &(Prompt){ kind, g_strdup (text) }, sizeof (Prompt));
}

static gboolean
preview (SbOperation *operation, SbBus *bus, GError **error)
{
  if (SB_PERSISTENCE_OPERATION (operation)->options.restart != SB_RESTART_COMMAND ||
      !sb_motor_can_restart (sb_bus_get_motor (bus, sb_operation_get_handle (operation))))
    sb_operation_confirm (operation);
  return TRUE;
}

static gboolean
has_fate (const GArray *values, SbFate fate)
{
  for (guint i = 0; i < values->len; i++)
    if (g_array_index (values, SbCheckedValue, i).fate == fate)
      return TRUE;
  return FALSE;
}

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbPersistenceOperation *self = SB_PERSISTENCE_OPERATION (operation);
  const char *failure = NULL;

  sb_operation_report (operation, NAN,
                       self->options.restart == SB_RESTART_COMMAND ? _ ("Restarting the motor…")
                                                                   : _ ("Reading the motor…"));
  self->values =
      sb_persistence_check (bus, sb_operation_get_handle (operation), &self->options, error);
  if (self->values == NULL)
    return FALSE;
  if (has_fate (self->values, SB_FATE_LOST))
    failure = _ ("Some saved values are missing from ROM. Save them again.");
  else if (has_fate (self->values, SB_FATE_UNKNOWN))
    failure = _ ("Not every value could be read. Check the wiring, and verify again.");
  if (failure != NULL)
    g_set_error_literal (error, SB_ERROR, SB_ERROR_FAILED, failure);
  return failure == NULL;
}

static void
sb_persistence_operation_finalize (GObject *object)
{
  g_clear_pointer (&SB_PERSISTENCE_OPERATION (object)->values, g_array_unref);
  G_OBJECT_CLASS (sb_persistence_operation_parent_class)->finalize (object);
}

static void
sb_persistence_operation_class_init (SbPersistenceOperationClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_persistence_operation_finalize;
  SB_OPERATION_CLASS (klass)->preview = preview;
  SB_OPERATION_CLASS (klass)->run = run;
  prompted_signal = g_signal_new ("prompted", SB_TYPE_PERSISTENCE_OPERATION, G_SIGNAL_RUN_LAST, 0,
                                  NULL, NULL, NULL, G_TYPE_NONE, 2, G_TYPE_UINT, G_TYPE_STRING);
}

static void
sb_persistence_operation_init (SbPersistenceOperation *self)
{
}

SbPersistenceOperation *
sb_persistence_operation_new (guint handle,
                              SbRestart restart,
                              double patience_s,
                              const char *instruction)
{
  SbPersistenceOperation *self =
      sb_operation_new (SB_TYPE_PERSISTENCE_OPERATION, handle,
                        restart == SB_RESTART_POWER_CYCLE ? SB_OPERATION_OCCUPIES : 0);

  self->options = (SbRestartOptions){ .restart = restart,
                                      .patience_us = (gint64) (patience_s * G_USEC_PER_SEC),
                                      .prompt = on_prompt,
                                      .data = self,
                                      .instruction = instruction,
                                      .needs_word = &self->needs_word };
  return self;
}

const GArray *
sb_persistence_operation_get_values (SbPersistenceOperation *self)
{
  return self->values;
}

gboolean
sb_persistence_operation_needs_word (SbPersistenceOperation *self)
{
  return self->needs_word;
}
