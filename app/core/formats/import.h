/* Makes a session of a log. */

#pragma once

#include "app/core/base/text.h"
#include "app/core/formats/logs/log-reader.h"
#include "app/core/session/writer.h"

typedef struct
{
  const SbProtocol *protocol; /* NULL to identify it from the traffic */
  SbProfile overrides;
  SbFileMode mode; /* any but SB_FILE_APPEND */
  SbProgress progress;
} SbImportOptions;

typedef struct
{
  SbLogFacts log;
  SbIdSet doubtful; /* the motors whose protocol has to be named */
  SbIdSet foreign;
} SbImportResult;

/* On failure no file is written. With any `doubtful`, it is SB_ERROR_REFUSED. */
gboolean sb_import (const char *log_path,
                    const char *session_path,
                    const SbImportOptions *options,
                    SbImportResult *result,
                    GError **error);

/* For scripts. */
const char *sb_line_kind_get_name (SbLineKind kind);
/* What was skipped and why, and whatever else the user should know; translated sentences. */
GStrv sb_import_result_describe (const SbImportResult *self);
/* Whether those sentences only say that all went well. */
gboolean sb_import_result_is_clean (const SbImportResult *self);
