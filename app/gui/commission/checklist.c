#include "app/gui/commission/checklist.h"

#include "app/gui/commission/step-status.h"
#include "app/gui/common/util.h"

#include <glib/gi18n.h>

struct _SbChecklist
{
  AdwBin parent_instance;

  SbCommissionStep step;
  AdwActionRow *rows[SB_N_COMMISSION_STEPS];
  GtkImage *marks[SB_N_COMMISSION_STEPS];

  GtkLabel *tally;
  GtkListBox *list;
};

G_DEFINE_FINAL_TYPE (SbChecklist, sb_checklist, ADW_TYPE_BIN)

static guint step_changed_signal;

static void
on_row_selected (SbChecklist *self, GtkListBoxRow *row)
{
  if (row == NULL || gtk_list_box_row_get_index (row) == (int) self->step)
    return;
  self->step = gtk_list_box_row_get_index (row);
  g_signal_emit (self, step_changed_signal, 0);
}

static void
sb_checklist_class_init (SbChecklistClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  step_changed_signal = g_signal_new ("step-changed", SB_TYPE_CHECKLIST, G_SIGNAL_RUN_LAST, 0, NULL,
                                      NULL, NULL, G_TYPE_NONE, 0);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/commission/checklist.ui");
  gtk_widget_class_bind_template_child (widget_class, SbChecklist, tally);
  gtk_widget_class_bind_template_child (widget_class, SbChecklist, list);
  gtk_widget_class_bind_template_callback (widget_class, on_row_selected);
}

static void
sb_checklist_init (SbChecklist *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  for (SbCommissionStep step = 0; step < SB_N_COMMISSION_STEPS; step++)
    {
      const char *title = sb_commission_step_get_title (step);

      self->rows[step] = g_object_new (ADW_TYPE_ACTION_ROW, "title", title, NULL);
      self->marks[step] =
          g_object_new (GTK_TYPE_IMAGE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
      adw_action_row_add_prefix (self->rows[step], GTK_WIDGET (self->marks[step]));
      gtk_list_box_row_set_activatable (GTK_LIST_BOX_ROW (self->rows[step]), TRUE);
      sb_accessible_set_name (self->rows[step], title);
      gtk_list_box_append (self->list, GTK_WIDGET (self->rows[step]));
    }
  sb_checklist_set_step (self, SB_COMMISSION_PROFILE);
}

void
sb_checklist_show (SbChecklist *self,
                   SbConnection *connection,
                   const SbMotor *motor,
                   gboolean is_running)
{
  g_autofree char *tally = NULL;
  guint n_done = 0;
  guint n_steps = 0;

  for (SbCommissionStep step = 0; step < SB_N_COMMISSION_STEPS; step++)
    {
      SbCommissionStatus status = sb_commission_get_status (connection, motor, step);
      g_autofree char *summary = NULL;

      if (is_running && step == self->step)
        status = (SbCommissionStatus){ SB_CHECK_TO_DO, _ ("In progress…"), .time_s = NAN };
      summary = sb_commission_status_summarize (&status, connection);
      n_done += status.state == SB_CHECK_DONE;
      n_steps += status.state != SB_CHECK_OPTIONAL && status.state != SB_CHECK_UNAVAILABLE;
      sb_image_show_check_state (self->marks[step], status.state);
      adw_action_row_set_subtitle (self->rows[step], summary);
      gtk_widget_set_sensitive (GTK_WIDGET (self->rows[step]), !is_running || step == self->step);
    }
  /* Translators: how many of a motor's commissioning steps are done. */
  tally = g_strdup_printf (_ ("%u of %u done"), n_done, n_steps);
  sb_label_show_text (self->tally, tally);
}

SbCommissionStep
sb_checklist_get_step (SbChecklist *self)
{
  return self->step;
}

void
sb_checklist_set_step (SbChecklist *self, SbCommissionStep step)
{
  gtk_list_box_select_row (self->list, GTK_LIST_BOX_ROW (self->rows[step]));
}
