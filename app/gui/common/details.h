#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* What a question is about: a table or a list of choices, which scrolls, above notes, which are
 * always in view. All text is plain.
 *
 * Signals:
 *   chosen ()  a choice was ticked or unticked */
#define SB_TYPE_DETAILS (sb_details_get_type ())
G_DECLARE_FINAL_TYPE (SbDetails, sb_details, SB, DETAILS, GtkBox)

SbDetails *sb_details_new (void);
/* A choice that has the focus gets it back, if its key is added again. */
void sb_details_clear (SbDetails *self);

/* The cells end with NULL. `style` is CSS classes, such as "heading" or "error", or NULL. */
void sb_details_add_row (SbDetails *self, const char *style, ...) G_GNUC_NULL_TERMINATED;
/* Adds to the last row or choice. */
void sb_details_add_cell (SbDetails *self, const char *style, const char *text);
void sb_details_add_note (SbDetails *self, const char *text);

/* Choices are known by a `key` of the caller's. Of those that are `exclusive`, one is chosen. */
void sb_details_add_choice (SbDetails *self,
                            guint key,
                            const char *label,
                            gboolean chosen,
                            gboolean exclusive);
gboolean sb_details_is_chosen (SbDetails *self, guint key);

G_END_DECLS
