#pragma once

#include "app/core/service/test-runner.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* Says how a test is going, or how the latest one went. */
#define SB_TYPE_TEST_REPORT (sb_test_report_get_type ())
G_DECLARE_FINAL_TYPE (SbTestReport, sb_test_report, SB, TEST_REPORT, GtkBox)

/* `kind` is SB_N_TEST_KINDS for a move by hand. `mistake` is the form's, or NULL. Returns whether
 * there is anything to say. */
gboolean sb_test_report_show (SbTestReport *self,
                              SbTestRunner *runner,
                              SbTestKind kind,
                              const GError *mistake);

G_END_DECLS
