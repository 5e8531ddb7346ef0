#include "app/core/base/debug-log.h"
#include "app/core/base/installation.h"
#include "app/gui/shell/application.h"

#include "proto/parameter-label.h"

#include <glib/gi18n.h>

int
main (int argc, char **argv)
{
  g_autoptr (SbApplication) application = NULL;
  g_autofree char *libraries =
      g_strdup_printf ("GTK %u.%u.%u, libadwaita %u.%u.%u", gtk_get_major_version (),
                       gtk_get_minor_version (), gtk_get_micro_version (), adw_get_major_version (),
                       adw_get_minor_version (), adw_get_micro_version ());

  sb_installation_reserve_streams ();
  sb_installation_localize ();
  sb_naming_set_default (SB_NAMING_LABELS);
  g_set_application_name (_ ("Servobench"));
  sb_debug_log_start (argv, libraries);

  application = sb_application_new ();
  return g_application_run (G_APPLICATION (application), argc, argv);
}
