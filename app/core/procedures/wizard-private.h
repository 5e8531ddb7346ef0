/* What the wizards share. */

#pragma once

#include "app/core/model/wording.h"
#include "app/core/parameters/unit-stamp.h"
#include "app/core/procedures/wizard.h"
#include "proto/codec.h"
#include "proto/error.h"
#include "proto/fault.h"

#include <glib/gi18n.h>

/* A drive may answer before it has loaded its settings. */
#define SB_WIZARD_BOOT_US 300000

/* Ends with a question, a verdict or a failure, or else names the `next` state to enter at once. */
typedef gboolean (*SbWizardState) (SbWizard *self, GError **error);

/* The first member of each kind of wizard. */
struct SbWizard
{
  SbEventKind kind;
  SbWizardState next;
  void (*clear) (SbWizard *self); /* optional */
  /* Set once the motor has been moved or changed: the reason that tells what that leaves to know,
   * if the wizard is cut short. */
  const char *aftermath;
  SbConclusion if_left; /* from then on */

  SbBus *bus;
  const SbMotor *motor;
  guint n_stops;     /* when the user last said yes; any later stop takes that back */
  SbUnitStamp stamp; /* when it last asked a grave question */
  SbWizardView view;
  GString *notes;  /* paragraphs that follow the next text */
  SbEvent verdict; /* its details, for the session */
  SbReasons facts; /* likewise */
  SbWizardFunc changed;
  gpointer data;
};

gpointer sb_wizard_new (gsize size, SbEventKind kind, guint handle, SbWizardState first);

void sb_wizard_note (SbWizard *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* `reason` gives it its key and its label. */
void sb_wizard_add_fact (SbWizard *self, const char *reason, double value, const char *word);
void sb_wizard_show (SbWizard *self, SbManualStep manual_step, const char *text);
/* Cheap enough for every reading. */
void sb_wizard_set_progress (SbWizard *self, double progress);

/* These two are always TRUE. */
gboolean
sb_wizard_ask (SbWizard *self, SbWizardState next, const char *accept, const char *format, ...)
    G_GNUC_PRINTF (4, 5);
/* Puts the verdict and the facts in the session. */
gboolean sb_wizard_conclude (SbWizard *self, SbConclusion conclusion, const SbReasons *reasons);

/* Disarms whichever motor is armed, and refuses if this one then turns, however slowly. */
gboolean sb_wizard_check_rest (SbWizard *self, SbSample *sample, GError **error);
