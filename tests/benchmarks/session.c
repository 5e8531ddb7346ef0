/* Prints the least milliseconds to open a session and read its overview: bench-session FILE END_S
 */

#include "app/core/session/history.h"

#include <stdlib.h>

#define N_COLUMNS 1000
#define N_TRIES 10

int
main (int argc, char **argv)
{
  gint64 least_us = G_MAXINT64;

  g_return_val_if_fail (argc == 3, EXIT_FAILURE);

  for (guint i = 0; i < N_TRIES; i++)
    {
      gint64 end_us = (gint64) (g_ascii_strtod (argv[2], NULL) * G_USEC_PER_SEC);
      gint64 start_us = g_get_monotonic_time ();
      g_autoptr (GError) error = NULL;
      g_autoptr (SbSession) session = sb_session_open (argv[1], FALSE, &error);
      SbHistory *history =
          session == NULL
              ? NULL
              : sb_history_read (session,
                                 &(SbHistoryRequest){ 0, end_us, end_us / N_COLUMNS, G_MAXUINT64 },
                                 &error);

      g_assert_no_error (error);
      least_us = MIN (least_us, g_get_monotonic_time () - start_us);
      sb_history_free (history);
    }
  g_print ("%f\n", (double) least_us / 1000);
  return EXIT_SUCCESS;
}
