/* The check that saved values survive a restart. It runs in place, so Stop stays within reach. */
#include "app/gui/common/tuning-private.h"

#include "proto/error.h"

#include <glib/gi18n.h>

#define POWER_CYCLE_PATIENCE_US (2 * G_TIME_SPAN_MINUTE)
#define MAX_SURVIVORS_SPELT_OUT 2

typedef struct
{
  SbTuning *tuning; /* the job holds it */
  SbRestart restart;
  gboolean needs_word;
  GArray *survivors; /* SbSurvivor */
} Check;

static void
free_check (gpointer data)
{
  Check *check = data;

  g_clear_pointer (&check->survivors, g_array_unref);
  g_free (check);
}

typedef struct
{
  SbTuning *tuning;
  char *text;
} Prompt;

static void
free_prompt (gpointer data)
{
  Prompt *prompt = data;

  g_object_unref (prompt->tuning);
  g_free (prompt->text);
  g_free (prompt);
}

static gboolean
show_prompt (gpointer data)
{
  Prompt *prompt = data;

  if (sb_tuning_is_checking (prompt->tuning))
    sb_tuning_set_status (prompt->tuning, SB_TONE_BUSY, prompt->text);
  return G_SOURCE_REMOVE;
}

/* The question before the check has told of the witness. */
static void
on_prompt (SbPrompt kind, const char *text, gpointer tuning)
{
  Prompt *prompt;

  if (kind == SB_PROMPT_WITNESS)
    return;
  prompt = g_new (Prompt, 1);
  *prompt = (Prompt){ g_object_ref (tuning), g_strdup (text) };
  g_idle_add_full (G_PRIORITY_DEFAULT, show_prompt, prompt, free_prompt);
}

static gboolean
run_check (SbBus *bus, guint handle, gpointer data, GError **error)
{
  Check *check = data;
  SbRestartOptions options = { check->restart, POWER_CYCLE_PATIENCE_US, on_prompt, check->tuning,
                               .needs_word = &check->needs_word };

  check->survivors = sb_persistence_check (bus, handle, &options, error);
  return check->survivors != NULL;
}

static void
tell_survivors (SbTuning *self, const GArray *survivors)
{
  gboolean spells_out = survivors->len <= MAX_SURVIVORS_SPELT_OUT;
  g_autofree char *evidence =
      sb_restart_describe_evidence (g_array_index (survivors, SbSurvivor, 0).evidence);
  g_autoptr (GString) text = g_string_new (NULL);
  guint n_survived = 0;
  guint n_saved = 0;

  for (guint i = 0; i < survivors->len; i++)
    {
      const SbSurvivor *survivor = &g_array_index (survivors, SbSurvivor, i);
      g_autofree char *verdict = sb_survivor_describe (survivor, &self->motor);

      n_survived += survivor->fate == SB_FATE_SURVIVED;
      n_saved += survivor->fate != SB_FATE_REPLACED;
      /* The list of events has them all. */
      if (spells_out || survivor->fate == SB_FATE_REPLACED ||
          (survivor->fate != SB_FATE_SURVIVED && n_saved - n_survived <= MAX_SURVIVORS_SPELT_OUT))
        g_string_append_printf (text, "%s ", verdict);
    }
  if (!spells_out)
    {
      g_string_append_printf (text,
                              ngettext ("%u of %u saved value survived the restart.",
                                        "%u of %u saved values survived the restart.", n_saved),
                              n_survived, n_saved);
      g_string_append_c (text, ' ');
    }
  g_string_append (text, evidence);
  sb_tuning_set_status (self,
                        n_survived < n_saved       ? SB_TONE_FAILURE
                        : n_saved < survivors->len ? SB_TONE_NEUTRAL
                                                   : SB_TONE_SUCCESS,
                        text->str);
}

static void
on_checked (SbTuning *self, const GError *error, gpointer data)
{
  Check *check = data;

  self->check_job = NULL;
  sb_connection_set_awaited (self->connection, 0);
  self->needs_word = check->needs_word;
  if (error == NULL)
    tell_survivors (self, check->survivors);
  else if (check->needs_word)
    sb_tuning_set_status (self, SB_TONE_NEUTRAL,
                          _ ("Nothing shows a restart. If you cycled the power, press Check and "
                             "say so."));
  else if (g_error_matches (error, SB_ERROR, SB_ERROR_CANCELLED))
    sb_tuning_set_status (self, SB_TONE_NEUTRAL, _ ("The check was cancelled."));
}

gboolean
sb_tuning_has_unproven (SbTuning *self)
{
  for (guint i = 0; self->values != NULL && i < self->values->settings->len; i++)
    {
      const SbValue *rom = &g_array_index (self->values->settings, SbSetting, i).in[SB_STORE_ROM];

      if (rom->unproven || rom->doubtful)
        return TRUE;
    }
  return FALSE;
}

gboolean
sb_tuning_needs_word (SbTuning *self)
{
  return self->needs_word;
}

void
sb_tuning_check (SbTuning *self, SbRestart restart)
{
  Check check = { self, restart };
  const char *doing =
      restart == SB_RESTART_COMMAND ? _ ("Restarting the motor…") : _ ("Reading the motor…");

  if (!sb_tuning_is_open (self) || sb_tuning_is_checking (self))
    return;
  sb_tuning_set_live (self, FALSE);
  sb_tuning_submit (self, doing, run_check, on_checked, g_memdup2 (&check, sizeof check),
                    free_check);
  self->check_job = self->latest_job;
  if (restart == SB_RESTART_POWER_CYCLE)
    sb_connection_set_awaited (self->connection, self->motor.handle);
  sb_tuning_emit_changed (self);
}

gboolean
sb_tuning_is_checking (SbTuning *self)
{
  return self->check_job != NULL;
}

void
sb_tuning_cancel_check (SbTuning *self)
{
  if (sb_tuning_is_open (self) && sb_tuning_is_checking (self))
    sb_operation_cancel (self->check_job);
}
