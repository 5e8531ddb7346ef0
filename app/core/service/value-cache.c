#include "app/core/service/value-cache.h"

#include "app/core/operations/read-values.h"
#include "proto/error.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

#define ITEM_KEY "sb-value-cache"

struct _SbValueCache
{
  GObject parent_instance;

  SbConnection *connection; /* weak */
  SbMotorItem *item;        /* weak */
  SbMotor motor;
  SbValues *values;
  SbUnsavedChanges *unsaved;
  GPtrArray *at_risk; /* what was unsaved at a restart, until it has been read again; or NULL */
  GError *failure;    /* of the latest read */
  guint n_reads;      /* under way */
  gboolean is_stale;
  gboolean is_held;
};

G_DEFINE_FINAL_TYPE (SbValueCache, sb_value_cache, G_TYPE_OBJECT)

enum
{
  REPLACING,
  CHANGED,
  INTERRUPTED,
  LOST,
  N_SIGNALS,
};

static guint signals[N_SIGNALS];

static void
emit_changed (SbValueCache *self)
{
  g_signal_emit (self, signals[CHANGED], 0);
  if (self->item != NULL)
    g_signal_emit_by_name (self->item, "values-changed");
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
read_if_stale (SbValueCache *self)
{
  if (self->is_stale && !self->is_held && self->n_reads == 0 &&
      sb_value_cache_get_connection (self) != NULL)
    sb_value_cache_read_async (self, NULL, NULL);
}

static void
report_losses (SbValueCache *self)
{
  g_autoptr (GPtrArray) at_risk = g_steal_pointer (&self->at_risk);
  g_autoptr (GString) labels = g_string_new (NULL);

  for (guint i = 0; at_risk != NULL && i < at_risk->len; i++)
    if (!sb_unsaved_changes_contains (self->unsaved, at_risk->pdata[i]))
      g_string_append_printf (labels, "%s%s", labels->len > 0 ? ", " : "",
                              sb_parameter_get_label (at_risk->pdata[i]));
  if (labels->len > 0)
    g_signal_emit (self, signals[LOST], 0, labels->str);
}

static void
on_read (GObject *operation, GAsyncResult *result, gpointer data)
{
  g_autoptr (GTask) task = data;
  SbValueCache *self = g_task_get_source_object (task);
  g_autoptr (GError) error = NULL;

  sb_operation_run_finish (SB_OPERATION (operation), result, &error);
  self->n_reads--;
  /* Only closing cancels it, and the last values then stay. */
  if (!g_error_matches (error, SB_ERROR, SB_ERROR_CANCELLED))
    {
      g_signal_emit (self, signals[REPLACING], 0, self->values);
      g_clear_pointer (&self->values, sb_values_free);
      self->values =
          error == NULL
              ? sb_read_values_operation_steal_values (SB_READ_VALUES_OPERATION (operation))
              : new_unknown_values (&self->motor);
      if (error == NULL)
        sb_unsaved_changes_note_values (self->unsaved, self->values);
      g_clear_error (&self->failure);
      self->failure = g_steal_pointer (&error);
      emit_changed (self);
      /* An earlier read may be from before the restart. */
      if (self->failure == NULL && self->n_reads == 0 && !self->is_stale)
        report_losses (self);
    }
  g_task_return_boolean (task, TRUE);
  read_if_stale (self);
}

void
sb_value_cache_read_async (SbValueCache *self, GAsyncReadyCallback callback, gpointer data)
{
  g_autoptr (SbReadValuesOperation) read = sb_read_values_operation_new (self->motor.handle, NULL);
  g_autoptr (GTask) task = g_task_new (self, NULL, callback, data);

  if (sb_value_cache_get_connection (self) == NULL)
    {
      g_task_return_boolean (task, TRUE);
      return;
    }
  self->is_stale = FALSE;
  self->n_reads++;
  sb_connection_run_async (self->connection, read, on_read, g_steal_pointer (&task));
}

void
sb_value_cache_invalidate (SbValueCache *self)
{
  self->is_stale = TRUE;
  read_if_stale (self);
}

void
sb_value_cache_set_held (SbValueCache *self, gboolean is_held)
{
  self->is_held = is_held;
  read_if_stale (self);
}

static void
note_write (SbValueCache *self, const SbEvent *write)
{
  guint n_unsaved = sb_unsaved_changes_list (self->unsaved)->len;

  sb_unsaved_changes_note_write (self->unsaved, &self->motor, write);
  if (sb_unsaved_changes_list (self->unsaved)->len != n_unsaved)
    emit_changed (self);
}

static void
on_event (SbValueCache *self, const SbEvent *event)
{
  gboolean is_ours = event->motor == self->motor.handle;
  gboolean interrupts =
      event->kind == SB_EVENT_LINK_LOST || (is_ours && event->kind == SB_EVENT_RESTARTED);

  if (is_ours && event->kind == SB_EVENT_WRITE)
    note_write (self, event);
  if (is_ours && event->kind == SB_EVENT_RESTARTED && self->at_risk == NULL)
    self->at_risk =
        g_ptr_array_copy ((GPtrArray *) sb_unsaved_changes_list (self->unsaved), NULL, NULL);
  if (interrupts)
    g_signal_emit (self, signals[INTERRUPTED], 0);
  if (interrupts || event->kind == SB_EVENT_LINK_BACK ||
      (is_ours && (event->kind == SB_EVENT_WRITE || event->kind == SB_EVENT_CHECK)))
    sb_value_cache_invalidate (self);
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
on_motor_changed (SbValueCache *self, SbMotorItem *item)
{
  SbMotor before = self->motor;

  self->motor = *sb_motor_item_get_motor (item);
  if (self->motor.presence != SB_PRESENCE_ANSWERING)
    g_signal_emit (self, signals[INTERRUPTED], 0);
  else if (!reads_alike (&before, &self->motor))
    sb_value_cache_invalidate (self);
  emit_changed (self);
}

SbConnection *
sb_value_cache_get_connection (SbValueCache *self)
{
  return self->connection == NULL || sb_source_is_closed (SB_SOURCE (self->connection))
             ? NULL
             : self->connection;
}

const SbMotor *
sb_value_cache_get_motor (SbValueCache *self)
{
  return &self->motor;
}

const SbValues *
sb_value_cache_get_values (SbValueCache *self)
{
  return self->values;
}

SbDriveLimits
sb_value_cache_get_limits (SbValueCache *self)
{
  return sb_drive_limits_from_values (self->values);
}

const SbUnsavedChanges *
sb_value_cache_get_unsaved (SbValueCache *self)
{
  return self->unsaved;
}

const char *
sb_value_cache_get_trouble (SbValueCache *self)
{
  if (sb_value_cache_get_connection (self) == NULL)
    return _ ("The bus is disconnected. These are the last values read.");
  if (self->failure != NULL)
    return self->failure->message;
  if (self->motor.presence != SB_PRESENCE_ANSWERING)
    return _ ("The motor is not answering properly. These are the last values read.");
  return NULL;
}

static void
sb_value_cache_finalize (GObject *object)
{
  SbValueCache *self = SB_VALUE_CACHE (object);

  g_clear_weak_pointer (&self->connection);
  g_clear_weak_pointer (&self->item);
  sb_unsaved_changes_free (self->unsaved);
  g_clear_pointer (&self->at_risk, g_ptr_array_unref);
  g_clear_pointer (&self->values, sb_values_free);
  g_clear_error (&self->failure);
  G_OBJECT_CLASS (sb_value_cache_parent_class)->finalize (object);
}

static void
sb_value_cache_class_init (SbValueCacheClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_value_cache_finalize;
  signals[REPLACING] = g_signal_new ("replacing", SB_TYPE_VALUE_CACHE, G_SIGNAL_RUN_LAST, 0, NULL,
                                     NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
  signals[CHANGED] = g_signal_new ("changed", SB_TYPE_VALUE_CACHE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 0);
  signals[INTERRUPTED] = g_signal_new ("interrupted", SB_TYPE_VALUE_CACHE, G_SIGNAL_RUN_LAST, 0,
                                       NULL, NULL, NULL, G_TYPE_NONE, 0);
  signals[LOST] = g_signal_new ("lost", SB_TYPE_VALUE_CACHE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
sb_value_cache_init (SbValueCache *self)
{
  self->unsaved = sb_unsaved_changes_new ();
}

SbValueCache *
sb_value_cache_peek (SbMotorItem *item)
{
  return g_object_get_data (G_OBJECT (item), ITEM_KEY);
}

SbValueCache *
sb_value_cache_get (SbConnection *connection, SbMotorItem *item)
{
  SbValueCache *self = sb_value_cache_peek (item);

  if (self != NULL)
    return self;
  self = g_object_new (SB_TYPE_VALUE_CACHE, NULL);
  g_object_set_data_full (G_OBJECT (item), ITEM_KEY, self, g_object_unref);
  g_set_weak_pointer (&self->item, item);
  self->motor = *sb_motor_item_get_motor (item);
  g_set_weak_pointer (&self->connection, connection);
  g_signal_connect_object (item, "changed", G_CALLBACK (on_motor_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (connection, "event", G_CALLBACK (on_event), self, G_CONNECT_SWAPPED);
  sb_value_cache_invalidate (self);
  return self;
}

static void
on_any_event (SbConnection *connection, const SbEvent *event)
{
  SbMotorItem *item = sb_source_get_item (SB_SOURCE (connection), event->motor);

  if (event->kind == SB_EVENT_WRITE && item != NULL && sb_value_cache_peek (item) == NULL)
    note_write (sb_value_cache_get (connection, item), event);
}

void
sb_value_cache_follow_writes (SbConnection *connection)
{
  g_signal_connect (connection, "event", G_CALLBACK (on_any_event), NULL);
}
