#pragma once

#include "app/core/service/parameter-editor.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* A row of a boxed list: a parameter's field, and in words what ROM holds. It has room for a bound
 * of the envelope beside the field. */
#define SB_TYPE_PARAMETER_ROW (sb_parameter_row_get_type ())
G_DECLARE_FINAL_TYPE (SbParameterRow, sb_parameter_row, SB, PARAMETER_ROW, AdwActionRow)

/* `beside` may be NULL. The row has no parameter yet. */
SbParameterRow *sb_parameter_row_new (SbParameterEditor *editor,
                                      const char *title,
                                      const char *unit,
                                      GtkWidget *beside);
/* `parameter` may be NULL, and `absence` then stands in the place of its field. */
void sb_parameter_row_set_parameter (SbParameterRow *self,
                                     const SbParameter *parameter,
                                     const char *absence);

G_END_DECLS
