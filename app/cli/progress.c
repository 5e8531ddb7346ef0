/* Long work, as a terminal shows it. */

#include "app/cli/cli.h"

#include <unistd.h>

static int shown_pct = -1;

void
cli_show_progress (double fraction)
{
  int pct = (int) (100 * CLAMP (fraction, 0, 1));

  if (pct != shown_pct && isatty (STDERR_FILENO))
    fprintf (stderr, "%3d %%\r", shown_pct = pct);
}

void
cli_end_progress (void)
{
  if (shown_pct >= 0)
    fputs ("\x1B[K", stderr);
  shown_pct = -1;
}
