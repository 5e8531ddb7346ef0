#pragma once

#include "app/core/service/parameter-editor.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* Where one parameter is edited: an entry, or a drop-down for a choice. What is typed goes to the
 * editor at once. Enter activates "tune.apply". */
#define SB_TYPE_PARAMETER_FIELD (sb_parameter_field_get_type ())
G_DECLARE_FINAL_TYPE (SbParameterField, sb_parameter_field, SB, PARAMETER_FIELD, AdwBin)

/* It follows the editor by itself. */
SbParameterField *sb_parameter_field_new (SbParameterEditor *editor, const SbParameter *parameter);
const SbParameter *sb_parameter_field_get_parameter (SbParameterField *self);

G_END_DECLS
