#include "app/core/safety/suspend.h"

#include "app/core/model/wording.h"
#include "proto/error.h"

#include <errno.h>
#include <gio/gio.h>
#include <glib/gi18n.h>
#include <unistd.h>

#define PATIENCE_S 1

struct SbSuspendLock
{
  int fd; /* logind lets go when this closes; -1 for none */
};

/* NULL when there is no system bus. */
static GIOStream *
open_system_bus (void)
{
  g_autofree char *address = g_dbus_address_get_for_bus_sync (G_BUS_TYPE_SYSTEM, NULL, NULL);

  return address != NULL ? g_dbus_address_get_stream_sync (address, NULL, NULL, NULL) : NULL;
}

/* GDBus would send Hello itself, but with no limit on the wait that we could set. */
static GDBusConnection *
register_on_bus (GIOStream *stream, GError **error)
{
  g_autoptr (GDBusConnection) connection = NULL;
  g_autoptr (GVariant) name = NULL;

  g_socket_set_timeout (g_socket_connection_get_socket (G_SOCKET_CONNECTION (stream)), PATIENCE_S);
  connection = g_dbus_connection_new_sync (
      stream, NULL, G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT, NULL, NULL, error);
  if (connection == NULL)
    return NULL;
  name = g_dbus_connection_call_sync (connection, "org.freedesktop.DBus", "/org/freedesktop/DBus",
                                      "org.freedesktop.DBus", "Hello", NULL, NULL,
                                      G_DBUS_CALL_FLAGS_NONE, PATIENCE_S * 1000, NULL, error);
  return name != NULL ? g_steal_pointer (&connection) : NULL;
}

/* Gives a descriptor that no child inherits, or -1. */
static int
inhibit (GDBusConnection *connection, GError **error)
{
  g_autoptr (GUnixFDList) fds = NULL;
  g_autoptr (GVariant) reply = g_dbus_connection_call_with_unix_fd_list_sync (
      connection, "org.freedesktop.login1", "/org/freedesktop/login1",
      "org.freedesktop.login1.Manager", "Inhibit",
      g_variant_new ("(ssss)", "sleep:idle:handle-lid-switch", "Servobench", _ ("A motor is armed"),
                     "block"),
      G_VARIANT_TYPE ("(h)"), G_DBUS_CALL_FLAGS_NO_AUTO_START, PATIENCE_S * 1000, NULL, &fds, NULL,
      error);
  gint32 index;

  if (reply == NULL)
    return -1;
  g_variant_get (reply, "(h)", &index);
  if (fds != NULL && index >= 0 && index < g_unix_fd_list_get_length (fds))
    return g_unix_fd_list_get (fds, index, error);
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, g_strerror (EBADF));
  return -1;
}

static gboolean
means_no_logind (const GError *cause)
{
  return g_error_matches (cause, G_DBUS_ERROR, G_DBUS_ERROR_NAME_HAS_NO_OWNER) ||
         g_error_matches (cause, G_DBUS_ERROR, G_DBUS_ERROR_SERVICE_UNKNOWN);
}

static void
explain (GError *cause, GError **error)
{
  g_autofree char *name = g_dbus_error_get_remote_error (cause);
  gboolean is_refusal =
      g_error_matches (cause, G_DBUS_ERROR, G_DBUS_ERROR_ACCESS_DENIED) ||
      g_strcmp0 (name, "org.freedesktop.DBus.Error.InteractiveAuthorizationRequired") == 0;
  g_autofree char *reason = NULL;

  g_dbus_error_strip_remote_error (cause);
  reason = sb_error_quote (cause->message);
  sb_set_error (error, is_refusal ? SB_ERROR_PERMISSION : SB_ERROR_FAILED,
                SB_REASONS ("may-sleep", .texts = { reason }));
}

SbSuspendLock *
sb_suspend_lock_new (GError **error)
{
  g_autoptr (GIOStream) stream = open_system_bus ();
  g_autoptr (GError) cause = NULL;
  g_autoptr (GDBusConnection) connection = stream != NULL ? register_on_bus (stream, &cause) : NULL;
  SbSuspendLock lock = { connection != NULL ? inhibit (connection, &cause) : -1 };

  if (cause == NULL || means_no_logind (cause))
    return g_memdup2 (&lock, sizeof lock);
  explain (cause, error);
  return NULL;
}

void
sb_suspend_lock_free (SbSuspendLock *self)
{
  if (self->fd >= 0)
    close (self->fd);
  g_free (self);
}
