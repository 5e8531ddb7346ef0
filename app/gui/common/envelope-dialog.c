#include "app/gui/common/envelope-dialog.h"

#include "app/core/safety/travel.h"
#include "app/gui/common/fields.h"
#include "app/gui/common/plan-details.h"
#include "app/gui/common/util.h"

#include <glib/gi18n.h>

#define ENTRY_WIDTH_CHARS 12

struct _SbEnvelopeDialog
{
  AdwWindow parent_instance;

  SbConnection *connection;
  SbMotor motor;
  GtkEditable *entries[SB_N_BOUNDS];
  guint edited; /* a bit for each */

  AdwWindowTitle *heading;
  GtkWidget *save_button;
  GtkGrid *grid;
  GtkLabel *problem;
};

G_DEFINE_FINAL_TYPE (SbEnvelopeDialog, sb_envelope_dialog, ADW_TYPE_WINDOW)

static char *
describe_travel (double min_deg, double max_deg)
{
  if (isnan (min_deg) && isnan (max_deg))
    return g_strdup (_ ("no travel limit"));
  if (isnan (min_deg))
    return g_strdup_printf (_ ("travel up to %.6g°"), max_deg);
  if (isnan (max_deg))
    return g_strdup_printf (_ ("travel down to %.6g°"), min_deg);
  return g_strdup_printf (_ ("travel from %.6g° to %.6g°"), min_deg, max_deg);
}

char *
sb_motor_describe_envelope (const SbMotor *motor)
{
  g_autofree char *travel = describe_travel (sb_motor_get_bound (motor, SB_BOUND_TRAVEL_MIN),
                                             sb_motor_get_bound (motor, SB_BOUND_TRAVEL_MAX));
  g_autofree char *limits = sb_motor_describe_limits (motor);
  g_autofree char *bounds = NULL;

  if (!sb_motor_check_profile (motor, NULL))
    return g_strdup (
        _ ("The safety envelope is not known. Open the motor’s profile to mend that."));
  bounds = g_strdup_printf (_ ("Safety envelope: %.6g °/s, %.6g A, %.6g °C, %s."),
                            sb_motor_get_bound (motor, SB_BOUND_SPEED),
                            sb_motor_get_bound (motor, SB_BOUND_CURRENT),
                            sb_motor_get_bound (motor, SB_BOUND_TEMPERATURE), travel);
  return g_strjoin (" ", bounds, limits, NULL);
}

static gboolean
read_envelope (SbEnvelopeDialog *self, SbEnvelope *envelope)
{
  const char *texts[SB_N_BOUNDS];
  g_autoptr (GError) error = NULL;
  gboolean sound;

  /* An entry rounds its number, so one that is untouched must not be read back. */
  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    texts[bound] = self->edited & 1U << bound ? gtk_editable_get_text (self->entries[bound]) : NULL;
  *envelope = self->motor.envelope;
  sound = sb_envelope_set (envelope, texts, sb_motor_get_ratio (&self->motor), &error);
  sb_label_show_text (self->problem, error != NULL ? error->message : NULL);
  return sound;
}

static void
update (SbEnvelopeDialog *self)
{
  gboolean saving = !gtk_widget_get_sensitive (GTK_WIDGET (self->grid));
  SbEnvelope envelope;

  gtk_widget_set_sensitive (self->save_button, !saving && read_envelope (self, &envelope));
}

static void
on_edited (SbEnvelopeDialog *self, const GtkEditable *entry)
{
  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    self->edited |= entry == self->entries[bound] ? 1U << bound : 0;
  update (self);
}

static void
on_saved (GObject *operation, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbEnvelopeDialog) self = data;
  g_autoptr (GError) error = NULL;

  /* It may have been closed meanwhile. */
  if (!gtk_widget_get_realized (GTK_WIDGET (self)))
    return;
  if (sb_operation_run_finish (SB_OPERATION (operation), result, &error))
    {
      gtk_window_destroy (GTK_WINDOW (self));
      return;
    }
  gtk_widget_set_sensitive (GTK_WIDGET (self->grid), TRUE);
  update (self);
  sb_label_show_text (self->problem, error->message);
}

static void
save (SbEnvelopeDialog *self)
{
  SbMotor motor = self->motor;

  if (!read_envelope (self, &motor.envelope))
    return;
  gtk_widget_set_sensitive (GTK_WIDGET (self->grid), FALSE);
  update (self);
  sb_live_source_save_profile_async (SB_LIVE_SOURCE (self->connection), &self->motor, &motor,
                                     SB_PART_ENVELOPE, on_saved, g_object_ref (self));
}

static void
add_bound (SbEnvelopeDialog *self, SbBound bound)
{
  const char *title = sb_bound_get_label (bound);
  GtkWidget *entry =
      g_object_new (GTK_TYPE_ENTRY, "xalign", 1.0, "max-width-chars", ENTRY_WIDTH_CHARS,
                    "activates-default", TRUE, "placeholder-text",
                    bound >= SB_BOUND_TRAVEL_MIN ? _ ("no limit") : _ ("default"), NULL);

  self->entries[bound] = GTK_EDITABLE (entry);
  sb_accessible_set_name (entry, title);
  sb_entry_set_number (self->entries[bound], sb_motor_get_bound (&self->motor, bound));
  g_signal_connect_swapped (entry, "changed", G_CALLBACK (on_edited), self);
  gtk_grid_attach (
      self->grid,
      g_object_new (GTK_TYPE_LABEL, "label", title, "xalign", 0.0, "hexpand", TRUE, NULL), 0, bound,
      1, 1);
  gtk_grid_attach (self->grid, entry, 1, bound, 1, 1);
  gtk_grid_attach (
      self->grid,
      g_object_new (GTK_TYPE_LABEL, "label", sb_bound_get_unit (bound), "xalign", 0.0, NULL), 2,
      bound, 1, 1);
}

static void
sb_envelope_dialog_finalize (GObject *object)
{
  g_clear_object (&SB_ENVELOPE_DIALOG (object)->connection);

  G_OBJECT_CLASS (sb_envelope_dialog_parent_class)->finalize (object);
}

static void
sb_envelope_dialog_class_init (SbEnvelopeDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_envelope_dialog_finalize;

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/common/envelope-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, SbEnvelopeDialog, heading);
  gtk_widget_class_bind_template_child (widget_class, SbEnvelopeDialog, save_button);
  gtk_widget_class_bind_template_child (widget_class, SbEnvelopeDialog, grid);
  gtk_widget_class_bind_template_child (widget_class, SbEnvelopeDialog, problem);
  gtk_widget_class_bind_template_callback (widget_class, save);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void
sb_envelope_dialog_init (SbEnvelopeDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
sb_envelope_dialog_show (GtkWindow *parent, SbConnection *connection, SbMotorItem *item)
{
  SbEnvelopeDialog *self = g_object_new (SB_TYPE_ENVELOPE_DIALOG, "transient-for", parent, NULL);
  g_autofree char *title = sb_motor_get_title (sb_motor_item_get_motor (item));

  self->connection = g_object_ref (connection);
  self->motor = *sb_motor_item_get_motor (item);
  g_signal_connect_object (connection, "closed", G_CALLBACK (gtk_window_destroy), self,
                           G_CONNECT_SWAPPED);
  adw_window_title_set_subtitle (self->heading, title);
  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    add_bound (self, bound);
  update (self);
  gtk_window_present (GTK_WINDOW (self));
}
