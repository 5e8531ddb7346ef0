#include "proto/link/adapters.h"

#include "proto/link/can-interface.h"
#include "proto/link/port-access.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <libserialport.h>
#include <stdlib.h>
#include <unistd.h>

#define BY_ID_FOLDER "/dev/serial/by-id"

static void
adapter_free (gpointer data)
{
  SbAdapter *self = data;

  g_free (self->description);
  g_free (self->problem);
  g_free (self);
}

static SbAdapter *
add_adapter (GPtrArray *adapters, SbLinkKind kind, const char *device)
{
  SbAdapter *adapter = g_new0 (SbAdapter, 1);

  adapter->address.kind = kind;
  g_strlcpy (adapter->address.device, device, sizeof adapter->address.device);
  adapter->address.bitrate =
      sb_medium_get_default_bitrate (sb_address_get_medium (&adapter->address));
  g_ptr_array_add (adapters, adapter);
  return adapter;
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strverscmp (*(const char *const *) a, *(const char *const *) b);
}

/* Sorted with can2 before can10; empty if the folder is missing. */
static GPtrArray *
list_folder (const char *path)
{
  GPtrArray *names = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);
  const char *name;

  while (folder != NULL && (name = g_dir_read_name (folder)) != NULL)
    g_ptr_array_add (names, g_strdup (name));
  g_ptr_array_sort (names, compare_names);
  return names;
}

static const char *
describe_state (const SbCanInterface *interface)
{
  if (!interface->is_up)
    return C_ ("CAN state", "down");
  switch (interface->health.state)
    {
    case SB_CAN_STATE_WARNING:
      return C_ ("CAN state", "error warning");
    case SB_CAN_STATE_PASSIVE:
      return C_ ("CAN state", "error passive");
    case SB_CAN_STATE_BUS_OFF:
      return C_ ("CAN state", "bus off");
    default:
      return C_ ("CAN state", "up");
    }
}

static void
add_interface (GPtrArray *adapters, const SbCanInterface *interface)
{
  SbAdapter *adapter = add_adapter (adapters, SB_LINK_SOCKETCAN, interface->name);
  g_autofree char *command = sb_can_interface_format_command (interface, 0);
  g_autofree char *rate = interface->bitrate != 0
                              ? sb_medium_format_bitrate (SB_MEDIUM_CAN, interface->bitrate)
                              : g_strdup (_ ("no bit rate"));

  if (interface->bitrate != 0 || interface->is_up || !interface->has_controller)
    adapter->address.bitrate = interface->bitrate;
  /* Translators: the driver, the bit rate and the state, as in "gs_usb, 1 Mbit/s, up". */
  adapter->description =
      g_strdup_printf (_ ("%s, %s, %s"), interface->driver[0] != '\0' ? interface->driver : "CAN",
                       rate, describe_state (interface));

  if (!interface->is_up)
    adapter->problem = g_strdup_printf (_ ("%s is down; run: %s"), interface->name, command);
  else if (interface->health.state == SB_CAN_STATE_BUS_OFF)
    adapter->problem = g_strdup_printf (
        _ ("%s left the bus after errors; check the wiring and the bit rate, then run: %s"),
        interface->name, command);
}

static void
add_interfaces (GPtrArray *adapters)
{
  g_autoptr (GPtrArray) names = list_folder ("/sys/class/net");
  SbCanInterface interface;

  for (guint i = 0; i < names->len; i++)
    if (sb_can_interface_read (&interface, names->pdata[i]) && interface.is_can)
      add_interface (adapters, &interface);
}

gboolean
sb_adapter_is_slcan (int vendor_id, int product_id, const char *product_name)
{
  /* The CANtact and the CANable, then the CANable 2. */
  static const int ids[][2] = { { 0xAD50, 0x60C4 }, { 0x16D0, 0x117E } };
  /* Others share their chip maker's ID with RS485 adapters. */
  static const char *const names[] = { "canable", "cantact", "canusb", "slcan", "usbtin" };

  for (gsize i = 0; i < G_N_ELEMENTS (ids); i++)
    if (vendor_id == ids[i][0] && product_id == ids[i][1])
      return TRUE;
  for (gsize i = 0; i < G_N_ELEMENTS (names) && product_name != NULL; i++)
    if (strcasestr (product_name, names[i]) != NULL)
      return TRUE;
  return FALSE;
}

