/* Stops the motors that Servobench was moving, if Servobench dies or freezes. No motor has a
 * watchdog that a host can set, so this process, which shares the open link, stands in for one. */
#include "app/guard/orders.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

/* It reads no replies, so it makes up for a lost frame by repeating. */
#define N_ROUNDS 4
#define ROUND_US 20000

static void
send_stops (const SbGuardOrders *orders)
{
  for (int round = 0; round < N_ROUNDS && orders->n_stops > 0; round++)
    {
      usleep (round > 0 ? ROUND_US : 0);
      for (uint32_t i = 0; i < orders->n_stops && i < SB_GUARD_MAX_STOPS; i++)
        {
          const SbGuardStop *stop = &orders->stops[i];

          usleep (stop->pause_us);
          if (write (SB_GUARD_LINK_FD, stop->bytes, stop->length) < 0 && errno != EAGAIN &&
              errno != ENOBUFS)
            return;
        }
    }
}

int
main (void)
{
  static const int ignored[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP, SIGPIPE };
  static SbGuardOrders orders;
  struct pollfd input = { SB_GUARD_ORDERS_FD, POLLIN };

  /* Whatever ends or suspends the program's process group must spare this one. */
  setsid ();
  for (size_t i = 0; i < sizeof ignored / sizeof *ignored; i++)
    signal (ignored[i], SIG_IGN);
  if (send (SB_GUARD_ORDERS_FD, "", 1, 0) != 1)
    {
      fputs ("Servobench starts this program by itself.\n", stderr);
      return 2;
    }

  for (;;)
    {
      int ready = poll (&input, 1, orders.n_stops > 0 ? SB_GUARD_PATIENCE_MS : -1);

      if (ready == 0)
        {
          send_stops (&orders);
          orders.n_stops = 0;
        }
      else if (ready > 0 && recv (SB_GUARD_ORDERS_FD, &orders, sizeof orders, 0) <= 0)
        {
          send_stops (&orders);
          return 0;
        }
    }
}
