/* Small helpers that the Tune page's widgets share. */
#pragma once

#include "app/gui/common/util.h"

/* Sets the tooltip and the accessible description, and disturbs neither if they are so already. */
void sb_widget_explain (GtkWidget *widget, const char *text);
void sb_widget_set_css_class (GtkWidget *widget, const char *name, gboolean present);
/* Whether the window's focus is inside it, be the window active or not. */
gboolean sb_widget_holds_focus (GtkWidget *widget);
/* Every click selects all of its text, so that what is typed next never joins the old number. */
void sb_entry_select_on_click (GtkEntry *entry);