/* Consoles have no device behind them, and the spare ttyS ports have a UART of type 0. */
static gboolean
is_real_port (const char *name)
{
  g_autofree char *device_path = g_build_filename ("/sys/class/tty", name, "device", NULL);
  g_autofree char *type_path = g_build_filename ("/sys/class/tty", name, "type", NULL);
  g_autofree char *type = NULL;

  if (!g_file_test (device_path, G_FILE_TEST_EXISTS))
    return FALSE;
  return !g_file_get_contents (type_path, &type, NULL, NULL) || !g_str_equal (type, "0\n");
}

char *
sb_adapter_find_stable_path (const char *path)
{
  g_autoptr (GPtrArray) names = list_folder (BY_ID_FOLDER);

  for (guint i = 0; i < names->len; i++)
    {
      g_autofree char *alias = g_build_filename (BY_ID_FOLDER, names->pdata[i], NULL);
      g_autofree char *target = realpath (alias, NULL);

      if (g_strcmp0 (target, path) == 0 && strlen (alias) < G_SIZEOF_MEMBER (SbAddress, device))
        return g_steal_pointer (&alias);
    }
  return g_strdup (path);
}

static char *
find_port_problem (const char *path)
{
  g_autoptr (GError) error = NULL;
  int holder = sb_port_find_holder (path);

  if (access (path, R_OK | W_OK) < 0)
    sb_port_explain (path, errno, &error);
  else if (holder != 0 && holder != getpid ())
    sb_port_explain (path, EBUSY, &error);
  return error != NULL ? g_strdup (error->message) : NULL;
}

static void
add_port_as (GPtrArray *adapters, const struct sp_port *port, SbLinkKind kind)
{
  const char *path = sp_get_port_name (port);
  const char *product = sp_get_port_usb_product (port);
  g_autofree char *stable_path = sb_adapter_find_stable_path (path);
  g_autofree char *title = g_utf8_make_valid (product != NULL ? product : _ ("Serial port"), -1);
  SbAdapter *adapter = add_adapter (adapters, kind, stable_path);

  if (kind == SB_LINK_SLCAN)
    adapter->description = g_strdup_printf (_ ("%s at %s, as CAN (slcan)"), title, path);
  else
    adapter->description = g_strdup_printf (_ ("%s at %s, as RS485"), title, path);
  adapter->problem = find_port_problem (path);
}

static void
add_port (GPtrArray *adapters, const struct sp_port *port)
{
  int vendor_id = 0;
  int product_id = 0;

  sp_get_port_usb_vid_pid (port, &vendor_id, &product_id);
  if (!sb_adapter_is_slcan (vendor_id, product_id, sp_get_port_usb_product (port)))
    add_port_as (adapters, port, SB_LINK_RS485);
  add_port_as (adapters, port, SB_LINK_SLCAN);
}

/* sp_list_ports() is no use here: it opens ttyS ports to weed out the spare ones, which toggles
 * their control lines and hides those that the user may not open. */
static void
add_ports (GPtrArray *adapters)
{
  g_autoptr (GPtrArray) names = list_folder ("/sys/class/tty");
  GPtrArray *built_in = g_ptr_array_new_with_free_func (adapter_free);

  for (guint i = 0; i < names->len; i++)
    {
      g_autofree char *path = g_build_filename ("/dev", names->pdata[i], NULL);
      struct sp_port *port;

      if (is_real_port (names->pdata[i]) && g_file_test (path, G_FILE_TEST_EXISTS) &&
          sp_get_port_by_name (path, &port) == SP_OK)
        {
          add_port (sp_get_port_transport (port) == SP_TRANSPORT_USB ? adapters : built_in, port);
          sp_free_port (port);
        }
    }
  g_ptr_array_extend_and_steal (adapters, built_in);
}

GPtrArray *
sb_adapters_list (void)
{
  GPtrArray *adapters = g_ptr_array_new_with_free_func (adapter_free);

  add_interfaces (adapters);
  add_ports (adapters);
  return adapters;
}
