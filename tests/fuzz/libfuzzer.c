/* Hands libFuzzer's inputs to the target that SB_FUZZ_TARGET names. */
#include "tests/fuzz/targets.h"

#include <locale.h>

int LLVMFuzzerTestOneInput (const guint8 *bytes, gsize length);

static const FuzzTarget *
set_up (void)
{
  const FuzzTarget *target = fuzz_targets;

  setlocale (LC_ALL, "C.UTF-8");
  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  while (target->name != NULL && g_strcmp0 (target->name, g_getenv ("SB_FUZZ_TARGET")) != 0)
    target++;
  if (target->name == NULL)
    g_error ("SB_FUZZ_TARGET names no target");
  return target;
}

int
LLVMFuzzerTestOneInput (const guint8 *bytes, gsize length)
{
  static const FuzzTarget *target;

  if (target == NULL)
    target = set_up ();
  target->run (length > 0 ? bytes : (const guint8 *) "", length);
  return 0;
}
