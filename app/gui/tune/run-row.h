#pragma once

#include "app/gui/tune/run-words.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* What keeps the rows of one table in line. */
typedef struct
{
  GtkSizeGroup *title;
  GtkSizeGroup *cells[SB_N_COLUMNS];
} SbRunWidths;

/* What a row shows of its run depends on the others. */
typedef struct
{
  GPtrArray *varying;     /* the names of the gains that differ between any two */
  const SbRun *reference; /* to compare it with; may be NULL */
  gboolean shows_motor;
} SbRunContext;

#define SB_TYPE_RUN_ROW (sb_run_row_get_type ())
G_DECLARE_FINAL_TYPE (SbRunRow, sb_run_row, SB, RUN_ROW, GtkListBoxRow)

GtkWidget *sb_run_row_new (SbRunItem *item, const SbRunWidths *widths);
SbRunItem *sb_run_row_get_item (SbRunRow *self);
void sb_run_row_update (SbRunRow *self, const SbRunContext *context);

/* Adds a label in that column to a row's box, or to the header's. */
GtkLabel *
sb_run_widths_add_cell (const SbRunWidths *self, GtkBox *box, SbColumn column, const char *text);

G_END_DECLS
