/* Writes to RAM: applying, undoing and sliding. */
#include "app/core/procedures/write.h"
#include "app/gui/common/tuning-private.h"

#include <glib/gi18n.h>

#define MAX_CHANGES_SPELT_OUT 2

typedef enum
{
  WRITE_NEW,
  WRITE_UNDO,
  WRITE_REDO,
} WriteKind;

typedef struct
{
  WriteKind kind;
  GArray *edits; /* SbEdit */
  guint drag;
  SbPlan *plan;
} Write;

static void write_next_slide (SbTuning *self);

static GArray *
new_edits (void)
{
  return g_array_new (FALSE, FALSE, sizeof (SbEdit));
}

void
sb_undo_step_free (gpointer data)
{
  SbUndoStep *step = data;

  g_array_unref (step->before);
  g_array_unref (step->after);
  g_free (step);
}

/* What may have taken can be undone too. */
static void
record (SbTuning *self, const SbPlan *plan, guint drag)
{
  SbUndoStep *last = self->n_done > 0 ? self->history->pdata[self->n_done - 1] : NULL;
  g_autoptr (GArray) before = new_edits ();
  g_autoptr (GArray) after = new_edits ();
  SbUndoStep *step;

  for (guint i = 0; i < plan->changes->len; i++)
    {
      const SbChange *change = &g_array_index (plan->changes, SbChange, i);

      if ((sb_change_holds (change) || change->result == SB_RESULT_UNKNOWN) &&
          islessgreater (change->old.basis, change->raw))
        {
          g_array_append_vals (before, &(SbEdit){ change->parameter, change->old.basis }, 1);
          g_array_append_vals (after, &(SbEdit){ change->parameter, change->raw }, 1);
        }
    }
  if (after->len == 0)
    return;

  g_ptr_array_set_size (self->history, self->n_done);
  if (drag != 0 && last != NULL && last->drag == drag &&
      g_array_index (last->after, SbEdit, 0).parameter ==
          g_array_index (after, SbEdit, 0).parameter)
    {
      g_array_index (last->after, SbEdit, 0) = g_array_index (after, SbEdit, 0);
      return;
    }
  step = g_new (SbUndoStep, 1);
  *step = (SbUndoStep){ g_steal_pointer (&before), g_steal_pointer (&after), drag };
  g_ptr_array_add (self->history, step);
  self->n_done++;
}

void
sb_tuning_note_plan (SbTuning *self, const SbPlan *plan)
{
  sb_tuning_settle_edits (self, plan);
  if (plan->store == SB_STORE_RAM)
    record (self, plan, 0);
}

static char *
describe_success (const SbPlan *plan)
{
  guint n_changes = plan->changes->len;
  g_autoptr (GString) text = g_string_new (NULL);
  gboolean verified = TRUE;

  for (guint i = 0; i < n_changes; i++)
    {
      const SbChange *change = &g_array_index (plan->changes, SbChange, i);
      g_autofree char *old = sb_change_describe_old (change, plan);
      g_autofree char *new = sb_change_describe_new (change, plan);
      g_autofree char *result = sb_change_describe_result (change, plan);

      verified &= change->result != SB_RESULT_UNVERIFIED;
      if (i > 0)
        g_string_append_c (text, '\n');
      g_string_append_printf (text, _ ("%s in RAM, %s → %s: %s."), change->parameter->info->name,
                              old, new, result);
    }
  if (n_changes > MAX_CHANGES_SPELT_OUT)
    g_string_printf (text,
                     verified ? ngettext ("%u value is in RAM, and was read back.",
                                          "%u values are in RAM, and were read back.", n_changes)
                              : ngettext ("%u value was accepted, but RAM cannot be read back.",
                                          "%u values were accepted, but RAM cannot be read back.",
                                          n_changes),
                     n_changes);
  return g_strdup (text->str);
}

static void
free_write (gpointer data)
{
  Write *write = data;

  g_array_unref (write->edits);
  g_clear_pointer (&write->plan, sb_plan_free);
  g_free (write);
}

static gboolean
write_edits (SbBus *bus, guint handle, gpointer data, GError **error)
{
  Write *write = data;

  write->plan = sb_plan_make (bus, handle, SB_STORE_RAM, (SbEdit *) write->edits->data,
                              write->edits->len, error);
  return write->plan != NULL && sb_plan_run (write->plan, bus, error);
}

