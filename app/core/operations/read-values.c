#include "app/core/operations/read-values.h"

#include "app/core/operations/define.h"

struct _SbReadValuesOperation
{
  SbOperation parent_instance;

  GPtrArray *parameters;
  SbValues *values;
};

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbReadValuesOperation *self = SB_READ_VALUES_OPERATION (operation);

  self->values = sb_values_read (bus, sb_operation_get_handle (operation), self->parameters, error);
  return self->values != NULL;
}

static void
clear (SbReadValuesOperation *self)
{
  g_clear_pointer (&self->parameters, g_ptr_array_unref);
  g_clear_pointer (&self->values, sb_values_free);
}

SB_DEFINE_OPERATION (SbReadValuesOperation, sb_read_values_operation, NULL, run, clear)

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
