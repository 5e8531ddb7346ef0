/* The entries of one motor's safety envelope, for whoever lays them out.
 *
 * Signals:
 *   changed ()  one was edited */
#pragma once

#include "app/core/service/connection.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

#define SB_TYPE_ENVELOPE_FORM (sb_envelope_form_get_type ())
G_DECLARE_FINAL_TYPE (SbEnvelopeForm, sb_envelope_form, SB, ENVELOPE_FORM, GObject)

SbEnvelopeForm *sb_envelope_form_new (const SbMotor *motor);
GtkWidget *sb_envelope_form_get_entry (SbEnvelopeForm *self, SbBound bound);

/* Whether anything has been typed since it was last saved. */
gboolean sb_envelope_form_is_edited (SbEnvelopeForm *self);
gboolean sb_envelope_form_check (SbEnvelopeForm *self, GError **error);

void sb_envelope_form_save_async (SbEnvelopeForm *self,
                                  SbConnection *connection,
                                  GAsyncReadyCallback callback,
                                  gpointer data);
gboolean sb_envelope_form_save_finish (SbEnvelopeForm *self, GAsyncResult *result, GError **error);

G_END_DECLS
