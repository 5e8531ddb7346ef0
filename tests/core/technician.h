/* Takes a wizard to its verdict in simulated time, and does what it asks of the user. */

#pragma once

#include "app/core/procedures/wizard.h"
#include "tests/core/rig.h"

typedef enum
{
  MISHAP_NONE,
  MISHAP_CANCEL,
  MISHAP_STOP,
  MISHAP_UNPLUG,
  MISHAP_POWER_OFF,
} Mishap;

typedef struct
{
  Mishap mishap;
  gint64 after_us;  /* from the first yes */
  gboolean is_idle; /* does no chore */
  double hand_dps;  /* 0 for a slow hand */
  double knock_deg; /* moves the shaft during a power cycle */
  gboolean takes_offer;
} Technician;

/* Takes `wizard`. */
SbWizardView technician_run (Rig *rig, SbWizard *wizard, Technician self);
/* What the last wizard asked first. */
const char *technician_get_question (void);
double get_fact (const SbWizardView *view, const char *key);

#define assert_verdict(view, expected, part)                                                       \
  G_STMT_START                                                                                     \
  {                                                                                                \
    assert_contains ((view).text, part);                                                           \
    g_assert_cmpstr (sb_conclusion_get_name ((view).conclusion), ==, expected);                    \
  }                                                                                                \
  G_STMT_END
