#pragma once

#include "app/core/service/source.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* Chooses how often a connection's motors are read. It hides for any other source. */
#define SB_TYPE_POLL_RATE (sb_poll_rate_get_type ())
G_DECLARE_FINAL_TYPE (SbPollRate, sb_poll_rate, SB, POLL_RATE, AdwBin)

/* May be NULL, and is not kept alive. */
void sb_poll_rate_set_source (SbPollRate *self, SbSource *source);
void sb_poll_rate_set_reads_phases (SbPollRate *self, gboolean reads_phases);

/* Offers the same choice in that section of a menu, by an action that it gives to `owner`. */
void sb_poll_rate_offer_in_menu (SbPollRate *self, GMenu *section, GtkWidget *owner);

G_END_DECLS
