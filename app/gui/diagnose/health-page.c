#include "app/gui/diagnose/health-page.h"

#include "app/core/bus/diagnosis.h"
#include "app/core/operations/clear-faults.h"
#include "app/core/operations/restart-link.h"
#include "app/core/operations/status.h"
#include "app/core/service/connection.h"
#include "app/gui/common/page.h"
#include "app/gui/common/plan-details.h"
#include "app/gui/common/remark.h"
#include "app/gui/common/util.h"
#include "app/gui/common/waveforms.h"
#include "app/gui/diagnose/findings.h"

#include <glib/gi18n.h>

/* At two ticks a second. */
#define N_SNAPSHOTS 21

struct _SbHealthPage
{
  AdwBin parent_instance;

  SbSource *source;   /* the window's */
  SbLiveSource *live; /* the same, if it is one */
  SbMotorItem *item;  /* the source's */
  SbBusStats snapshots[N_SNAPSHOTS];
  guint n_snapshots;
  SbOperation *phase_read; /* the latest */
  SbOperation *remedy;     /* that is under way; or NULL */

  SbHealthCard *motor_findings;
  GtkWidget *clear;
  SbRemark *result;
  SbHealthCard *bus_findings;
  GtkWidget *restart;
  SbHealthCard *motor_figures;
  SbHealthCard *bus_figures;
};

static void sb_health_page_iface_init (SbPageInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (SbHealthPage,
                               sb_health_page,
                               ADW_TYPE_BIN,
                               G_IMPLEMENT_INTERFACE (SB_TYPE_PAGE, sb_health_page_iface_init))

static void
show_motor (SbHealthPage *self)
{
  const SbMotor *motor = self->item != NULL ? sb_motor_item_get_motor (self->item) : NULL;
  g_autofree char *title = motor != NULL ? sb_motor_get_title (motor) : NULL;

  sb_health_card_begin (self->motor_findings, title);
  sb_health_card_begin (self->motor_figures,
                        self->live != NULL ? _ ("Motor Details") : _ ("Motor at the Playhead"));
  if (motor != NULL)
    {
      const SbSample sample = sb_waveforms_get_present (self->source, self->item);
      SbVital vitals[SB_MAX_VITALS];

      sb_findings_add_motor (self->motor_findings, motor, &sample);
      sb_health_card_add_vitals (self->motor_figures, vitals,
                                 sb_vitals_list (motor, &sample, vitals));
    }
  sb_health_card_end (self->motor_findings);
  sb_health_card_end (self->motor_figures);
  gtk_widget_set_visible (self->clear,
                          SB_IS_CONNECTION (self->source) && motor != NULL && motor->faults != 0);
}

static void
show_bus (SbHealthPage *self)
{
  const SbMedium medium = sb_source_get_medium (self->source);
  const SbBusStats now = sb_live_source_get_stats (self->live);
  const SbBusStats *before =
      self->n_snapshots == 0
          ? &now
          : &self->snapshots[self->n_snapshots < N_SNAPSHOTS ? 0 : self->n_snapshots % N_SNAPSHOTS];
  g_auto (SbDiagnosis) diagnosis =
      sb_diagnose (sb_live_source_get_address (self->live), before, &now);
  SbVital vitals[SB_MAX_VITALS];

  sb_health_card_begin (self->bus_findings, _ ("Bus"));
  for (char **advice = diagnosis.advice; *advice != NULL; advice++)
    sb_health_card_add_finding (self->bus_findings, SB_TONE_FAILURE, NULL, *advice);
  if (*diagnosis.advice == NULL)
    sb_health_card_add_finding (self->bus_findings, SB_TONE_SUCCESS, _ ("No problems"), NULL);
  sb_health_card_begin (self->bus_figures, _ ("Bus in the Last 10 Seconds"));
  sb_health_card_add_vitals (self->bus_figures, vitals,
                             sb_diagnosis_list (&diagnosis, medium, vitals));
}

static void
show_recording (SbHealthPage *self)
{
  sb_health_card_begin (self->bus_findings, _ ("Recording"));
  sb_findings_add_recording (self->bus_findings, SB_REPLAY (self->source));
  sb_health_card_begin (self->bus_figures, _ ("Recording Details"));
  sb_findings_add_recording_figures (self->bus_figures, SB_REPLAY (self->source));
}

static void
update (SbHealthPage *self)
{
  gboolean is_free;

  if (self->source == NULL || sb_source_is_closed (self->source) ||
      !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  show_motor (self);
  if (self->live != NULL)
    show_bus (self);
  else
    show_recording (self);
  sb_health_card_end (self->bus_findings);
  sb_health_card_end (self->bus_figures);

  is_free = self->live != NULL && self->remedy == NULL && !sb_live_source_is_busy (self->live);
  gtk_widget_set_visible (self->restart, self->live != NULL &&
                                             sb_source_get_medium (self->source) == SB_MEDIUM_CAN);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "health.clear", is_free);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "health.restart",
                                 is_free && sb_live_source_find_armed (self->live) == NULL);
}

