/* Asks before something that could hurt is done to the pilot's motor. */
#pragma once

#include "app/gui/common/pilot.h"
#include "app/gui/common/question.h"

G_BEGIN_DECLS

typedef void (*SbConsentFunc) (SbPilot *pilot);

/* `accepted` is not called if another motor has been selected meanwhile. */
void sb_consent_ask (SbPilot *pilot,
                     const SbQuestion *question,
                     GtkWidget *asker,
                     SbConsentFunc accepted);

G_END_DECLS
