#pragma once

#include "app/core/service/parameter-editor.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* One parameter: its label, its entry, and its values in RAM and ROM. */
#define SB_TYPE_PARAMETER_ROW (sb_parameter_row_get_type ())
G_DECLARE_FINAL_TYPE (SbParameterRow, sb_parameter_row, SB, PARAMETER_ROW, GtkBox)

SbParameterRow *sb_parameter_row_new (SbParameterEditor *editor, const SbParameter *parameter);

const SbParameter *sb_parameter_row_get_parameter (SbParameterRow *self);
/* Its name, range and sentence of help. */
char *sb_parameter_row_dup_help (SbParameterRow *self);
void sb_parameter_row_update (SbParameterRow *self, const SbSetting *setting);

G_END_DECLS
