#include "app/gui/tune/experiment.h"

#include "app/core/base/lock.h"
#include "app/core/base/text.h"
#include "app/gui/common/plan-details.h"
#include "app/gui/common/question.h"
#include "app/gui/common/run-log.h"
#include "proto/error.h"

#include <glib/gi18n.h>

#define LOOK_PERIOD_MS 100

typedef struct
{
  char progress[200];
  SbRun sweep;
} News;

struct _SbExperiment
{
  GObject parent_instance;

  SbPilot *pilot;
  SbConnection *connection;
  SbMotorItem *item;
  GtkWidget *asker; /* weak */
  guint handle;
  gboolean is_sweep;
  SbSweepOptions sweep_options;
  SbAutotuneOptions autotune_options;

  /* The bus's thread has these while a job runs. */
  char *plan;
  GError *error;
  SbAutotune autotune;
  SbLoopGains offer;
  GArray *run_times_us; /* of all that went into the session */

  pthread_mutex_t mutex;
  News news;

  News shown;
  guint look_source;
  gboolean has_offer;
};

G_DEFINE_FINAL_TYPE (SbExperiment, sb_experiment, G_TYPE_OBJECT)

static guint changed_signal;

/* On the bus's thread */

static void
preview (SbBus *bus, gpointer data)
{
  SbExperiment *self = data;

  self->plan = self->is_sweep
                   ? sb_sweep_preview (bus, self->handle, &self->sweep_options, &self->error)
                   : sb_autotune_preview (bus, self->handle, &self->autotune_options, &self->error);
}

static void
on_status (const char *status, gpointer data)
{
  SbExperiment *self = data;
  SB_LOCK (&self->mutex);

  sb_text_copy (self->news.progress, status, sizeof self->news.progress);
}

static void
on_point (const SbRun *run, gpointer data)
{
  SbExperiment *self = data;
  SB_LOCK (&self->mutex);

  self->news.sweep = *run;
  g_snprintf (self->news.progress, sizeof self->news.progress, _ ("Sweeping: %.0f %% done"),
              100 * sb_sweep_get_progress (&self->sweep_options, run));
}

static void
on_run (const SbRun *run, GArray *points, gpointer data)
{
  g_array_append_vals (SB_EXPERIMENT (data)->run_times_us, &run->time_us, 1);
}

static void
sweep (SbBus *bus, gpointer data)
{
  SbExperiment *self = data;
  SbRun run;

  sb_sweep_run (bus, self->handle, &self->sweep_options, on_point, self, &run, &self->error);
  on_point (&run, self);
}

static void
autotune (SbBus *bus, gpointer data)
{
  static const SbObserver observer = { .run = on_run };
  SbExperiment *self = data;

  sb_bus_add_observer (bus, &observer, self);
  sb_autotune_run (bus, self->handle, &self->autotune_options, on_status, self, &self->autotune,
                   &self->error);
  sb_bus_remove_observer (bus, self);
  self->offer = self->autotune.gains;
  if (self->autotune.improved)
    sb_loop_gains_restore (&self->autotune.gains, bus, &self->error);
}

/* On the main thread */

static void
tell (SbExperiment *self, SbTone tone, const char *text)
{
  if (sb_pilot_get_item (self->pilot) == self->item)
    sb_pilot_set_status (self->pilot, tone, text);
}

static void
tell_error (SbExperiment *self)
{
  tell (self,
        g_error_matches (self->error, SB_ERROR, SB_ERROR_CANCELLED) ? SB_TONE_NEUTRAL
                                                                    : SB_TONE_FAILURE,
        self->error->message);
}

static News
take_news (SbExperiment *self)
{
  SB_LOCK (&self->mutex);

  return self->news;
}

static gboolean
look (gpointer data)
{
  SbExperiment *self = data;
  SbRunLog *log = sb_run_log_get (SB_SOURCE (self->connection));
  News old = self->shown;

  self->shown = take_news (self);
  if (old.sweep.response.n_points == 0 && self->shown.sweep.response.n_points > 0)
    sb_run_log_add (log, sb_motor_item_get_motor (self->item), &self->shown.sweep, NULL, FALSE);
  else if (self->shown.sweep.response.n_points > old.sweep.response.n_points)
    sb_run_log_extend (log, &self->shown.sweep);
  /* A restart has made it void. */
  else if (self->shown.sweep.response.n_points < old.sweep.response.n_points)
    sb_run_log_drop_newest (log);
  if (!g_str_equal (old.progress, self->shown.progress))
    g_signal_emit (self, changed_signal, 0);
  return G_SOURCE_CONTINUE;
}

static void
log_steps (SbExperiment *self)
{
  SbRunLog *log = sb_run_log_get (SB_SOURCE (self->connection));
  const SbMotor *motor = sb_motor_item_get_motor (self->item);
  const SbAutotune *result = &self->autotune;

  for (guint i = 0; i < self->run_times_us->len; i++)
    {
      gint64 time_us = g_array_index (self->run_times_us, gint64, i);

      if (result->before_points != NULL && time_us == result->before.time_us)
        sb_run_log_add (log, motor, &result->before, result->before_points, FALSE);
      else if (result->improved && time_us == result->after.time_us)
        sb_run_log_add (log, motor, &result->after, result->after_points, FALSE);
      else
        sb_run_log_skip (log);
    }
}

