/* Opening a bus that the user has chosen, which alone may bring up polkit's question. */
#include "app/gui/connect/can-setup.h"
#include "app/gui/shell/window-private.h"
#include "proto/error.h"

typedef struct
{
  SbWindow *window; /* may be gone once the request is cancelled */
  SbAddress address;
  gboolean listens_only;
} Request;

/* The present source goes first, as it may hold the port that is needed. */
static gboolean
connect_bus (const Request *request, GError **error)
{
  SbWindow *self = request->window;
  SbLiveOptions live = { request->address };
  gpointer source;

  sb_window_drop_source (self);
  sb_workbench_record_automatically (self->workbench);
  if (request->listens_only)
    source = sb_workbench_listen (self->workbench, &(SbListenerOptions){ live, SB_ALL_IDS }, error);
  else
    source = sb_workbench_connect (self->workbench, &(SbConnectionOptions){ live }, error);
  sb_window_set_source (self, source);
  if (source == NULL)
    return FALSE;
  sb_notices_set_failure (self->notices, NULL);
  if (self->connection != NULL)
    sb_scanner_scan (sb_connection_get_scanner (self->connection), &(SbScanOptions){ SB_ALL_IDS });
  return TRUE;
}

/* If the helper did not try, the notice with the command to run is left as it is. */
static void
on_set_up (GObject *source, GAsyncResult *result, gpointer data)
{
  g_autofree Request *request = data;
  g_autoptr (GError) error = NULL;

  if (sb_can_setup_finish (result, &error) ? !connect_bus (request, &error)
                                           : g_error_matches (error, SB_ERROR, SB_ERROR_FAILED))
    sb_notices_set_failure (request->window->notices, error->message);
}

void
sb_window_open_bus (SbWindow *self, const char *name, gboolean listens_only)
{
  Request request = { self, .listens_only = listens_only };
  g_autoptr (GError) error = NULL;

  /* A mistyped name costs no connection. */
  if (sb_address_parse (&request.address, name, &error) && connect_bus (&request, &error))
    return;
  sb_notices_set_failure (self->notices, error->message);
  if (!sb_can_setup_applies (&request.address, error))
    return;

  /* No bus is open by now, so no motor can need a stop while the question has the keyboard. */
  self->can_setup = g_cancellable_new ();
  sb_can_setup_start (SB_CAN_HELPER_PATH, &request.address, self->can_setup, on_set_up,
                      g_memdup2 (&request, sizeof request));
}
