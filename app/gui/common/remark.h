#pragma once

#include "app/core/service/tone.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* A sentence in the page, with an icon for its tone. A child from a template follows it. */
#define SB_TYPE_REMARK (sb_remark_get_type ())
G_DECLARE_FINAL_TYPE (SbRemark, sb_remark, SB, REMARK, GtkBox)

/* Plain text; NULL hides it. */
void sb_remark_show (SbRemark *self, SbTone tone, const char *text);

G_END_DECLS
