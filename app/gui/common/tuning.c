/* A motor's values, kept fresh, and the jobs that change them. */
#include "app/core/service/worker.h"
#include "app/gui/common/tuning-private.h"

#include "proto/error.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE (SbTuning, sb_tuning, G_TYPE_OBJECT)

enum
{
  CHANGED,
  CLOSED,
  N_SIGNALS,
};

static guint signals[N_SIGNALS];

typedef struct
{
  SbTuning *tuning;
  guint handle;
  SbTuningWork work; /* NULL to read the values and no more */
  SbTuningDone done;
  gpointer data;
  GDestroyNotify destroy;

  GError *error;
  gint64 read_us;
  SbValues *values;
  GError *read_error;
} Job;

static void refresh_if_stale (SbTuning *self);

void
sb_tuning_emit_changed (SbTuning *self)
{
  g_signal_emit (self, signals[CHANGED], 0);
}

static void
store_status (SbTuning *self, SbTone tone, const char *text)
{
  g_free (self->status);
  self->status = g_strdup (text);
  self->tone = tone;
  if (tone == SB_TONE_FAILURE)
    {
      self->live = FALSE;
      g_array_set_size (self->slides, 0);
    }
}

/* After a read has failed, the old values must not pass for the present ones. */
static SbValues *
new_unknown_values (const SbMotor *motor)
{
  g_autoptr (GPtrArray) parameters = sb_motor_list_parameters (motor);
  SbValues *values = g_new0 (SbValues, 1);

  values->motor = *motor;
  values->settings = g_array_new (FALSE, FALSE, sizeof (SbSetting));
  for (guint i = 0; i < parameters->len; i++)
    {
      SbSetting setting = { parameters->pdata[i], .held = { NAN, NAN } };

      for (SbStore store = 0; store < SB_N_STORES; store++)
        {
          gboolean exists = setting.parameter->registers[store].block != 0;

          setting.in[store] = (SbValue){ exists ? SB_VALUE_NO_REPLY : SB_VALUE_ABSENT, NAN, NAN };
        }
      g_array_append_val (values->settings, setting);
    }
  return values;
}

static void
free_job (gpointer data)
{
  Job *job = data;

  if (job->destroy != NULL)
    job->destroy (job->data);
  g_clear_error (&job->error);
  g_clear_error (&job->read_error);
  g_clear_pointer (&job->values, sb_values_free);
  g_object_unref (job->tuning);
  g_free (job);
}

/* The read is part of the job, so that a result and the values it leaves are shown together. */
static void
run_job (SbBus *bus, gpointer data)
{
  Job *job = data;

  if (job->work != NULL)
    job->work (bus, job->handle, job->data, &job->error);
  job->read_us = sb_bus_now_us (bus);
  job->values = sb_values_read (bus, job->handle, NULL, &job->read_error);
}

static void
take_values (SbTuning *self, Job *job)
{
  if (g_error_matches (job->read_error, SB_ERROR, SB_ERROR_CANCELLED))
    {
      self->stale_us = job->read_us;
      return;
    }
  sb_tuning_drop_idle_edits (self);
  g_clear_pointer (&self->values, sb_values_free);
  self->values =
      job->values != NULL ? g_steal_pointer (&job->values) : new_unknown_values (&self->motor);
  self->read_us = job->read_us;
  if (job->read_error != NULL)
    self->live = FALSE;
  g_free (self->read_trouble);
  self->read_trouble = job->read_error != NULL ? g_strdup (job->read_error->message) : NULL;
}

static void
finish_job (gpointer data)
{
  Job *job = data;
  SbTuning *self = job->tuning;

  take_values (self, job);
  if (job->work == NULL)
    self->reading = FALSE;
  else
    {
      self->n_jobs--;
      if (job->error != NULL)
        store_status (self, SB_TONE_FAILURE, job->error->message);
      else
        store_status (self, SB_TONE_NEUTRAL, NULL);
      job->done (self, job->error, job->data);
    }
  refresh_if_stale (self);
  sb_tuning_emit_changed (self);
}

static SbOperation *
submit (SbTuning *self, Job job)
{
  job.tuning = g_object_ref (self);
  job.handle = self->motor.handle;
  return sb_worker_submit (sb_connection_get_scheduler (self->connection), 0, run_job, finish_job,
                           g_memdup2 (&job, sizeof job), free_job);
}

void
sb_tuning_submit (SbTuning *self,
                  const char *doing,
                  SbTuningWork work,
                  SbTuningDone done,
                  gpointer data,
                  GDestroyNotify destroy)
{
  if (!sb_tuning_is_open (self))
    {
      destroy (data);
      return;
    }
  self->n_jobs++;
  self->latest_job =
      submit (self, (Job){ .work = work, .done = done, .data = data, .destroy = destroy });
  sb_tuning_set_status (self, SB_TONE_BUSY, doing);
}

/* A job that is under way ends with a read, and only then is it known whether that was in time. */
static void
refresh_if_stale (SbTuning *self)
{
  if (self->stale_us <= self->read_us || self->reading || self->n_jobs > 0 ||
      !sb_tuning_is_open (self))
    return;
  self->reading = TRUE;
  submit (self, (Job){ 0 });
}

static void
note_stale (SbTuning *self, gint64 time_us)
{
  self->stale_us = MAX (self->stale_us, time_us);
  refresh_if_stale (self);
}

void
sb_tuning_refresh (SbTuning *self)
{
  note_stale (self, g_get_monotonic_time ());
}

