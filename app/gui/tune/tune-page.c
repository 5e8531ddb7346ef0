#include "app/gui/tune/tune-page.h"

#include "app/gui/page.h"

struct _SbTunePage
{
  AdwBin parent_instance;
};

static void
set_motor (SbPage *page, SbConnection *connection, SbMotorItem *item)
{
}

static void
page_init (SbPageInterface *iface)
{
  iface->set_motor = set_motor;
}

G_DEFINE_FINAL_TYPE_WITH_CODE (SbTunePage,
                               sb_tune_page,
                               ADW_TYPE_BIN,
                               G_IMPLEMENT_INTERFACE (SB_TYPE_PAGE, page_init))

static void
sb_tune_page_class_init (SbTunePageClass *klass)
{
}

static void
sb_tune_page_init (SbTunePage *self)
{
}
