#include "app/gui/common/page.h"

G_DEFINE_INTERFACE (SbPage, sb_page, GTK_TYPE_WIDGET)

static void
sb_page_default_init (SbPageInterface *iface)
{
}

void
sb_page_set_motor (SbPage *self, SbConnection *connection, SbMotorItem *item)
{
  g_return_if_fail (SB_IS_PAGE (self));

  SB_PAGE_GET_IFACE (self)->set_motor (self, connection, item);
}