static gboolean
write_flash_values (SbBus *bus, guint handle, gpointer data, GError **error)
{
  Write *write = data;
  g_autoptr (SbValues) values = sb_values_read (bus, handle, NULL, error);
  gboolean took;

  if (values == NULL || !sb_values_forget (bus, handle, error))
    return FALSE;
  for (guint i = 0; i < values->settings->len; i++)
    {
      const SbSetting *setting = &g_array_index (values->settings, SbSetting, i);
      SbEdit edit = { setting->parameter, setting->in[SB_STORE_ROM].raw };

      if (sb_setting_is_writable (setting, SB_STORE_RAM) && sb_edit_fit (&edit, SB_STORE_RAM, NULL))
        g_array_append_val (write->edits, edit);
    }
  took = write_edits (bus, handle, write, error);

  /* The plan was made after the forgetting, but an undo must bring the trial values back. */
  for (guint i = 0; write->plan != NULL && i < write->plan->changes->len; i++)
    {
      SbChange *change = &g_array_index (write->plan->changes, SbChange, i);

      change->old = sb_values_find (values, change->parameter->info->name)->in[SB_STORE_RAM];
    }
  return took;
}

static void
on_written (SbTuning *self, const GError *error, gpointer data)
{
  Write *write = data;
  g_autofree char *success = NULL;

  if (write->plan != NULL && write->kind == WRITE_NEW)
    {
      sb_tuning_settle_edits (self, write->plan);
      record (self, write->plan, write->drag);
    }
  /* After a failure the history stays where it is, so that the step can be tried again. */
  if (write->plan == NULL || error != NULL)
    return;
  if (write->kind == WRITE_UNDO)
    self->n_done--;
  else if (write->kind == WRITE_REDO)
    self->n_done++;
  success = describe_success (write->plan);
  sb_tuning_set_status (self, SB_TONE_SUCCESS, success);
  write_next_slide (self);
}

/* Takes `write.edits`. Never beside another job: the history must not move under an undo. */
static void
begin_write (SbTuning *self, SbTuningWork work, Write write)
{
  Write *owned = g_memdup2 (&write, sizeof write);

  if (sb_tuning_is_busy (self))
    free_write (owned);
  else
    sb_tuning_submit (self, _ ("Writing to RAM…"), work, on_written, owned, free_write);
}

void
sb_tuning_write (SbTuning *self, GArray *edits)
{
  begin_write (self, write_edits, (Write){ WRITE_NEW, g_array_ref (edits) });
}

void
sb_tuning_apply (SbTuning *self)
{
  g_autoptr (GArray) edits = sb_tuning_list_edits (self, SB_STORE_RAM, NULL);

  if (edits != NULL && edits->len > 0)
    sb_tuning_write (self, edits);
}

void
sb_tuning_start_from_flash (SbTuning *self)
{
  begin_write (self, write_flash_values, (Write){ WRITE_NEW, new_edits () });
}

gboolean
sb_tuning_can_undo (SbTuning *self)
{
  return self->n_done > 0;
}

gboolean
sb_tuning_can_redo (SbTuning *self)
{
  return self->n_done < self->history->len;
}

void
sb_tuning_undo (SbTuning *self)
{
  SbUndoStep *step;

  g_return_if_fail (sb_tuning_can_undo (self));

  step = self->history->pdata[self->n_done - 1];
  begin_write (self, write_edits, (Write){ WRITE_UNDO, g_array_copy (step->before) });
}

void
sb_tuning_redo (SbTuning *self)
{
  SbUndoStep *step;

  g_return_if_fail (sb_tuning_can_redo (self));

  step = self->history->pdata[self->n_done];
  begin_write (self, write_edits, (Write){ WRITE_REDO, g_array_copy (step->after) });
}

gboolean
sb_tuning_get_live (SbTuning *self)
{
  return self->live;
}

void
sb_tuning_set_live (SbTuning *self, gboolean live)
{
  if (self->live == live)
    return;
  self->live = live;
  g_array_set_size (self->slides, 0);
  sb_tuning_emit_changed (self);
}

static void
write_next_slide (SbTuning *self)
{
  SbSlide slide;

  if (!self->live || self->slides->len == 0 || sb_tuning_is_busy (self))
    return;
  slide = g_array_index (self->slides, SbSlide, 0);
  g_array_remove_index (self->slides, 0);
  begin_write (self, write_edits,
               (Write){ WRITE_NEW, g_array_append_val (new_edits (), slide.edit), slide.drag });
}

void
sb_tuning_slide (SbTuning *self, const SbParameter *parameter, double raw)
{
  SbSlide slide = { { parameter, raw }, self->drag };

  if (!self->live)
    return;
  for (guint i = self->slides->len; i-- > 0;)
    if (g_array_index (self->slides, SbSlide, i).edit.parameter == parameter)
      g_array_remove_index (self->slides, i);
  g_array_append_val (self->slides, slide);
  g_hash_table_remove (self->typed, parameter);
  write_next_slide (self);
}

void
sb_tuning_end_drag (SbTuning *self)
{
  self->drag++;
}
