#include "app/core/service/undo-history.h"

typedef struct
{
  GArray *before; /* SbEdit */
  GArray *after;
  guint drag;
} Step;

struct SbUndoHistory
{
  GArray *steps;
  guint n_done; /* the steps after these can be redone */
};

static void
clear_step (gpointer data)
{
  Step *step = data;

  g_array_unref (step->before);
  g_array_unref (step->after);
}

SbUndoHistory *
sb_undo_history_new (void)
{
  SbUndoHistory *self = g_new0 (SbUndoHistory, 1);

  self->steps = g_array_new (FALSE, FALSE, sizeof (Step));
  g_array_set_clear_func (self->steps, clear_step);
  return self;
}

void
sb_undo_history_free (SbUndoHistory *self)
{
  g_array_unref (self->steps);
  g_free (self);
}

static gboolean
extend_drag (SbUndoHistory *self, const SbEdit *edit, guint drag)
{
  Step *last = self->n_done > 0 ? &g_array_index (self->steps, Step, self->n_done - 1) : NULL;

  if (drag == 0 || last == NULL || last->drag != drag ||
      g_array_index (last->after, SbEdit, 0).parameter != edit->parameter)
    return FALSE;
  g_array_index (last->after, SbEdit, 0) = *edit;
  return TRUE;
}

void
sb_undo_history_record (SbUndoHistory *self, const SbPlan *plan, const SbValues *before, guint drag)
{
  g_autoptr (GArray) undo = g_array_new (FALSE, FALSE, sizeof (SbEdit));
  g_autoptr (GArray) redo = g_array_new (FALSE, FALSE, sizeof (SbEdit));

  for (guint i = 0; i < plan->changes->len; i++)
    {
      const SbChange *change = &g_array_index (plan->changes, SbChange, i);
      const SbSetting *setting =
          before != NULL ? sb_values_find (before, change->parameter->info->name) : NULL;
      double old = setting != NULL ? setting->in[SB_STORE_RAM].basis : change->old.basis;

      if ((sb_change_holds (change) || change->result == SB_RESULT_UNKNOWN) &&
          islessgreater (old, change->raw))
        {
          g_array_append_vals (undo, &(SbEdit){ change->parameter, old }, 1);
          g_array_append_vals (redo, &(SbEdit){ change->parameter, change->raw }, 1);
        }
    }
  if (redo->len == 0)
    return;
  g_array_set_size (self->steps, self->n_done);
  if (extend_drag (self, &g_array_index (redo, SbEdit, 0), drag))
    return;
  g_array_append_vals (self->steps, &(Step){ g_array_ref (undo), g_array_ref (redo), drag }, 1);
  self->n_done++;
}

GArray *
sb_undo_history_get_undo (const SbUndoHistory *self)
{
  return self->n_done > 0 ? g_array_index (self->steps, Step, self->n_done - 1).before : NULL;
}

GArray *
sb_undo_history_get_redo (const SbUndoHistory *self)
{
  return self->n_done < self->steps->len ? g_array_index (self->steps, Step, self->n_done).after
                                         : NULL;
}

void
sb_undo_history_note_replayed (SbUndoHistory *self, const GArray *edits)
{
  if (edits == sb_undo_history_get_undo (self))
    self->n_done--;
  else if (edits == sb_undo_history_get_redo (self))
    self->n_done++;
}
