#include "app/gui/commission/guide.h"

#include "app/core/base/lock.h"
#include "app/core/service/worker.h"
#include <glib/gi18n.h>
#include <math.h>

#define LOOK_PERIOD_MS 50

struct _SbGuide
{
  GObject parent_instance;

  SbConnection *connection;
  SbWizardView view;
  SbOperation *job; /* NULL while none runs */
  guint look_source;
  gboolean is_leaving;

  /* The bus's thread has these while a job runs. */
  SbWizard *wizard;
  SbSimMotor *_Atomic builtin_motor;

  pthread_mutex_t mutex; /* for these two */
  SbWizardView news;
  gboolean has_news;
};

G_DEFINE_FINAL_TYPE (SbGuide, sb_guide, G_TYPE_OBJECT)

static guint changed_signal;

static void submit (SbGuide *self, SbJobFunc run);

/* On the bus's thread */

static void
on_wizard_changed (const SbWizardView *view, gpointer data)
{
  SbGuide *self = data;
  SB_LOCK (&self->mutex);

  self->news = *view;
  self->has_news = view->stage == SB_STAGE_WORKING;
}

static void
advance (SbBus *bus, gpointer data)
{
  SbGuide *self = data;
  SbSimBench *bench = sb_bus_get_builtin_bench (bus);

  if (bench != NULL)
    self->builtin_motor = sb_sim_bench_get_motor (
        bench, sb_bus_get_motor (bus, sb_wizard_get_view (self->wizard)->handle)->id);
  sb_wizard_advance (self->wizard, bus);
}

static void
leave (SbBus *bus, gpointer data)
{
  sb_wizard_leave (SB_GUIDE (data)->wizard, bus);
}

/* On the main thread */

static gboolean
take_news (SbGuide *self)
{
  SB_LOCK (&self->mutex);
  gboolean has_news = self->has_news;

  if (has_news)
    self->view = self->news;
  self->has_news = FALSE;
  return has_news;
}

static gboolean
look (gpointer data)
{
  if (take_news (data))
    g_signal_emit (data, changed_signal, 0);
  return G_SOURCE_CONTINUE;
}

static void
finish_job (gpointer data)
{
  SbGuide *self = data;

  self->job = NULL;
  self->view = *sb_wizard_get_view (self->wizard);
  /* It came to its question before the cancelling came to it. */
  if (self->is_leaving && self->view.stage == SB_STAGE_ASKING)
    {
      submit (self, leave);
      return;
    }
  g_clear_handle_id (&self->look_source, g_source_remove);
  g_signal_emit (self, changed_signal, 0);
}

static void
submit (SbGuide *self, SbJobFunc run)
{
  self->view.stage = SB_STAGE_WORKING;
  self->view.manual_step = SB_MANUAL_NONE;
  self->view.progress = NAN;
  sb_text_copy (self->view.text, _ ("One moment…"), sizeof self->view.text);
  self->job = sb_worker_submit (
      sb_connection_get_scheduler (self->connection),
      SB_OPERATION_STOPPABLE | SB_OPERATION_OCCUPIES | (run == advance && self->view.is_grave ? SB_OPERATION_PROMPT : 0),
      run, finish_job, g_object_ref (self), g_object_unref);
  if (self->look_source == 0)
    self->look_source = g_timeout_add (LOOK_PERIOD_MS, look, self);
  g_signal_emit (self, changed_signal, 0);
}

static void
sb_guide_finalize (GObject *object)
{
  SbGuide *self = SB_GUIDE (object);

  g_clear_handle_id (&self->look_source, g_source_remove);
  sb_wizard_free (self->wizard);
  g_object_unref (self->connection);
  pthread_mutex_destroy (&self->mutex);
  G_OBJECT_CLASS (sb_guide_parent_class)->finalize (object);
}

static void
sb_guide_class_init (SbGuideClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_guide_finalize;
  changed_signal = g_signal_new ("changed", SB_TYPE_GUIDE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
}

static void
sb_guide_init (SbGuide *self)
{
  pthread_mutex_init (&self->mutex, NULL);
}

SbGuide *
sb_guide_new (SbConnection *connection, SbWizard *wizard)
{
  SbGuide *self = g_object_new (SB_TYPE_GUIDE, NULL);

  self->connection = g_object_ref (connection);
  self->wizard = wizard;
  self->view = *sb_wizard_get_view (wizard);
  sb_wizard_set_listener (wizard, on_wizard_changed, self);
  submit (self, advance);
  return self;
}

const SbWizardView *
sb_guide_get_view (SbGuide *self)
{
  return &self->view;
}

SbSimMotor *
sb_guide_get_builtin_motor (SbGuide *self)
{
  return self->builtin_motor;
}

void
sb_guide_accept (SbGuide *self)
{
  if (self->view.stage != SB_STAGE_ASKING)
    return;
  submit (self, advance);
}

void
sb_guide_leave (SbGuide *self)
{
  self->is_leaving = TRUE;
  if (self->view.stage == SB_STAGE_ASKING)
    submit (self, leave);
  else
    sb_operation_cancel (self->job);
}
