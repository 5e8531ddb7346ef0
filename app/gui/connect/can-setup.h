/* Has a CAN interface brought up at a bit rate by the helper, through polkit. */
#pragma once

#include "proto/link/address.h"

#include <gio/gio.h>

G_BEGIN_DECLS

/* The path that the polkit action names. A copy anywhere else is never offered to root. */
#define SB_CAN_HELPER_PATH SB_LIBEXECDIR "/sb-can-helper"

/* Whether the helper could remove `cause`, which kept that bus from opening. */
gboolean sb_can_setup_applies (const SbAddress *address, const GError *cause);

/* Never waits. Cancelling ends pkexec, so that a late password restarts no bus that is in use. */
void sb_can_setup_start (const char *helper,
                         const SbAddress *address,
                         GCancellable *cancellable,
                         GAsyncReadyCallback done,
                         gpointer data);
/* Fails with SB_ERROR_FAILED, in the helper's words, if it tried in vain. Any other error means
 * that it did not try: it or pkexec is missing, or the user declined. */
gboolean sb_can_setup_finish (GAsyncResult *result, GError **error);

G_END_DECLS
