/* Puts reasons into the words and the numbers of the user's locale. */
#pragma once

#include "proto/error.h"
#include "proto/reasons.h"

/* Plain text. */
char *sb_reasons_describe (const SbReasons *self);

/* Sets an error whose message is those words, and which keeps the data. Always FALSE. */
gboolean sb_set_error (GError **error, SbError code, const SbReasons *reasons);
