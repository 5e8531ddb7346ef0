#pragma once

#include "app/gui/common/connection.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* A page of the side panel, which works on the selected motor. */
#define SB_TYPE_PAGE (sb_page_get_type ())
G_DECLARE_INTERFACE (SbPage, sb_page, SB, PAGE, GtkWidget)

struct _SbPageInterface
{
  GTypeInterface parent_interface;

  /* Either may be NULL. Work that is under way stays with the motor that it began on. */
  void (*set_motor) (SbPage *self, SbConnection *connection, SbMotorItem *item);
};

void sb_page_set_motor (SbPage *self, SbConnection *connection, SbMotorItem *item);

G_END_DECLS
