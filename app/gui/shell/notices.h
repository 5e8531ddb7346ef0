#pragma once

#include "app/core/service/workbench.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* The bars under the header, the gravest first. */
#define SB_TYPE_NOTICES (sb_notices_get_type ())
G_DECLARE_FINAL_TYPE (SbNotices, sb_notices, SB, NOTICES, AdwBin)

/* `source` may be NULL. */
void sb_notices_update (SbNotices *self, SbWorkbench *workbench, SbSource *source);
/* Why a bus could not be opened; NULL for nothing. */
void sb_notices_set_failure (SbNotices *self, const char *text);
/* How something has gone well; NULL for nothing. */
void sb_notices_set_information (SbNotices *self, const char *text);

G_END_DECLS
