/* A bus on which nothing can be sent, not even a stop. Its motors are those that are heard to
 * answer another controller. */
#pragma once

#include "app/core/service/live-source.h"

G_BEGIN_DECLS

#define SB_TYPE_LISTENER (sb_listener_get_type ())
G_DECLARE_FINAL_TYPE (SbListener, sb_listener, SB, LISTENER, SbLiveSource)

typedef struct
{
  SbLiveOptions live;
  SbIdSet ids;
  const SbProtocol *protocol; /* named by the user, or NULL */
  SbProfile overrides;        /* what it sets goes before each motor's stored profile */
} SbListenerOptions;

/* For the workbench, which starts it. */
SbListener *sb_listener_open (const SbListenerOptions *options, GError **error);

G_END_DECLS
