#include "app/core/service/listener.h"

#include "app/core/bus/scan.h"

struct _SbListener
{
  SbLiveSource parent_instance;
};

G_DEFINE_FINAL_TYPE (SbListener, sb_listener, SB_TYPE_LIVE_SOURCE)

static void
sb_listener_class_init (SbListenerClass *klass)
{
}

static void
sb_listener_init (SbListener *self)
{
}

SbListener *
sb_listener_open (const SbListenerOptions *options, GError **error)
{
  g_autoptr (SbListener) self = g_object_new (SB_TYPE_LISTENER, NULL);
  SbBus *bus = sb_live_source_open (SB_LIVE_SOURCE (self), &options->live, TRUE, error);

  if (bus == NULL || !sb_bus_check_protocol (bus, options->protocol, error))
    return NULL;
  sb_bus_sniff (bus, options->ids, options->protocol, &options->overrides);
  return g_steal_pointer (&self);
}
