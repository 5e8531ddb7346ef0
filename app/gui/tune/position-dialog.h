/* Asks where a joint is, after its drive has lost count of its turns. */
#pragma once

#include "app/core/service/manual-control.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

void sb_position_dialog_show (GtkWindow *parent, SbManualControl *control);

G_END_DECLS
