#pragma once

#include "app/core/model/vitals.h"
#include "app/core/service/tone.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* A heading over a card of findings or of figures, which is refreshed in place. A child from a
 * template follows the card. All text is plain. */
#define SB_TYPE_HEALTH_CARD (sb_health_card_get_type ())
G_DECLARE_FINAL_TYPE (SbHealthCard, sb_health_card, SB, HEALTH_CARD, GtkBox)

/* What is added from here to the end replaces what it showed. */
void sb_health_card_begin (SbHealthCard *self, const char *heading);
/* Either text may be NULL. */
void
sb_health_card_add_finding (SbHealthCard *self, SbTone tone, const char *title, const char *advice);
void sb_health_card_add_figure (SbHealthCard *self, const char *label, const char *text);
void sb_health_card_add_vitals (SbHealthCard *self, const SbVital *vitals, guint n_vitals);
/* It hides if nothing was added. */
void sb_health_card_end (SbHealthCard *self);

G_END_DECLS
