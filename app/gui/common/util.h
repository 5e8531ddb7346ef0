/* Small helpers that the window's parts share. */
#pragma once

#include <adwaita.h>

#define SB_RESOURCE_PATH "/org/servobench/Servobench"

/* Plain text. With NULL or "" the label hides. */
void sb_label_show_text (GtkLabel *label, const char *text);
/* Cuts its present text short only if that is longer than `n_chars`, however little room there is.
 */
void sb_label_limit_width (GtkLabel *label, int n_chars, PangoEllipsizeMode mode);
/* These two do nothing if it is so already, which spares the window a new layout. */
void sb_image_update_icon (GtkImage *image, const char *icon_name);
void sb_button_update_label (GtkButton *button, const char *label);
void sb_accessible_set_name (gpointer accessible, const char *name);
/* Also names the button inside, which is what takes the focus. */
void sb_drop_down_set_name (GtkDropDown *drop_down, const char *name);
/* Also names the list inside. */
void sb_column_view_set_name (GtkColumnView *view, const char *name);
/* Sets the tooltip and the accessible description, and disturbs neither if they are so already. */
void sb_widget_explain (GtkWidget *widget, const char *text);
void sb_widget_set_css_class (GtkWidget *widget, const char *name, gboolean present);
/* Whether the window's focus is inside it, be the window active or not. */
gboolean sb_widget_holds_focus (GtkWidget *widget);
/* Every click selects all of its text, so that what is typed next never joins the old number. */
void sb_entry_select_on_click (GtkEntry *entry);
/* Unlike a GtkStack, this hides the others from screen readers too. */
void sb_widget_show_only_child (GtkWidget *parent, GtkWidget *shown);
/* From the AdwBin that it is in. */
void sb_widget_move_to (GtkWidget *widget, AdwBin *bin);
void sb_list_box_clear (GtkListBox *list);
/* Tells of a success, in plain text, without interrupting. `widget` is the main window, a dialog of
 * it, or anything in those. */
void sb_toast (GtkWidget *widget, const char *text);
/* Adds the style sheet at that resource path to the display. */
void sb_load_style (const char *path);

/* With the time of day, as the locale has them. `time` may be NULL, for one out of range. */
char *sb_format_date (GDateTime *time);
