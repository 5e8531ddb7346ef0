#include "app/gui/diagnose/health-page.h"

#include "app/core/bus/diagnosis.h"
#include "app/core/procedures/clear-faults.h"
#include "app/core/safety/control.h"
#include "app/core/service/connection.h"
#include "app/core/service/worker.h"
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
  SbMotorItem *item;        /* the source's */
  SbBusStats snapshots[N_SNAPSHOTS];
  guint n_snapshots;
  gboolean is_looking;
  gboolean is_busy;

  SbMotorHealth *motor;
  GtkWidget *clear;
  SbRemark *result;
  SbRemark *advice;
  SbFactGrid *figures;
  GtkWidget *restart;
};

typedef struct
{
  SbHealthPage *page;
  guint handle;
  const char *success;
  GError *error;
} Job;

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
  is_free = !self->is_busy && !sb_live_source_is_busy (self->source);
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
free_job (gpointer data)
{
  Job *job = data;

  g_object_unref (job->page);
  g_clear_error (&job->error);
  g_free (job);
}

static void
submit (SbHealthPage *self, SbJobFunc run, SbJobDoneFunc done, const char *success)
{
  Job job = { g_object_ref (self),
              self->item != NULL ? sb_motor_item_get_motor (self->item)->handle : 0, success };

  sb_worker_submit (sb_live_source_get_scheduler (self->source), 0, run, done,
                    g_memdup2 (&job, sizeof job), free_job);
}

/* Phase currents are not polled unless they are plotted. */
static void
read_phases (SbBus *bus, gpointer data)
{
  sb_bus_ask (bus, ((Job *) data)->handle, &(SbMessage){ SB_OP_READ_PHASES }, NULL, NULL);
}

static void
end_looking (gpointer data)
{
  ((Job *) data)->page->is_looking = FALSE;
}

static void
on_tick (SbHealthPage *self)
{
  const SbMotor *motor = self->item != NULL ? sb_motor_item_get_motor (self->item) : NULL;
  SbChannelInfo info;

  self->snapshots[self->n_snapshots++ % N_SNAPSHOTS] = sb_live_source_get_stats (self->source);
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  sb_live_source_check_link (self->source);
  if (motor != NULL && !self->is_looking && motor->presence == SB_PRESENCE_ANSWERING &&
      SB_IS_CONNECTION (self->source) &&
      sb_motor_describe_channel (motor, SB_CHANNEL_PHASE_A, &info))
    {
      self->is_looking = TRUE;
      submit (self, read_phases, end_looking, NULL);
    }
  update (self);
}

static void
clear_faults (SbBus *bus, gpointer data)
{
  Job *job = data;

  sb_clear_faults (bus, job->handle, &job->error);
}

static void
restart_link (SbBus *bus, gpointer data)
{
  sb_bus_restart_link (bus, &((Job *) data)->error);
}

static void
show_result (gpointer data)
{
  const Job *job = data;
  SbHealthPage *self = job->page;

  self->is_busy = FALSE;
  if (self->item == NULL || sb_motor_item_get_motor (self->item)->handle == job->handle)
    sb_remark_show (self->result, job->error != NULL ? SB_TONE_FAILURE : SB_TONE_SUCCESS,
                    job->error != NULL ? job->error->message : job->success);
  update (self);
}

static void
on_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbHealthPage *self = SB_HEALTH_PAGE (widget);
  gboolean clears = g_str_equal (name, "health.clear");

  self->is_busy = TRUE;
  sb_remark_show (self->result, SB_TONE_BUSY,
                  clears ? _ ("Clearing the faults…") : _ ("Restarting the bus…"));
  submit (self, clears ? clear_faults : restart_link, show_result,
          clears ? _ ("The faults are cleared.") : _ ("The bus was restarted."));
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
      self->is_looking = self->is_busy = FALSE;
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
