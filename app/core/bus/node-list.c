#include "app/core/bus/node-list.h"

#include "app/core/bus/hooks.h"

struct SbNodeList
{
  SbBus *bus;
  GPtrArray *nodes;
};

SbNodeList *
sb_node_list_new (SbBus *bus)
{
  SbNodeList *self = g_new (SbNodeList, 1);

  *self = (SbNodeList){ bus, g_ptr_array_new_with_free_func (g_free) };
  return self;
}

void
sb_node_list_free (SbNodeList *self)
{
  g_ptr_array_unref (self->nodes);
  g_free (self);
}

SbNode *
sb_node_list_add (SbNodeList *self, const SbMotor *motor)
{
  const SbBusHooks *hooks = sb_bus_get_hooks (self->bus);
  SbNode *node = sb_node_new (self->bus, motor, self->nodes->len + 1);

  g_ptr_array_add (self->nodes, node);
  hooks->added (node, hooks->data);
  return node;
}

guint
sb_node_list_count (const SbNodeList *self)
{
  return self->nodes->len;
}

SbNode *
sb_node_list_get (const SbNodeList *self, guint handle)
{
  g_assert (handle >= 1 && handle <= self->nodes->len);

  return self->nodes->pdata[handle - 1];
}

SbNode *
sb_node_list_find_unit (const SbNodeList *self, const SbMotor *motor)
{
  for (guint i = self->nodes->len; i-- > 0;)
    {
      const SbMotor *old = sb_node_get_motor (self->nodes->pdata[i]);

      if (old->id == motor->id && old->key[0] != '\0' &&
          g_str_equal (old->unit.key, motor->unit.key))
        return self->nodes->pdata[i];
    }
  return NULL;
}

void
sb_node_list_retire_others (SbNodeList *self, const SbMotor *motor)
{
  for (guint i = 0; i < self->nodes->len; i++)
    {
      const SbMotor *other = sb_node_get_motor (self->nodes->pdata[i]);
      gboolean has_moved = g_str_equal (other->unit.key, motor->unit.key);
      gboolean is_replaced = other->id == motor->id && other->successor == 0 &&
                             other->dialect.protocol == motor->dialect.protocol;

      if (other->handle != motor->handle && (has_moved || is_replaced))
        sb_node_retire (self->nodes->pdata[i], motor->handle);
    }
}

guint
sb_node_list_find_armed (const SbNodeList *self)
{
  for (guint i = 0; i < self->nodes->len; i++)
    if (sb_node_get_motor (self->nodes->pdata[i])->device.armed)
      return i + 1;
  return 0;
}