static void
on_tick (SbHealthPage *self)
{
  const SbMotor *motor = self->item != NULL ? sb_motor_item_get_motor (self->item) : NULL;
  gboolean is_reading =
      self->phase_read != NULL && sb_operation_get_state (self->phase_read) != SB_OPERATION_ENDED;
  SbChannelInfo info;

  if (self->live != NULL)
    self->snapshots[self->n_snapshots++ % N_SNAPSHOTS] = sb_live_source_get_stats (self->live);
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  if (self->live != NULL)
    sb_live_source_check_link (self->live);
  if (motor != NULL && !is_reading && motor->presence == SB_PRESENCE_ANSWERING &&
      SB_IS_CONNECTION (self->source) &&
      sb_motor_describe_channel (motor, SB_CHANNEL_PHASE_A, &info))
    {
      g_clear_object (&self->phase_read);
      self->phase_read = sb_status_operation_new_for_phases (motor->handle);
      sb_live_source_run_async (self->live, self->phase_read, NULL, NULL);
    }
  update (self);
}

static void
on_remedied (GObject *operation, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbHealthPage) self = data;
  guint handle = sb_operation_get_handle (SB_OPERATION (operation));
  g_autoptr (GError) error = NULL;

  if (SB_OPERATION (operation) != self->remedy)
    return;
  sb_remark_show (self->result, SB_TONE_NEUTRAL, NULL);
  if (sb_operation_run_finish (self->remedy, result, &error))
    sb_toast (GTK_WIDGET (self), handle == 0 ? _ ("Bus restarted") : _ ("Faults cleared"));
  else if (handle == 0 || self->item == NULL ||
           sb_motor_item_get_motor (self->item)->handle == handle)
    sb_remark_show (self->result, SB_TONE_FAILURE, error->message);
  g_clear_object (&self->remedy);
  update (self);
}

static void
on_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbHealthPage *self = SB_HEALTH_PAGE (widget);
  gboolean clears = g_str_equal (name, "health.clear");

  if (clears && self->item == NULL)
    return;
  self->remedy = clears
                     ? sb_clear_faults_operation_new (sb_motor_item_get_motor (self->item)->handle)
                     : sb_restart_link_operation_new ();
  sb_remark_show (self->result, SB_TONE_BUSY,
                  clears ? _ ("Clearing the faults…") : _ ("Restarting the bus…"));
  sb_live_source_run_async (self->live, self->remedy, on_remedied, g_object_ref (self));
  update (self);
}

static void
sb_health_page_set_motor (SbPage *page, SbSource *source, SbMotorItem *item)
{
  SbHealthPage *self = SB_HEALTH_PAGE (page);

  if (source != self->source)
    {
      self->n_snapshots = 0;
      g_clear_object (&self->phase_read);
      g_clear_object (&self->remedy);
    }
  if (source != self->source && source != NULL)
    g_signal_connect_object (source, "tick", G_CALLBACK (on_tick), self, G_CONNECT_SWAPPED);
  self->source = source;
  self->live = SB_IS_LIVE_SOURCE (source) ? SB_LIVE_SOURCE (source) : NULL;
  self->item = item;
  sb_remark_show (self->result, SB_TONE_NEUTRAL, NULL);
  update (self);
}

static void
sb_health_page_iface_init (SbPageInterface *iface)
{
  iface->source_type = SB_TYPE_SOURCE;
  iface->set_motor = sb_health_page_set_motor;
}

static void
sb_health_page_class_init (SbHealthPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_install_action (widget_class, "health.clear", NULL, on_action);
  gtk_widget_class_install_action (widget_class, "health.restart", NULL, on_action);

  g_type_ensure (SB_TYPE_HEALTH_CARD);
  g_type_ensure (SB_TYPE_REMARK);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/diagnose/health-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SbHealthPage, motor_findings);
  gtk_widget_class_bind_template_child (widget_class, SbHealthPage, clear);
  gtk_widget_class_bind_template_child (widget_class, SbHealthPage, result);
  gtk_widget_class_bind_template_child (widget_class, SbHealthPage, bus_findings);
  gtk_widget_class_bind_template_child (widget_class, SbHealthPage, motor_figures);
  gtk_widget_class_bind_template_child (widget_class, SbHealthPage, bus_figures);
  gtk_widget_class_bind_template_child (widget_class, SbHealthPage, restart);
}

static void
sb_health_page_init (SbHealthPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect (self, "map", G_CALLBACK (update), NULL);
}
