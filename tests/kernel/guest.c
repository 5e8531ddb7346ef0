#include "tests/kernel/guest.h"

#include <stdlib.h>
#include <unistd.h>

#define NOBODY 65534

void
guest_init (int *argc, char ***argv)
{
  if (g_getenv ("BUS_VM") == NULL)
    {
      g_printerr ("This test reconfigures adapters; run it through tests/kernel/run\n");
      exit (2);
    }
  g_test_init (argc, argv, NULL);
}

void
shell (const char *command)
{
  const char *arguments[] = { "/bin/bash", "-c", command, NULL };
  int status = -1;

  g_spawn_sync (NULL, (char **) arguments, NULL, G_SPAWN_DEFAULT, NULL, NULL, NULL, NULL, &status,
                NULL);
  if (status != 0)
    g_error ("Failed: %s", command);
}

void
set_privileged (gboolean privileged)
{
  g_assert_no_errno (seteuid (privileged ? 0 : NOBODY));
}

const SbAdapter *
find_adapter (GPtrArray *adapters, const char *name)
{
  for (guint i = 0; i < adapters->len; i++)
    {
      const SbAdapter *adapter = adapters->pdata[i];
      g_autofree char *text = sb_address_to_string (&adapter->address);

      if (g_str_equal (text, name))
        return adapter;
    }
  return NULL;
}
