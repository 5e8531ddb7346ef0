/* A test that spans a restart ran partly on the gains in ROM, and is void. */
#pragma once

#include "app/core/bus/bus.h"

/* For the end of a test, however it ended; `n_restarts` is the device's count at its start.
 * `*error` is the test's own, or NULL: one that names the restart takes its place. It is also set
 * if the motor cannot be asked. */
gboolean sb_test_spans_restart (SbBus *bus, guint handle, guint n_restarts, GError **error);
