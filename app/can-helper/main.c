/* Brings one CAN interface up at one bit rate, and does nothing else, since pkexec runs it as
 * root. Exit status: 0 done, 1 failed, 2 refused before anything was changed. */
#include "proto/link/address.h"
#include "proto/link/can-interface.h"

#include <libintl.h>
#include <locale.h>
#include <stdio.h>

static int
refuse (const char *reason)
{
  fprintf (stderr, "sb-can-helper: %s\n", reason);
  return 2;
}

/* 0 unless it is a usual rate, in plain digits. */
static guint
parse_bitrate (const char *text)
{
  guint64 bitrate;

  if (text[0] == '0' || !g_ascii_string_to_unsigned (text, 10, 1, G_MAXUINT, &bitrate, NULL))
    return 0;
  return sb_is_usual_can_bitrate ((guint) bitrate) ? (guint) bitrate : 0;
}

/* The kernel would read "can0:x" as can0, and load a module for a name that it does not know. */
static gboolean
interface_exists (const char *name)
{
  struct if_nameindex *all = if_nameindex ();
  gboolean found = FALSE;

  if (all == NULL)
    return FALSE;
  for (const struct if_nameindex *each = all; each->if_name != NULL; each++)
    found |= g_str_equal (each->if_name, name);
  if_freenameindex (all);
  return found;
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  SbCanInterface interface;
  guint bitrate;

  if (argc != 3)
    return refuse ("give an interface and a bit rate, and nothing else");
  bitrate = parse_bitrate (argv[2]);
  if (bitrate == 0)
    return refuse ("that is not one of the usual CAN bit rates");
  if (!interface_exists (argv[1]) || !sb_can_interface_read (&interface, argv[1]) ||
      !interface.is_can)
    return refuse ("there is no CAN interface of that name");

  /* The window shows this message. */
  setlocale (LC_ALL, "");
  bindtextdomain (GETTEXT_PACKAGE, SB_LOCALEDIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  textdomain (GETTEXT_PACKAGE);
  if (sb_can_interface_prepare (&interface, bitrate, &error))
    return 0;
  fprintf (stderr, "%s\n", error->message);
  return 1;
}
