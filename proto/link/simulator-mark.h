/* Lets a client know that the far end of a pseudo-terminal is our simulator. The mark is a window
 * size that no terminal has, so it changes no byte on the line and ends with the terminal. */
#pragma once

#include <glib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define SB_MARK_ROWS 0x5349
#define SB_MARK_COLUMNS 0x4D21

static inline gboolean
sb_terminal_mark_simulated (int fd)
{
  return ioctl (fd, TIOCSWINSZ, &(struct winsize){ SB_MARK_ROWS, SB_MARK_COLUMNS }) == 0;
}

static inline gboolean
sb_terminal_is_simulated (int fd)
{
  struct winsize size = { 0 };

  return fd >= 0 && isatty (fd) && ioctl (fd, TIOCGWINSZ, &size) == 0 &&
         size.ws_row == SB_MARK_ROWS && size.ws_col == SB_MARK_COLUMNS;
}
