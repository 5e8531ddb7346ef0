/* What the traffic between two moments says of a bus. Pure functions. */

#pragma once

#include "app/core/bus/bus.h"
#include "app/core/model/vitals.h"

typedef struct
{
  double round_trip_ms; /* NAN before the first reply */
  double load_pct;      /* NAN when the bit rate is unknown */
  guint64 requests;
  guint64 timeouts;
  guint64 garbled;
  guint64 stale;
  SbLinkHealth health;
  GStrv advice; /* translated; empty when all is well */
} SbDiagnosis;

SbDiagnosis
sb_diagnose (const SbAddress *address, const SbBusStats *before, const SbBusStats *after);
void sb_diagnosis_clear (SbDiagnosis *self);

/* Its figures as lines to show; returns how many. */
guint sb_diagnosis_list (const SbDiagnosis *self, SbMedium medium, SbVital vitals[SB_MAX_VITALS]);

/* For scripts: "error-active" and so on; NULL when unknown. */
const char *sb_can_state_get_name (SbCanState state);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SbDiagnosis, sb_diagnosis_clear)
