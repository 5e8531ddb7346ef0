#pragma once

#include "app/core/bus/scan.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* Something that answered a scan, but is not worked with. */
#define SB_TYPE_OTHER_ROW (sb_other_row_get_type ())
G_DECLARE_FINAL_TYPE (SbOtherRow, sb_other_row, SB, OTHER_ROW, GtkListBoxRow)

GtkWidget *sb_other_row_new (SbMedium medium, const SbOther *other);

G_END_DECLS
