#include "app/gui/diagnose/health-page.h"

#include "app/core/bus/diagnosis.h"
#include "app/core/operations/clear-faults.h"
#include "app/core/operations/restart-link.h"
#include "app/core/operations/status.h"
#include "app/core/service/connection.h"
#include "app/gui/common/fact-grid.h"
#include "app/gui/common/motor-health.h"
#include "app/gui/common/page.h"
#include "app/gui/common/remark.h"
#include "app/gui/common/util.h"

#include <glib/gi18n.h>

/* At two ticks a second. */
#define N_SNAPSHOTS 21

struct _SbHealthPage
{
  AdwBin parent_instance;

  SbLiveSource *source; /* the window's */
  SbMotorItem *item;    /* the source's */
  SbBusStats snapshots[N_SNAPSHOTS];
  guint n_snapshots;
  SbOperation *phase_read; /* the latest */
  SbOperation *remedy;     /* that is under way; or NULL */

  SbMotorHealth *motor;
  GtkWidget *clear;
  SbRemark *result;
  SbRemark *advice;
  SbFactGrid *figures;
  GtkWidget *restart;
};

static void sb_health_page_iface_init (SbPageInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (SbHealthPage,
                               sb_health_page,
                               ADW_TYPE_BIN,
                               G_IMPLEMENT_INTERFACE (SB_TYPE_PAGE, sb_health_page_iface_init))

static void
show_bus (SbHealthPage *self)
{
  SbBusStats now = sb_live_source_get_stats (self->source);
  const SbBusStats *before =
      self->n_snapshots == 0
          ? &now
          : &self->snapshots[self->n_snapshots < N_SNAPSHOTS ? 0 : self->n_snapshots % N_SNAPSHOTS];
  g_auto (SbDiagnosis) diagnosis =
      sb_diagnose (sb_live_source_get_address (self->source), before, &now);
  g_autofree char *advice = g_strjoinv ("\n", diagnosis.advice);
  SbVital vitals[SB_MAX_VITALS];

  sb_remark_show (self->advice, *advice != '\0' ? SB_TONE_FAILURE : SB_TONE_SUCCESS,
                  *advice != '\0' ? advice : _ ("No sign of trouble."));
  sb_fact_grid_show_vitals (
      self->figures, vitals,
      sb_diagnosis_list (&diagnosis, sb_source_get_medium (SB_SOURCE (self->source)), vitals));
}

static void
update (SbHealthPage *self)
{
  gboolean talks;
  gboolean is_free;

  if (self->source == NULL || sb_source_is_closed (SB_SOURCE (self->source)) ||
      !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  talks = SB_IS_CONNECTION (self->source);
  is_free = self->remedy == NULL && !sb_live_source_is_busy (self->source);
  sb_motor_health_show (self->motor, SB_SOURCE (self->source), self->item);
  show_bus (self);
  gtk_widget_set_visible (self->clear, talks && self->item != NULL &&
                                           sb_motor_item_get_motor (self->item)->faults != 0);
  gtk_widget_set_visible (self->restart,
                          sb_source_get_medium (SB_SOURCE (self->source)) == SB_MEDIUM_CAN);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "health.clear", is_free);
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "health.restart",
                                 is_free && sb_live_source_find_armed (self->source) == NULL);
}

static void
on_tick (SbHealthPage *self)
{
  const SbMotor *motor = self->item != NULL ? sb_motor_item_get_motor (self->item) : NULL;
  gboolean is_reading =
      self->phase_read != NULL && sb_operation_get_state (self->phase_read) != SB_OPERATION_ENDED;
  SbChannelInfo info;

  self->snapshots[self->n_snapshots++ % N_SNAPSHOTS] = sb_live_source_get_stats (self->source);
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  sb_live_source_check_link (self->source);
  if (motor != NULL && !is_reading && motor->presence == SB_PRESENCE_ANSWERING &&
      SB_IS_CONNECTION (self->source) &&
      sb_motor_describe_channel (motor, SB_CHANNEL_PHASE_A, &info))
    {
      g_clear_object (&self->phase_read);
      self->phase_read = sb_status_operation_new_for_phases (motor->handle);
      sb_live_source_run_async (self->source, self->phase_read, NULL, NULL);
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
  if (sb_operation_run_finish (self->remedy, result, &error) && handle == 0)
    sb_remark_show (self->result, SB_TONE_SUCCESS, _ ("The bus was restarted."));
  else if (handle == 0 || self->item == NULL ||
           sb_motor_item_get_motor (self->item)->handle == handle)
    sb_remark_show (self->result, error != NULL ? SB_TONE_FAILURE : SB_TONE_SUCCESS,
                    error != NULL ? error->message : _ ("The faults are cleared."));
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
  sb_live_source_run_async (self->source, self->remedy, on_remedied, g_object_ref (self));
  update (self);
}

static void
sb_health_page_set_motor (SbPage *page, SbSource *given, SbMotorItem *item)
{
  SbHealthPage *self = SB_HEALTH_PAGE (page);
  SbLiveSource *source = SB_LIVE_SOURCE (given);

  if (source != self->source)
    {
      self->n_snapshots = 0;
      g_clear_object (&self->phase_read);
      g_clear_object (&self->remedy);
    }
  if (source != self->source && source != NULL)
    g_signal_connect_object (source, "tick", G_CALLBACK (on_tick), self, G_CONNECT_SWAPPED);
  self->source = source;
  self->item = item;
  sb_remark_show (self->result, SB_TONE_NEUTRAL, NULL);
  update (self);
}

static void
sb_health_page_iface_init (SbPageInterface *iface)
{
  iface->source_type = SB_TYPE_LIVE_SOURCE;
  iface->set_motor = sb_health_page_set_motor;
}

static void
sb_health_page_class_init (SbHealthPageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_install_action (widget_class, "health.clear", NULL, on_action);
  gtk_widget_class_install_action (widget_class, "health.restart", NULL, on_action);

  g_type_ensure (SB_TYPE_MOTOR_HEALTH);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/diagnose/health-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SbHealthPage, motor);
  gtk_widget_class_bind_template_child (widget_class, SbHealthPage, clear);
  gtk_widget_class_bind_template_child (widget_class, SbHealthPage, result);
  gtk_widget_class_bind_template_child (widget_class, SbHealthPage, advice);
  gtk_widget_class_bind_template_child (widget_class, SbHealthPage, figures);
  gtk_widget_class_bind_template_child (widget_class, SbHealthPage, restart);
}

static void
sb_health_page_init (SbHealthPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect (self, "map", G_CALLBACK (update), NULL);
}
