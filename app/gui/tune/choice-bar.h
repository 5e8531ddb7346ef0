#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* A row of linked buttons, of which one is chosen. Choices count from 0, in the order added.
 *
 * Signals:
 *   chosen ()  by the user */
#define SB_TYPE_CHOICE_BAR (sb_choice_bar_get_type ())
G_DECLARE_FINAL_TYPE (SbChoiceBar, sb_choice_bar, SB, CHOICE_BAR, GtkBox)

/* `tooltip` may be NULL. */
void sb_choice_bar_add (SbChoiceBar *self, const char *label, const char *tooltip);
guint sb_choice_bar_get_choice (SbChoiceBar *self);
void sb_choice_bar_set_choice (SbChoiceBar *self, guint choice);
/* Bit N stands for choice N; the others are greyed. Moves off a choice that is not among them. */
void sb_choice_bar_set_possible (SbChoiceBar *self, guint possible);

G_END_DECLS
