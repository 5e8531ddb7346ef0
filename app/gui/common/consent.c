#include "app/gui/common/consent.h"

typedef struct
{
  SbPilot *pilot;
  SbMotorItem *item;
  SbConsentFunc accepted;
} Consent;

static void
free_consent (gpointer data)
{
  Consent *consent = data;

  g_object_unref (consent->pilot);
  g_object_unref (consent->item);
  g_free (consent);
}

static void
on_answered (SbAnswer answer, gpointer data)
{
  const Consent *consent = data;

  if (answer == SB_ANSWER_ACCEPT && sb_pilot_get_item (consent->pilot) == consent->item)
    consent->accepted (consent->pilot);
}

void
sb_consent_ask (SbPilot *pilot,
                const SbQuestion *question,
                GtkWidget *asker,
                SbConsentFunc accepted)
{
  Consent consent = { g_object_ref (pilot), g_object_ref (sb_pilot_get_item (pilot)), accepted };

  sb_question_ask (question, GTK_WINDOW (gtk_widget_get_root (asker)), on_answered,
                   g_memdup2 (&consent, sizeof consent), free_consent);
}
