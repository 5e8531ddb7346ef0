#pragma once

#include "app/core/service/source.h"

#include <gtk/gtk.h>

G_BEGIN_DECLS

/* A part of a view, which works on the selected motor. */
#define SB_TYPE_PAGE (sb_page_get_type ())
G_DECLARE_INTERFACE (SbPage, sb_page, SB, PAGE, GtkWidget)

struct _SbPageInterface
{
  GTypeInterface parent_interface;

  GType source_type; /* it is given no source of another type */

  /* Either may be NULL. Work that is under way stays with the motor that it began on. */
  void (*set_motor) (SbPage *self, SbSource *source, SbMotorItem *item);
};

/* With NULL, whether it is for a connection. */
gboolean sb_page_suits (SbPage *self, SbSource *source);
/* A page that could send something is not even given a source that may not. */
void sb_page_set_motor (SbPage *self, SbSource *source, SbMotorItem *item);

G_END_DECLS
