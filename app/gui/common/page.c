#include "app/gui/common/page.h"

#include "app/core/service/connection.h"

G_DEFINE_INTERFACE (SbPage, sb_page, GTK_TYPE_WIDGET)

static void
sb_page_default_init (SbPageInterface *iface)
{
}

gboolean
sb_page_suits (SbPage *self, SbSource *source)
{
  return g_type_is_a (source != NULL ? G_OBJECT_TYPE (source) : SB_TYPE_CONNECTION,
                      SB_PAGE_GET_IFACE (self)->source_type);
}

void
sb_page_set_motor (SbPage *self, SbSource *source, SbMotorItem *item)
{
  g_return_if_fail (SB_IS_PAGE (self));

  if (sb_page_suits (self, source))
    SB_PAGE_GET_IFACE (self)->set_motor (self, source, item);
  else
    SB_PAGE_GET_IFACE (self)->set_motor (self, NULL, NULL);
}
