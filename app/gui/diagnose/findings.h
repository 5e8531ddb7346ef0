/* What the health page says of a motor and of a recording. Each adds to a card. */
#pragma once

#include "app/core/service/replay.h"
#include "app/gui/diagnose/health-card.h"

/* `sample` has the last value of each channel. */
void sb_findings_add_motor (SbHealthCard *card, const SbMotor *motor, const SbSample *sample);
/* The trouble with its bus and with itself, up to the playhead. */
void sb_findings_add_recording (SbHealthCard *card, SbReplay *replay);
void sb_findings_add_recording_figures (SbHealthCard *card, SbReplay *replay);
