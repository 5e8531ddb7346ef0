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

/* Gives `widget` the action that the next one's items need. */
void sb_poll_rate_lend_action (SbPollRate *self, GtkWidget *widget);
/* Offers the same choice in a submenu, if there is a connection. */
void sb_poll_rate_append_submenu (SbPollRate *self, GMenu *menu);

G_END_DECLS
