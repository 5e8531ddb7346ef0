/* Gives the motors that are plotted together colours of their own, as far as those go. */
#pragma once

#include <gio/gio.h>

/* `plotted` and `before` are some of `motors`, which are SbMotorItem. Those that were plotted
 * before keep their styles, and no two of all the motors ever share one. */
void sb_styles_tell_apart (GListModel *motors, GPtrArray *plotted, GPtrArray *before);