/* It may come back with other values, which a success from before must not contradict. */
static void
note_absence (SbTuning *self)
{
  self->live = FALSE;
  if (self->tone == SB_TONE_SUCCESS)
    store_status (self, SB_TONE_NEUTRAL, NULL);
}

static void
on_event (SbTuning *self, const SbEvent *event)
{
  gboolean is_ours = event->motor == self->motor.handle;
  gboolean restarted = is_ours && event->kind == SB_EVENT_RESTARTED;

  /* A restart from before the values were read, such as a check's, outdates no result. */
  if (event->kind == SB_EVENT_LINK_LOST || (restarted && event->time_us > self->read_us))
    note_absence (self);
  if (event->kind == SB_EVENT_LINK_LOST || event->kind == SB_EVENT_LINK_BACK || restarted ||
      (is_ours && (event->kind == SB_EVENT_WRITE || event->kind == SB_EVENT_CHECK)))
    note_stale (self, event->time_us);
}

static gboolean
reads_alike (const SbMotor *a, const SbMotor *b)
{
  SbGearing first = sb_motor_get_gearing (a);
  SbGearing second = sb_motor_get_gearing (b);

  return a->presence == b->presence && a->dialect.protocol == b->dialect.protocol &&
         a->dialect.traits == b->dialect.traits && g_str_equal (a->key, b->key) &&
         sb_motor_get_series (a) == sb_motor_get_series (b) && first.ratio == second.ratio &&
         !islessgreater (first.amps_per_count, second.amps_per_count);
}

static void
on_motor_changed (SbTuning *self, SbMotorItem *item)
{
  SbMotor before = self->motor;

  self->motor = *sb_motor_item_get_motor (item);
  if (self->motor.presence != SB_PRESENCE_ANSWERING)
    note_absence (self);
  else if (!reads_alike (&before, &self->motor))
    sb_tuning_refresh (self);
  sb_tuning_emit_changed (self);
}

static void
on_closed (SbTuning *self)
{
  g_clear_weak_pointer (&self->connection);
  self->n_jobs = 0;
  self->check_job = NULL;
  self->live = FALSE;
  g_signal_emit (self, signals[CLOSED], 0);
  sb_tuning_set_status (self, SB_TONE_NEUTRAL, NULL);
}

SbTuning *
sb_tuning_get (SbConnection *connection, SbMotorItem *item)
{
  SbTuning *self = g_object_get_data (G_OBJECT (item), "sb-tuning");

  if (self != NULL)
    return self;
  self = g_object_new (SB_TYPE_TUNING, NULL);
  self->motor = *sb_motor_item_get_motor (item);
  g_set_weak_pointer (&self->connection, connection);
  g_object_set_data_full (G_OBJECT (item), "sb-tuning", self, g_object_unref);
  g_signal_connect_object (item, "changed", G_CALLBACK (on_motor_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (connection, "event", G_CALLBACK (on_event), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (connection, "closed", G_CALLBACK (on_closed), self, G_CONNECT_SWAPPED);
  sb_tuning_refresh (self);
  return self;
}

const SbMotor *
sb_tuning_get_motor (SbTuning *self)
{
  return &self->motor;
}

GListModel *
sb_tuning_get_neighbours (SbTuning *self)
{
  return sb_tuning_is_open (self) ? sb_source_get_motors (SB_SOURCE (self->connection)) : NULL;
}

const SbValues *
sb_tuning_get_values (SbTuning *self)
{
  return self->values;
}

const char *
sb_tuning_get_trouble (SbTuning *self)
{
  if (!sb_tuning_is_open (self))
    return _ ("The bus is closed. These are the values that were last read.");
  if (self->read_trouble == NULL && self->motor.presence != SB_PRESENCE_ANSWERING)
    return _ ("The motor does not answer as it should. These are the values that were last read.");
  return self->read_trouble;
}

gboolean
sb_tuning_is_open (SbTuning *self)
{
  return self->connection != NULL && sb_connection_get_scheduler (self->connection) != NULL;
}

gboolean
sb_tuning_is_busy (SbTuning *self)
{
  return self->n_jobs > 0;
}

const char *
sb_tuning_get_status (SbTuning *self, SbTone *tone)
{
  *tone = self->tone;
  return self->status;
}

void
sb_tuning_set_status (SbTuning *self, SbTone tone, const char *text)
{
  store_status (self, tone, text);
  sb_tuning_emit_changed (self);
}

static void
sb_tuning_finalize (GObject *object)
{
  SbTuning *self = SB_TUNING (object);

  g_clear_weak_pointer (&self->connection);
  g_clear_pointer (&self->values, sb_values_free);
  g_free (self->read_trouble);
  g_free (self->status);
  g_hash_table_unref (self->typed);
  g_ptr_array_unref (self->history);
  g_array_unref (self->slides);
  G_OBJECT_CLASS (sb_tuning_parent_class)->finalize (object);
}

static void
sb_tuning_class_init (SbTuningClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_tuning_finalize;
  signals[CHANGED] = g_signal_new ("changed", SB_TYPE_TUNING, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 0);
  signals[CLOSED] = g_signal_new ("closed", SB_TYPE_TUNING, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
}

static void
sb_tuning_init (SbTuning *self)
{
  self->typed = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  self->history = g_ptr_array_new_with_free_func (sb_undo_step_free);
  self->slides = g_array_new (FALSE, FALSE, sizeof (SbSlide));
  self->drag = 1;
}
