#include "proto/link/address.h"
