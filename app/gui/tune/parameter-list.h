#pragma once

#include "app/core/service/parameter-editor.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* Every parameter of a motor by group, above the help for the one that has the focus. */
#define SB_TYPE_PARAMETER_LIST (sb_parameter_list_get_type ())
G_DECLARE_FINAL_TYPE (SbParameterList, sb_parameter_list, SB, PARAMETER_LIST, GtkBox)

/* `editor` may be NULL. */
void sb_parameter_list_update (SbParameterList *self, SbParameterEditor *editor);

G_END_DECLS
