/* Small helpers that the window's parts share. */
#pragma once

#include <gtk/gtk.h>

#define SB_RESOURCE_PATH "/org/servobench/Servobench"

/* Plain text. With NULL or "" the label hides. */
void sb_label_show_text (GtkLabel *label, const char *text);
void sb_accessible_set_name (gpointer accessible, const char *name);
/* Also names the button inside, which is what takes the focus. */
void sb_drop_down_set_name (GtkDropDown *drop_down, const char *name);
/* Unlike a GtkStack, this hides the others from screen readers too. */
void sb_widget_show_only_child (GtkWidget *parent, GtkWidget *shown);
void sb_list_box_clear (GtkListBox *list);
/* Tells of a success, in plain text, without interrupting. `widget` is the main window, a dialog of
 * it, or anything in those. */
void sb_toast (GtkWidget *widget, const char *text);
/* Adds the style sheet at that resource path to the display. */
void sb_load_style (const char *path);

/* "00:42", or from an hour on "1:00:42". */
char *sb_format_duration (double duration_s);
/* With the time of day, as the locale has them. `time` may be NULL, for one out of range. */
char *sb_format_date (GDateTime *time);
