/* How a step's status looks, in the checklist and beside the step itself. */
#pragma once

#include "app/core/service/commissioning.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

void sb_image_show_check_state (GtkImage *image, SbCheckState state);
/* "Verified · 14:25:03", or the verdict alone. */
char *sb_commission_status_summarize (const SbCommissionStatus *status, SbConnection *connection);

G_END_DECLS
