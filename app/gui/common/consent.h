/* Asks before something that could hurt is done to the control's motor. */
#pragma once

#include "app/core/service/manual-control.h"
#include "app/gui/common/question.h"

G_BEGIN_DECLS

typedef void (*SbConsentFunc) (SbManualControl *control);

/* `accepted` is not called if another motor has been selected meanwhile. */
void sb_consent_ask (SbManualControl *control,
                     const SbQuestion *question,
                     GtkWidget *asker,
                     SbConsentFunc accepted);

G_END_DECLS
