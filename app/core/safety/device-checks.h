/* Questions about one motor that its readings answer: has it restarted, is it at rest, and where is
 * it? They send only reads. */
#pragma once

#include "app/core/bus/bus.h"

/* Reads its witnesses and its angle again, so that `device.n_restarts` is up to date. Fails if the
 * motor does not answer. */
gboolean sb_bus_look_for_restart (SbBus *self, guint handle, GError **error);
/* Of a restart that we asked for, on evidence that the bus cannot have, such as the user's word. */
void sb_bus_note_restart (SbBus *self, guint handle, SbEvidence evidence);
/* These go around the wait for a restart that we ask for, which is no trouble; see bus/outage.h.
 * A motor that it may reach is disarmed, unless it is being driven. */
void sb_bus_expect_restart (SbBus *self, guint handle, SbExpectation expectation);
void sb_bus_end_restart (SbBus *self);
/* TRUE once after each restart, for whoever remembers what its RAM holds. */
gboolean sb_bus_take_restart (SbBus *self, guint handle);

/* By the latest readings, which must be fresh. Does not wait. */
gboolean sb_bus_is_at_rest (const SbBus *self, guint handle);
/* Reads it for a quarter of a second, or until it is seen to turn. */
gboolean sb_bus_await_rest (SbBus *self, guint handle, gboolean *at_rest, GError **error);

/* Takes the user's word that the output shaft is near that angle, or with NAN where it reads.
 * Refuses an angle that the encoder contradicts. */
gboolean sb_bus_confirm_position (SbBus *self, guint handle, double near_deg, GError **error);
