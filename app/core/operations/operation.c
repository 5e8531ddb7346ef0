#include "app/core/operations/executor.h"

#include "proto/error.h"

#include <glib/gi18n.h>

#define REPORT_PERIOD_US 50000

typedef struct
{
  GCancellable *cancellable;
  const SbExecutor *executor;
  gpointer executor_data;
  GTask *task;
  SbOperationState state;
  guint n_questions;
  double fraction;
  char *status;

  /* The executor's thread has these while it is working. */
  guint handle;
  SbMotor *motor;
  SbOperationFlags flags;
  SbOperationStage next; /* NULL once nothing is left to do */
  SbOperationStage otherwise;
  gboolean asks;
  gboolean is_confirmed;
  gboolean is_winding_up; /* `next` is what was `otherwise` */
  GError *error;
  const SbBus *bus;
  gint64 reported_us;
  char *reported_status;
} SbOperationPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (SbOperation, sb_operation, G_TYPE_OBJECT)

enum
{
  PROP_STATE = 1,
  PROP_FRACTION,
  PROP_STATUS,
  N_PROPERTIES,
};

static GParamSpec *properties[N_PROPERTIES];
static guint asked_signal;

#define PRIVATE(self) ((SbOperationPrivate *) sb_operation_get_instance_private (self))

typedef struct
{
  SbOperation *operation; /* its task keeps it alive */
  void (*apply) (SbOperation *self, gconstpointer data);
  gpointer data;
} Post;

typedef struct
{
  double fraction;
  char *status;
} Report;

/* On the executor's thread */

void
sb_operation_set_handle (SbOperation *self, guint handle)
{
  PRIVATE (self)->handle = handle;
}

void
sb_operation_set_flags (SbOperation *self, SbOperationFlags flags)
{
  PRIVATE (self)->flags = flags;
}

void
sb_operation_continue (SbOperation *self, SbOperationStage next, SbOperationStage otherwise)
{
  SbOperationPrivate *priv = PRIVATE (self);

  priv->next = next;
  priv->otherwise = otherwise;
  priv->asks = FALSE;
}

void
sb_operation_ask (SbOperation *self, SbOperationStage next, SbOperationStage otherwise)
{
  sb_operation_continue (self, next, otherwise);
  PRIVATE (self)->asks = TRUE;
}

static gboolean
run_first_stage (SbOperation *self, SbBus *bus, GError **error)
{
  const SbOperationClass *klass = SB_OPERATION_GET_CLASS (self);

  if (klass->preview != NULL && !klass->preview (self, bus, error))
    return FALSE;
  if (klass->preview != NULL && !PRIVATE (self)->is_confirmed)
    {
      sb_operation_ask (self, klass->run, NULL);
      return TRUE;
    }
  /* So that the questions after it keep their numbers. */
  PRIVATE (self)->n_questions = klass->preview != NULL;
  return klass->run (self, bus, error);
}

gboolean
sb_operation_run_stage (SbOperation *self, SbBus *bus)
{
  SbOperationPrivate *priv = PRIVATE (self);
  SbOperationStage stage = priv->next;
  g_autoptr (GError) error = NULL;

  sb_operation_continue (self, NULL, NULL);
  priv->bus = bus;
  if (bus != NULL)
    sb_bus_set_cancellable (bus, priv->is_winding_up ? NULL : priv->cancellable);
  priv->is_winding_up = FALSE;
  if (!stage (self, bus, &error))
    {
      g_assert (error != NULL);
      sb_operation_continue (self, NULL, NULL);
      /* A refusal is the cause of the cancellation that follows it. */
      if (priv->error == NULL || !g_error_matches (error, SB_ERROR, SB_ERROR_CANCELLED))
        {
          g_clear_error (&priv->error);
          priv->error = g_steal_pointer (&error);
        }
    }
  if (bus != NULL)
    sb_bus_set_cancellable (bus, NULL);
  if (bus != NULL && priv->handle != 0)
    {
      g_free (priv->motor);
      priv->motor = g_memdup2 (sb_bus_get_motor (bus, priv->handle), sizeof (SbMotor));
    }
  return priv->next != NULL && !priv->asks;
}

static void
deliver_post (gpointer data)
{
  Post *post = data;

  post->apply (post->operation, post->data);
  g_free (post->data);
  g_free (post);
}

void
sb_operation_post (SbOperation *self,
                   void (*apply) (SbOperation *self, gconstpointer data),
                   gconstpointer data,
                   gsize size)
{
  const SbOperationPrivate *priv = PRIVATE (self);
  Post post = { self, apply, g_memdup2 (data, size) };

  priv->executor->post (self, deliver_post, g_memdup2 (&post, sizeof post), priv->executor_data);
}

