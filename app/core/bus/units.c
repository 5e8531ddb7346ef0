#include "app/core/bus/units.h"

#include "app/core/bus/bus-private.h"
#include "proto/link/simulator-mark.h"

gboolean
sb_bus_recall_motor (const SbBus *self, SbMotor *motor, GError **error)
{
  const SbAddress *address = sb_bus_get_address (self);
  const char *label = sb_sim_builtin_label (motor->dialect.protocol->medium, motor->id);
  const SbLink *link = self->wire.link;
  gboolean sound;

  motor->simulated = sb_address_is_simulated (address) ||
                     (link != NULL && sb_terminal_is_simulated (sb_link_get_fd (link)));
  sb_motor_make_key (motor, address);
  sound = sb_envelope_load (&motor->envelope, motor->key, error);
  sound &= sb_profile_load (&motor->profile, motor->key, sound ? error : NULL);
  if (self->wire.is_builtin && label != NULL && motor->profile.name[0] == '\0')
    sb_profile_set (&motor->profile, "name", label, NULL);
  return sound;
}

void
sb_bus_retire_motor (SbBus *self, guint handle, guint successor)
{
  SbNode *node = sb_bus_get_node (self, handle);

  /* Whatever answers on that ID next is another motor. */
  node->motor.key[0] = '\0';
  node->motor.successor = successor;
  sb_node_set_presence (node, SB_PRESENCE_GONE);
}

SbNode *
sb_bus_admit (SbBus *self, const SbMotor *found)
{
  SbNode *node = NULL;

  for (guint i = 0; i < self->nodes->len; i++)
    {
      SbNode *old = self->nodes->pdata[i];

      if (old->motor.id == found->id && g_str_equal (old->motor.key, found->key))
        node = old;
    }
  if (node == NULL)
    node = sb_bus_add_node (self, found);
  node->motor.dialect = found->dialect;
  node->motor.identity = found->identity;
  node->motor.presence = found->presence;
  sb_node_announce (node);
  return node;
}
