#include "proto/error.h"

GQuark
sb_error_quark (void)
{
  return g_quark_from_static_string ("servobench-error");
}
