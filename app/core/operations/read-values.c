#include "app/core/operations/read-values.h"

struct _SbReadValuesOperation
{
  SbOperation parent_instance;

  GPtrArray *parameters;
  SbValues *values;
};

G_DEFINE_FINAL_TYPE (SbReadValuesOperation, sb_read_values_operation, SB_TYPE_OPERATION)

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbReadValuesOperation *self = SB_READ_VALUES_OPERATION (operation);

  self->values = sb_values_read (bus, sb_operation_get_handle (operation), self->parameters, error);
  return self->values != NULL;
}

static void
sb_read_values_operation_finalize (GObject *object)
{
  SbReadValuesOperation *self = SB_READ_VALUES_OPERATION (object);

  g_clear_pointer (&self->parameters, g_ptr_array_unref);
  g_clear_pointer (&self->values, sb_values_free);
  G_OBJECT_CLASS (sb_read_values_operation_parent_class)->finalize (object);
}

static void
sb_read_values_operation_class_init (SbReadValuesOperationClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_read_values_operation_finalize;
  SB_OPERATION_CLASS (klass)->run = run;
}

static void
sb_read_values_operation_init (SbReadValuesOperation *self)
{
}

SbReadValuesOperation *
sb_read_values_operation_new (guint handle, GPtrArray *parameters)
{
  SbReadValuesOperation *self = sb_operation_new (SB_TYPE_READ_VALUES_OPERATION, handle, 0);

  if (parameters != NULL)
    self->parameters = g_ptr_array_copy (parameters, NULL, NULL);
  return self;
}

SbValues *
sb_read_values_operation_steal_values (SbReadValuesOperation *self)
{
  return g_steal_pointer (&self->values);
}
