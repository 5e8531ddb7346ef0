#include "app/gui/tune/envelope-form.h"

#include "app/core/base/text.h"
#include "app/gui/common/fields.h"
#include "app/gui/common/util.h"
#include "proto/error.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

struct _SbEnvelopeForm
{
  GObject parent_instance;

  SbMotor motor; /* with the envelope that the edits start from */
  GtkWidget *entries[SB_N_BOUNDS];
  guint edited; /* a bit for each */
};

G_DEFINE_FINAL_TYPE (SbEnvelopeForm, sb_envelope_form, G_TYPE_OBJECT)

static guint changed_signal;

static gboolean
is_travel (SbBound bound)
{
  return bound == SB_BOUND_TRAVEL_MIN || bound == SB_BOUND_TRAVEL_MAX;
}

/* Of the edits, those whose bit is in `bounds`. */
static gboolean
read_envelope (SbEnvelopeForm *self, guint bounds, SbEnvelope *envelope, GError **error)
{
  const char *texts[SB_N_BOUNDS] = { NULL };

  *envelope = self->motor.envelope;
  /* An entry rounds its number, so one that is untouched must not be read back. */
  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    if (self->edited & bounds & 1U << bound)
      {
        texts[bound] = gtk_editable_get_text (GTK_EDITABLE (self->entries[bound]));
        /* It would give the default, which is not what it says. */
        if (!is_travel (bound) && sb_parameter_says_none (texts[bound]))
          return SB_REFUSE (error, _ ("%s always has a bound. Leave it empty for the default."),
                            sb_bound_get_label (bound));
      }
  return sb_envelope_set (envelope, texts, sb_motor_get_ratio (&self->motor), error);
}

static void
on_edited (SbEnvelopeForm *self, const GtkWidget *entry)
{
  SbEnvelope envelope;
  gboolean is_sound;

  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    self->edited |= entry == self->entries[bound] ? 1U << bound : 0;
  is_sound = sb_envelope_form_check (self, NULL);
  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    sb_widget_set_css_class (self->entries[bound], "error",
                             !is_sound && !read_envelope (self, 1U << bound, &envelope, NULL));
  g_signal_emit (self, changed_signal, 0);
}

static GtkWidget *
make_entry (SbEnvelopeForm *self, SbBound bound)
{
  SbEnvelope usual = self->motor.envelope;
  double value = sb_motor_get_bound (&self->motor, bound);
  g_autofree char *name = g_strdup_printf (_ ("Envelope: %s"), sb_bound_get_label (bound));
  g_autofree char *placeholder = NULL;
  GtkWidget *entry = g_object_new (GTK_TYPE_ENTRY, "xalign", 1.0, "width-chars", 1,
                                   "max-width-chars", 1, "activates-default", TRUE, NULL);

  usual.bounds[bound] = usual.defaults[bound];
  placeholder =
      is_travel (bound)
          ? g_strdup (C_ ("parameter", "None"))
          : sb_format_number (sb_envelope_get (&usual, bound, sb_motor_get_ratio (&self->motor)));
  sb_accessible_set_name (entry, name);
  /* The defaults must not pass for an envelope that could not be read. */
  if (!sb_motor_check_profile (&self->motor, NULL))
    {
      g_object_set (entry, "text", _ ("Unknown"), "sensitive", FALSE, NULL);
      return entry;
    }
  gtk_entry_set_placeholder_text (GTK_ENTRY (entry), placeholder);
  if (isnan (value))
    gtk_editable_set_text (GTK_EDITABLE (entry), placeholder);
  else
    sb_entry_set_number (GTK_EDITABLE (entry), value);
  sb_entry_select_on_click (GTK_ENTRY (entry));
  g_signal_connect_object (entry, "changed", G_CALLBACK (on_edited), self, G_CONNECT_SWAPPED);
  return entry;
}

SbEnvelopeForm *
sb_envelope_form_new (const SbMotor *motor)
{
  SbEnvelopeForm *self = g_object_new (SB_TYPE_ENVELOPE_FORM, NULL);

  self->motor = *motor;
  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    self->entries[bound] = g_object_ref_sink (make_entry (self, bound));
  return self;
}

GtkWidget *
sb_envelope_form_get_entry (SbEnvelopeForm *self, SbBound bound)
{
  return self->entries[bound];
}

gboolean
sb_envelope_form_is_edited (SbEnvelopeForm *self)
{
  return self->edited != 0;
}

gboolean
sb_envelope_form_check (SbEnvelopeForm *self, GError **error)
{
  SbEnvelope envelope;

  return read_envelope (self, G_MAXUINT, &envelope, error);
}

static void
on_saved (GObject *operation, GAsyncResult *result, gpointer data)
{
  g_autoptr (GTask) task = data;
  SbEnvelopeForm *self = g_task_get_source_object (task);
  GError *error = NULL;

  if (!sb_operation_run_finish (SB_OPERATION (operation), result, &error))
    {
      g_task_return_error (task, error);
      return;
    }
  self->motor = *(const SbMotor *) g_task_get_task_data (task);
  self->edited = 0;
  g_task_return_boolean (task, TRUE);
}

void
sb_envelope_form_save_async (SbEnvelopeForm *self,
                             SbConnection *connection,
                             GAsyncReadyCallback callback,
                             gpointer data)
{
  g_autoptr (GTask) task = g_task_new (self, NULL, callback, data);
  SbMotor *after = g_memdup2 (&self->motor, sizeof self->motor);
  GError *error = NULL;

  g_task_set_task_data (task, after, g_free);
  if (read_envelope (self, G_MAXUINT, &after->envelope, &error))
    sb_live_source_save_profile_async (SB_LIVE_SOURCE (connection), &self->motor, after,
                                       SB_PART_ENVELOPE, on_saved, g_steal_pointer (&task));
  else
    g_task_return_error (task, error);
}

gboolean
sb_envelope_form_save_finish (SbEnvelopeForm *self, GAsyncResult *result, GError **error)
{
  g_return_val_if_fail (g_task_is_valid (result, self), FALSE);

  return g_task_propagate_boolean (G_TASK (result), error);
}

static void
sb_envelope_form_finalize (GObject *object)
{
  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    g_object_unref (SB_ENVELOPE_FORM (object)->entries[bound]);
  G_OBJECT_CLASS (sb_envelope_form_parent_class)->finalize (object);
}

static void
sb_envelope_form_class_init (SbEnvelopeFormClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_envelope_form_finalize;
  changed_signal = g_signal_new ("changed", SB_TYPE_ENVELOPE_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
sb_envelope_form_init (SbEnvelopeForm *self)
{
}
