#include "app/gui/common/consent.h"

typedef struct
{
  SbManualControl *control;
  SbMotorItem *item;
  SbConsentFunc accepted;
} Consent;

static void
free_consent (gpointer data)
{
  Consent *consent = data;

  g_object_unref (consent->control);
  g_object_unref (consent->item);
  g_free (consent);
}

static void
on_answered (SbAnswer answer, gpointer data)
{
  const Consent *consent = data;

  if (answer == SB_ANSWER_ACCEPT && sb_manual_control_get_item (consent->control) == consent->item)
    consent->accepted (consent->control);
}

void
sb_consent_ask (SbManualControl *control,
                const SbQuestion *question,
                GtkWidget *asker,
                SbConsentFunc accepted)
{
  Consent consent = { g_object_ref (control), g_object_ref (sb_manual_control_get_item (control)),
                      accepted };

  sb_question_ask (question, GTK_WINDOW (gtk_widget_get_root (asker)), on_answered,
                   g_memdup2 (&consent, sizeof consent), free_consent);
}
