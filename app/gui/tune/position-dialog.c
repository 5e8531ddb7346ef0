#include "app/gui/tune/position-dialog.h"

#include "app/gui/common/fields.h"
#include "app/gui/common/question.h"

#include <glib/gi18n.h>

typedef struct
{
  SbManualControl *control;
  SbMotorItem *item;
  GtkEditable *angle;
} Asking;

static void
free_asking (gpointer data)
{
  Asking *self = data;

  g_object_unref (self->control);
  g_object_unref (self->item);
  g_object_unref (self->angle);
  g_free (self);
}

static void
on_answered (SbAnswer answer, gpointer data)
{
  const Asking *self = data;
  double near_deg;

  if (answer == SB_ANSWER_ACCEPT && sb_manual_control_get_item (self->control) == self->item &&
      sb_entry_read_number (self->angle, &near_deg, NULL))
    sb_manual_control_confirm_position (self->control, near_deg);
}

static void
on_angle_changed (GtkEditable *angle, GtkWindow *dialog)
{
  double near_deg;

  sb_question_set_acceptable (dialog, sb_entry_read_number (angle, &near_deg, NULL));
}

/* It starts empty, so that the drive's doubtful angle is not confirmed out of habit. */
static GtkWidget *
make_angle_row (GtkWidget *angle)
{
  GtkWidget *row = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  GtkWidget *label = gtk_label_new_with_mnemonic (_ ("_Approximate angle"));

  gtk_label_set_mnemonic_widget (GTK_LABEL (label), angle);
  gtk_editable_set_width_chars (GTK_EDITABLE (angle), 7);
  gtk_editable_set_max_width_chars (GTK_EDITABLE (angle), 7);
  gtk_editable_set_alignment (GTK_EDITABLE (angle), 1);
  gtk_entry_set_input_purpose (GTK_ENTRY (angle), GTK_INPUT_PURPOSE_NUMBER);
  gtk_widget_set_halign (row, GTK_ALIGN_CENTER);
  gtk_box_append (GTK_BOX (row), label);
  gtk_box_append (GTK_BOX (row), angle);
  gtk_box_append (GTK_BOX (row), gtk_label_new ("°"));
  return row;
}

void
sb_position_dialog_show (GtkWindow *parent, SbManualControl *control)
{
  const SbMotor *motor = sb_manual_control_get_motor (control);
  GtkWidget *angle = gtk_entry_new ();
  Asking asking = { g_object_ref (control), g_object_ref (sb_manual_control_get_item (control)),
                    GTK_EDITABLE (g_object_ref (angle)) };
  g_autofree char *label = sb_motor_get_label (motor);
  g_autofree char *heading = g_strdup_printf (_ ("Confirm the Position of %s"), label);
  g_autofree char *body =
      g_strdup_printf (_ ("The drive may have lost count of its turns, so the angle may be off by "
                          "a multiple of %.4g°. Look at the joint and enter roughly where it is. "
                          "The encoder supplies the exact angle."),
                       sb_motor_get_turn_deg (motor) / sb_motor_get_ratio (motor));
  SbQuestion question = {
    heading, body, make_angle_row (angle), _ ("_Cancel"), .accept = _ ("C_onfirm"), .motor = motor
  };
  GtkWindow *dialog = sb_question_ask (&question, parent, on_answered,
                                       g_memdup2 (&asking, sizeof asking), free_asking);

  sb_question_set_acceptable (dialog, FALSE);
  g_signal_connect_object (angle, "changed", G_CALLBACK (on_angle_changed), dialog,
                           G_CONNECT_DEFAULT);
  g_signal_connect_object (angle, "activate", G_CALLBACK (sb_question_accept), dialog,
                           G_CONNECT_SWAPPED);
  gtk_widget_grab_focus (angle);
}
