#pragma once

#include "widgets/picture.h"

G_BEGIN_DECLS

/* Asks for a file, saves the widget's picture there, and tells the user if that fails. */
void sb_picture_request_ask (GtkWidget *widget, SbPictureFunc draw);

G_END_DECLS
