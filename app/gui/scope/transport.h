#pragma once

#include "app/core/service/replay.h"
#include "widgets/scope.h"

G_BEGIN_DECLS

/* A replay's controls and its overview strip, in one row under the scope. */
#define SB_TYPE_TRANSPORT (sb_transport_get_type ())
G_DECLARE_FINAL_TYPE (SbTransport, sb_transport, SB, TRANSPORT, GtkBox)

/* With NULL it hides, and lets go of the scope. */
void sb_transport_set_replay (SbTransport *self, SbReplay *replay, SbScope *scope);
/* The one that the strip shows; may be NULL. */
void sb_transport_set_motor (SbTransport *self, SbMotorItem *item);

G_END_DECLS