static void
apply_report (SbOperation *self, gconstpointer data)
{
  SbOperationPrivate *priv = PRIVATE (self);
  const Report *report = data;
  g_autofree char *old_status = priv->status;

  priv->status = report->status;
  priv->fraction = isnan (report->fraction) ? -1 : CLAMP (report->fraction, 0, 1);
  if (g_strcmp0 (old_status, priv->status) != 0)
    g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_STATUS]);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_FRACTION]);
}

gboolean
sb_operation_report (SbOperation *self, double fraction, const char *status)
{
  SbOperationPrivate *priv = PRIVATE (self);
  gint64 now_us = priv->bus != NULL ? sb_bus_now_us (priv->bus) : g_get_monotonic_time ();

  if (g_strcmp0 (status, priv->reported_status) == 0 &&
      now_us < priv->reported_us + REPORT_PERIOD_US)
    return FALSE;
  priv->reported_us = now_us;
  g_free (priv->reported_status);
  priv->reported_status = g_strdup (status);
  sb_operation_post (self, apply_report, &(Report){ fraction, g_strdup (status) }, sizeof (Report));
  return TRUE;
}

/* On the owner's thread */

static void
set_state (SbOperation *self, SbOperationState state)
{
  if (PRIVATE (self)->state == state)
    return;
  PRIVATE (self)->state = state;
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_STATE]);
}

static void
submit (SbOperation *self)
{
  const SbOperationPrivate *priv = PRIVATE (self);

  priv->executor->submit (self, priv->executor_data);
  set_state (self, SB_OPERATION_WORKING);
}

static void
end (SbOperation *self)
{
  SbOperationPrivate *priv = PRIVATE (self);
  g_autoptr (GTask) task = g_steal_pointer (&priv->task);

  if (priv->next != NULL && priv->error == NULL)
    g_set_error_literal (&priv->error, SB_ERROR, SB_ERROR_CANCELLED, _ ("Cancelled."));
  g_debug ("%s, motor %u: %s", G_OBJECT_TYPE_NAME (self), priv->motor != NULL ? priv->motor->id : 0,
           priv->error != NULL ? priv->error->message : "done");
  set_state (self, SB_OPERATION_ENDED);
  if (priv->error != NULL)
    g_task_return_error (task, g_steal_pointer (&priv->error));
  else
    g_task_return_boolean (task, TRUE);
}

/* In place of the stage that is next. */
static void
wind_up (SbOperation *self)
{
  SbOperationPrivate *priv = PRIVATE (self);

  if (priv->otherwise == NULL)
    {
      end (self);
      return;
    }
  sb_operation_continue (self, priv->otherwise, NULL);
  priv->is_winding_up = TRUE;
  submit (self);
}

void
sb_operation_end_stage (SbOperation *self, GError *refusal)
{
  SbOperationPrivate *priv = PRIVATE (self);
  G_GNUC_UNUSED g_autoptr (SbOperation) alive = g_object_ref (self);
  guint question;

  if (refusal != NULL)
    g_propagate_error (&priv->error, refusal);
  if (priv->next == NULL)
    end (self);
  else if (priv->error != NULL || g_cancellable_is_cancelled (priv->cancellable))
    wind_up (self);
  else if (!priv->asks)
    submit (self);
  else
    {
      question = ++priv->n_questions;
      g_debug ("%s asks question %u", G_OBJECT_TYPE_NAME (self), question);
      set_state (self, SB_OPERATION_ASKING);
      if (sb_operation_get_question (self) == question)
        g_signal_emit (self, asked_signal, 0);
    }
}

void
sb_operation_abandon (SbOperation *self)
{
  if (PRIVATE (self)->task != NULL)
    end (self);
}

void
sb_operation_answer (SbOperation *self, guint question, gboolean accept)
{
  if (question == 0 || question != sb_operation_get_question (self))
    return;
  g_debug ("%s, question %u: %s", G_OBJECT_TYPE_NAME (self), question, accept ? "yes" : "no");
  PRIVATE (self)->asks = FALSE;
  if (accept)
    submit (self);
  else
    wind_up (self);
}

static void
on_cancelled (SbOperation *self)
{
  const SbOperationPrivate *priv = PRIVATE (self);

  if (priv->state == SB_OPERATION_ASKING)
    sb_operation_answer (self, priv->n_questions, FALSE);
  else if (priv->state == SB_OPERATION_WORKING && priv->executor->interrupt != NULL)
    priv->executor->interrupt (self, priv->executor_data);
}

