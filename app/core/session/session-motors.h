/* Finds which rows of `motors` are one motor. */
#pragma once

#include "app/core/session/session.h"

/* For sb_session_open(): fills `motors`, `handles` and `connections`, and counts the samples. */
gboolean sb_session_read_motors (SbSession *self, gboolean follows_ids, GError **error);
