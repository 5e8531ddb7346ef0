#pragma once

#include "app/core/service/test-runner.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The options of a step, a sweep or a tuning. Sizes are kept for each motor, and only while it is
 * connected: what suits one joint may harm the next.
 *
 * Signals:
 *   changed () */
#define SB_TYPE_TEST_FORM (sb_test_form_get_type ())
G_DECLARE_FINAL_TYPE (SbTestForm, sb_test_form, SB, TEST_FORM, GtkGrid)

/* Cheap unless something has changed. `item` may be NULL. */
void sb_test_form_set_up (SbTestForm *self, SbMotorItem *item, SbTestKind kind);
/* Marks a field that is wrong. */
gboolean sb_test_form_read (SbTestForm *self, SbTest *test, GError **error);

G_END_DECLS