void
sb_operation_start (SbOperation *self,
                    const SbExecutor *executor,
                    gpointer executor_data,
                    GAsyncReadyCallback callback,
                    gpointer data)
{
  SbOperationPrivate *priv = PRIVATE (self);

  g_return_if_fail (priv->state == SB_OPERATION_NEW);

  g_debug ("%s begins", G_OBJECT_TYPE_NAME (self));
  priv->executor = executor;
  priv->executor_data = executor_data;
  priv->task = g_task_new (self, priv->cancellable, callback, data);
  /* What was done before a late cancellation came is done, and must be reported so. */
  g_task_set_check_cancellable (priv->task, FALSE);
  priv->next = run_first_stage;
  sb_operation_end_stage (self, NULL);
}

gboolean
sb_operation_run_finish (SbOperation *self, GAsyncResult *result, GError **error)
{
  g_return_val_if_fail (g_task_is_valid (result, self), FALSE);

  return g_task_propagate_boolean (G_TASK (result), error);
}

SbOperationState
sb_operation_get_state (SbOperation *self)
{
  return PRIVATE (self)->state;
}

double
sb_operation_get_fraction (SbOperation *self)
{
  return PRIVATE (self)->fraction;
}

const char *
sb_operation_get_status (SbOperation *self)
{
  return PRIVATE (self)->status;
}

const SbMotor *
sb_operation_get_motor (SbOperation *self)
{
  return PRIVATE (self)->motor;
}

guint
sb_operation_get_handle (SbOperation *self)
{
  return PRIVATE (self)->handle;
}

SbOperationFlags
sb_operation_get_flags (SbOperation *self)
{
  return PRIVATE (self)->is_winding_up ? 0 : PRIVATE (self)->flags;
}

gboolean
sb_operation_is_cancellable (SbOperation *self)
{
  return !PRIVATE (self)->is_winding_up;
}

guint
sb_operation_get_question (SbOperation *self)
{
  return PRIVATE (self)->state == SB_OPERATION_ASKING ? PRIVATE (self)->n_questions : 0;
}

void
sb_operation_confirm (SbOperation *self)
{
  PRIVATE (self)->is_confirmed = TRUE;
}

gboolean
sb_operation_is_confirmed_in_advance (SbOperation *self)
{
  return PRIVATE (self)->is_confirmed;
}

GCancellable *
sb_operation_get_cancellable (SbOperation *self)
{
  return PRIVATE (self)->cancellable;
}

void
sb_operation_cancel (SbOperation *self)
{
  if (self != NULL)
    g_cancellable_cancel (PRIVATE (self)->cancellable);
}

static void
sb_operation_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  const SbOperationPrivate *priv = PRIVATE (SB_OPERATION (object));

  if (id == PROP_STATE)
    g_value_set_uint (value, priv->state);
  else if (id == PROP_FRACTION)
    g_value_set_double (value, priv->fraction);
  else
    g_value_set_string (value, priv->status);
}

static void
sb_operation_finalize (GObject *object)
{
  SbOperationPrivate *priv = PRIVATE (SB_OPERATION (object));

  g_object_unref (priv->cancellable);
  g_free (priv->status);
  g_free (priv->reported_status);
  g_free (priv->motor);

  G_OBJECT_CLASS (sb_operation_parent_class)->finalize (object);
}

static void
sb_operation_class_init (SbOperationClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  const GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;

  object_class->get_property = sb_operation_get_property;
  object_class->finalize = sb_operation_finalize;

  properties[PROP_STATE] = g_param_spec_uint ("state", NULL, NULL, 0, SB_OPERATION_ENDED, 0, flags);
  properties[PROP_FRACTION] = g_param_spec_double ("fraction", NULL, NULL, -1, 1, -1, flags);
  properties[PROP_STATUS] = g_param_spec_string ("status", NULL, NULL, NULL, flags);
  g_object_class_install_properties (object_class, N_PROPERTIES, properties);
  asked_signal = g_signal_new ("asked", SB_TYPE_OPERATION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 0);
}

static void
sb_operation_init (SbOperation *self)
{
  SbOperationPrivate *priv = PRIVATE (self);

  priv->fraction = -1;
  priv->reported_us = -REPORT_PERIOD_US;
  priv->cancellable = g_cancellable_new ();
  g_signal_connect_object (priv->cancellable, "cancelled", G_CALLBACK (on_cancelled), self,
                           G_CONNECT_SWAPPED);
}

gpointer
sb_operation_new (GType type, guint handle, SbOperationFlags flags)
{
  SbOperation *self = g_object_new (type, NULL);

  PRIVATE (self)->handle = handle;
  PRIVATE (self)->flags = flags;
  return self;
}
