#pragma once

#include <adwaita.h>

G_BEGIN_DECLS

/* A bar across the window, for something that must stay in view. The class "alarm" makes it red. */

#define SB_TYPE_NOTICE (sb_notice_get_type ())
G_DECLARE_FINAL_TYPE (SbNotice, sb_notice, SB, NOTICE, AdwBin)

/* Plain text; NULL hides the bar. */
void sb_notice_set_text (SbNotice *self, const char *text);
/* At first it is a warning sign. */
void sb_notice_set_icon (SbNotice *self, const char *icon_name);
/* A NULL `label` hides the button. */
void sb_notice_set_action (SbNotice *self, const char *label, const char *action_name);

G_END_DECLS
