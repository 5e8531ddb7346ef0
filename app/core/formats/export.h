/* A session, or a part of it, for other programs. The files are the same in every locale. */

#pragma once

#include "app/core/base/output.h"
#include "app/core/base/text.h"
#include "app/core/session/session.h"

typedef enum
{
  SB_EXPORT_CSV,     /* the samples */
  SB_EXPORT_CANDUMP, /* the CAN frames */
  SB_EXPORT_HEX,     /* the RS485 frames */
  SB_EXPORT_SWEEPS,  /* the points of the sweeps, as CSV */
  SB_N_EXPORT_FORMATS,
} SbExportFormat;

typedef struct
{
  SbExportFormat format;
  gint64 from_us;
  gint64 to_us; /* included */
  SbIdSet ids;  /* with any left out, so are the frames that belong to no motor */
  gboolean replace;
  SbProgress progress;
} SbExportOptions;

/* With its dot. */
const char *sb_export_format_get_suffix (SbExportFormat format);
/* By the name's ending, or else SB_ERROR_REFUSED. */
gboolean sb_export_format_choose (const char *path, SbExportFormat *format, GError **error);

gboolean sb_export (const SbSession *session,
                    const char *path,
                    const SbExportOptions *options,
                    guint64 *n_rows,
                    GError **error);
