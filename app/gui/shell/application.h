#pragma once

#include <adwaita.h>

G_BEGIN_DECLS

/* One process has one window and one bus, so that a second bus is a second process. */
#define SB_TYPE_APPLICATION (sb_application_get_type ())
G_DECLARE_FINAL_TYPE (SbApplication, sb_application, SB, APPLICATION, AdwApplication)

SbApplication *sb_application_new (void);

G_END_DECLS
