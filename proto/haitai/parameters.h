#pragma once

#include "proto/parameter.h"

extern const SbParameter sb_haitai_parameters[];
