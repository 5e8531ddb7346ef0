/* The dialogs of backups: taking, comparing and restoring. Each is shown in the window of
 * `widget`. */
#pragma once

#include "app/core/service/parameter-editor.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

void sb_backup_dialogs_back_up (SbParameterEditor *editor, GtkWidget *widget);
void sb_backup_dialogs_compare_with_file (SbParameterEditor *editor, GtkWidget *widget);
void sb_backup_dialogs_compare_with_motor (SbParameterEditor *editor, GtkWidget *widget);
void sb_backup_dialogs_restore_ram (SbParameterEditor *editor, GtkWidget *widget);
void sb_backup_dialogs_restore_rom (SbParameterEditor *editor, GtkWidget *widget);

G_END_DECLS
