/* A wizard is a state machine for one motor, with no interface of its own. It runs until it needs
 * the user or has a verdict; the window and the command line show its view in between. */

#pragma once

#include "app/core/analysis/encoder.h"
#include "app/core/model/verdict.h"
#include "app/core/safety/control.h"

#define SB_WIZARD_MAX_FACTS 8

typedef struct SbWizard SbWizard;

typedef enum
{
  SB_STAGE_WORKING,
  SB_STAGE_ASKING, /* advance or leave */
  SB_STAGE_ENDED,
} SbStage;

/* What the user is asked to do with their hands. */
typedef enum
{
  SB_MANUAL_NONE,
  SB_MANUAL_REACH_MARK,
  SB_MANUAL_TURN_FORTH,
  SB_MANUAL_TURN_BACK,
  SB_MANUAL_CYCLE_POWER,
} SbManualStep;

/* A plain value, which threads pass by copy. Text is plain and translated. */
typedef struct
{
  SbStage stage;
  guint step;      /* counts the texts */
  char text[2400]; /* paragraphs, one a line */
  double progress; /* from 0 to 1; NAN when unknown */
  SbManualStep manual_step;

  /* While it asks. */
  const char *accept;  /* what going on will do, as a button's label */
  const char *promise; /* what the user has to confirm; may be NULL */
  gboolean is_grave;   /* going on moves the motor or writes ROM */
  gboolean is_offer;   /* the verdict stands, whatever the answer */

  SbConclusion conclusion;
  guint n_facts;
  SbFact facts[SB_WIZARD_MAX_FACTS];
  gboolean has_encoder;
  SbEncoderFindings encoder;
  guint handle; /* the motor's, which a new ID changes */
} SbWizardView;

/* Called on the bus's thread, whenever the view has changed. */
typedef void (*SbWizardFunc) (const SbWizardView *view, gpointer data);

void sb_wizard_set_listener (SbWizard *self, SbWizardFunc changed, gpointer data);
void sb_wizard_free (SbWizard *self);
const SbWizardView *sb_wizard_get_view (const SbWizard *self);

/* Starts it, or answers its question with yes. A stop, or cancelling the bus, ends it
 * with the motor safe. */
void sb_wizard_advance (SbWizard *self, SbBus *bus);
/* Answers its question with no. */
void sb_wizard_leave (SbWizard *self, SbBus *bus);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbWizard, sb_wizard_free)
