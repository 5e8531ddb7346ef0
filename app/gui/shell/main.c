#include "app/core/base/installation.h"
#include "app/gui/shell/application.h"

#include <glib/gi18n.h>

int
main (int argc, char **argv)
{
  g_autoptr (SbApplication) application = NULL;

  sb_installation_reserve_streams ();
  sb_installation_localize ();
  g_set_application_name (_ ("Servobench"));

  application = sb_application_new ();
  return g_application_run (G_APPLICATION (application), argc, argv);
}