static void
finish (gpointer data)
{
  SbExperiment *self = data;

  look (self);
  g_clear_handle_id (&self->look_source, g_source_remove);
  log_steps (self);
  self->has_offer = self->error == NULL && self->autotune.improved;
  if (self->error != NULL)
    tell_error (self);
  else if (!self->is_sweep && !self->has_offer)
    tell (self, SB_TONE_NEUTRAL, _ ("No gains did better than the first ones, which are in RAM."));
  g_signal_emit (self, changed_signal, 0);
}

static void
on_answered (SbAnswer answer, gpointer data)
{
  SbExperiment *self = data;

  if (answer != SB_ANSWER_ACCEPT || sb_pilot_get_item (self->pilot) != self->item ||
      !sb_pilot_can_move (self->pilot))
    return;
  on_status (_ ("One moment…"), self);
  sb_pilot_run_test (self->pilot, self->is_sweep ? sweep : autotune, finish, G_OBJECT (self));
  self->look_source = g_timeout_add (LOOK_PERIOD_MS, look, self);
  if (self->asker != NULL)
    gtk_widget_activate_action (self->asker, "workspace.show-live", NULL);
  look (self);
}

static void
ask (gpointer data)
{
  SbExperiment *self = data;
  g_autofree char *title = sb_motor_get_title (sb_motor_item_get_motor (self->item));
  g_autofree char *heading =
      g_strdup_printf (self->is_sweep ? _ ("Sweep %s?") : _ ("Tune %s?"), title);
  SbQuestion question = { heading, self->plan, .dismiss = _ ("_Cancel"), .accept = _ ("_Start"),
                          .destructive = TRUE };

  if (self->error != NULL)
    tell_error (self);
  else if (self->asker != NULL && sb_pilot_get_item (self->pilot) == self->item)
    sb_question_ask (&question, GTK_WINDOW (gtk_widget_get_root (self->asker)), on_answered,
                     g_object_ref (self), g_object_unref);
}

static void
sb_experiment_finalize (GObject *object)
{
  SbExperiment *self = SB_EXPERIMENT (object);

  g_clear_handle_id (&self->look_source, g_source_remove);
  g_clear_weak_pointer (&self->asker);
  g_object_unref (self->pilot);
  g_object_unref (self->item);
  g_object_unref (self->connection);
  g_free (self->plan);
  g_clear_error (&self->error);
  sb_autotune_clear (&self->autotune);
  g_array_unref (self->run_times_us);
  pthread_mutex_destroy (&self->mutex);
  G_OBJECT_CLASS (sb_experiment_parent_class)->finalize (object);
}

static void
sb_experiment_class_init (SbExperimentClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_experiment_finalize;
  changed_signal = g_signal_new ("changed", SB_TYPE_EXPERIMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
sb_experiment_init (SbExperiment *self)
{
  pthread_mutex_init (&self->mutex, NULL);
  self->run_times_us = g_array_new (FALSE, FALSE, sizeof (gint64));
}

static SbExperiment *
begin (SbExperiment *self, SbPilot *pilot, GtkWidget *asker)
{
  self->pilot = g_object_ref (pilot);
  self->connection = g_object_ref (sb_pilot_get_connection (pilot));
  self->item = g_object_ref (sb_pilot_get_item (pilot));
  self->handle = sb_pilot_get_motor (pilot)->handle;
  g_set_weak_pointer (&self->asker, asker);
  sb_pilot_run_test (pilot, preview, ask, G_OBJECT (self));
  return self;
}

SbExperiment *
sb_experiment_new_sweep (SbPilot *pilot, const SbSweepOptions *options, GtkWidget *asker)
{
  SbExperiment *self = g_object_new (SB_TYPE_EXPERIMENT, NULL);

  self->is_sweep = TRUE;
  self->sweep_options = *options;
  return begin (self, pilot, asker);
}

SbExperiment *
sb_experiment_new_autotune (SbPilot *pilot, const SbAutotuneOptions *options, GtkWidget *asker)
{
  SbExperiment *self = g_object_new (SB_TYPE_EXPERIMENT, NULL);

  self->autotune_options = *options;
  return begin (self, pilot, asker);
}

const char *
sb_experiment_get_progress (SbExperiment *self)
{
  return self->look_source != 0 ? self->shown.progress : NULL;
}

char *
sb_experiment_describe_offer (SbExperiment *self)
{
  g_autofree char *gains = NULL;

  if (!self->has_offer)
    return NULL;
  gains = sb_loop_gains_to_text (&self->offer, sb_motor_item_get_motor (self->item), FALSE);
  return g_strdup_printf (
      _ ("Better gains: %s. The motor has its first ones until you keep these."), gains);
}

void
sb_experiment_answer_offer (SbExperiment *self, gboolean keep)
{
  SbTuning *tuning = sb_tuning_get (self->connection, self->item);
  g_autoptr (GArray) edits = g_array_new (FALSE, FALSE, sizeof (SbEdit));

  if (keep && sb_tuning_is_busy (tuning))
    {
      tell (self, SB_TONE_FAILURE,
            _ ("The motor is busy, so nothing was written. Try again when it is done."));
      return;
    }
  for (guint i = 0; i < G_N_ELEMENTS (self->offer.loops); i++)
    {
      const SbTunedLoop *loop = &self->offer.loops[i];
      const SbEdit pair[] = { { loop->kp, loop->present.kp }, { loop->ki, loop->present.ki } };

      if (loop->touched)
        g_array_append_vals (edits, pair, loop->ki != NULL ? 2 : 1);
    }
  if (keep)
    sb_tuning_write (tuning, edits);
  self->has_offer = FALSE;
  g_signal_emit (self, changed_signal, 0);
}
