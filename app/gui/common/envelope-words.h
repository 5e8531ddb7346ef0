#pragma once

#include "app/core/model/motor.h"

/* The bounds of its safety envelope in one translated sentence. */
char *sb_motor_describe_envelope (const SbMotor *motor);
