#include "proto/sim/pty-link.h"

#include "proto/error.h"
#include "proto/link/simulator-mark.h"
#include "proto/link/slcan-codec.h"
#include "proto/reasons.h"

/* The kernel's own termios, which holds the rate as a number. */
#include <asm/termbits.h>
#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define SLCAN_OK "\r"
#define SLCAN_ERROR "\a"

typedef struct
{
  SbLink link;
  int master_fd;
  int slave_fd; /* held, or the master would report a hang-up whenever there is no client */

  guint8 input[SB_FRAME_MAX_BYTES];
  gsize input_length;
  gsize input_taken;

  char line[SB_SLCAN_LINE_MAX + 1];
  gsize line_length;
  gboolean channel_open;
} Pty;

static const guint slcan_bitrates[] = { 10000,  20000,  50000,  100000, 125000,
                                        250000, 500000, 800000, 1000000 };

/* Like an adapter, it loses what its client does not read. */
static gboolean
put (Pty *self, const void *bytes, gsize length)
{
  return write (self->master_fd, bytes, length) == (gssize) length;
}

static gboolean
pty_send (SbLink *link, const SbFrame *frame, GError **error)
{
  Pty *self = (Pty *) link;
  char line[SB_SLCAN_LINE_MAX];

  if (link->medium == SB_MEDIUM_RS485)
    put (self, frame->data, frame->length);
  else if (self->channel_open)
    put (self, line, sb_slcan_encode (frame, line));
  return TRUE;
}

static const char *
obey_slcan_command (Pty *self, gsize length)
{
  const char *line = self->line;

  if (length == 0)
    return SLCAN_OK;
  if (length == 1 && line[0] == 'V')
    return "V0101" SLCAN_OK;
  if (length == 1 && line[0] == 'F')
    return "F00" SLCAN_OK;
  if (length == 1 && line[0] == (self->channel_open ? 'C' : 'O'))
    {
      self->channel_open = !self->channel_open;
      return SLCAN_OK;
    }
  if (length == 2 && line[0] == 'S' && line[1] >= '0' && line[1] <= '8' && !self->channel_open)
    {
      self->link.bitrate = slcan_bitrates[line[1] - '0'];
      return SLCAN_OK;
    }
  return SLCAN_ERROR;
}

/* TRUE when the byte completes a frame. */
static gboolean
push_slcan (Pty *self, guint8 byte, SbFrame *frame)
{
  gsize length = self->line_length;
  const char *answer;

  if (byte != '\r')
    {
      if (length < sizeof self->line && byte != '\n')
        self->line[self->line_length++] = byte;
      return FALSE;
    }

  self->line_length = 0;
  if (self->channel_open && sb_slcan_decode (self->line, length, frame))
    return TRUE;
  answer = obey_slcan_command (self, length);
  put (self, answer, strlen (answer));
  return FALSE;
}

void
sb_sim_pty_answer (SbLink *link, const SbFrame *frame, gboolean taken)
{
  const char *answer = frame->flags & SB_FRAME_EXTENDED ? "Z" SLCAN_OK : "z" SLCAN_OK;

  if (!taken)
    answer = SLCAN_ERROR;
  if (link->medium == SB_MEDIUM_CAN)
    put ((Pty *) link, answer, strlen (answer));
}

static gboolean
take_frame (Pty *self, SbFrame *frame)
{
  struct termios2 settings;

  while (self->link.medium == SB_MEDIUM_CAN && self->input_taken < self->input_length)
    if (push_slcan (self, self->input[self->input_taken++], frame))
      return TRUE;
  if (self->input_taken == self->input_length)
    return FALSE;

  if (ioctl (self->slave_fd, TCGETS2, &settings) == 0 && settings.c_ospeed != 0)
    self->link.bitrate = settings.c_ospeed;
  *frame = (SbFrame){ .length = self->input_length };
  memcpy (frame->data, self->input, self->input_length);
  self->input_taken = self->input_length;
  return TRUE;
}

static SbReceive
pty_receive (SbLink *link, SbFrame *frame, gint64 deadline_us, GError **error)
{
  Pty *self = (Pty *) link;

  if (self->input_taken == self->input_length)
    {
      SbWait wait = sb_clock_wait (link->clock, self->master_fd, deadline_us);
      gssize length = 0;

      if (wait == SB_WAIT_HANGUP)
        {
          g_set_error_literal (error, SB_ERROR, SB_ERROR_LINK_LOST,
                               _ ("The pseudo-terminal was closed; start the simulator again"));
          sb_error_set_reasons (error, SB_REASONS ("pty-hung-up"));
          return SB_RECEIVE_LOST;
        }
      if (wait == SB_WAIT_READABLE)
        length = read (self->master_fd, self->input, sizeof self->input);
      self->input_length = MAX (length, 0);
      self->input_taken = 0;
    }
  return take_frame (self, frame) ? SB_RECEIVE_FRAME : SB_RECEIVE_NOTHING;
}

static void
pty_free (SbLink *link)
{
  Pty *self = (Pty *) link;

  if (self->slave_fd >= 0)
    close (self->slave_fd);
  if (self->master_fd >= 0)
    close (self->master_fd);
  g_free (self);
}

static const SbLinkClass pty_class = {
  .send = pty_send,
  .receive = pty_receive,
  .free = pty_free,
};

static gboolean
open_pair (Pty *self, char *path, gsize size)
{
  /* Raw from the start: a terminal's echo would send every reply back as a request. */
  struct termios2 raw = { .c_cflag = B115200 | CS8 | CREAD | CLOCAL, .c_cc[VMIN] = 1 };

  self->master_fd = posix_openpt (O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (self->master_fd < 0 || grantpt (self->master_fd) != 0 || unlockpt (self->master_fd) != 0 ||
      ptsname_r (self->master_fd, path, size) != 0)
    return FALSE;
  self->slave_fd = open (path, O_RDWR | O_NOCTTY | O_CLOEXEC);
  return self->slave_fd >= 0 && ioctl (self->slave_fd, TCSETS2, &raw) == 0 &&
         sb_terminal_mark_simulated (self->slave_fd);
}

SbLink *
sb_sim_pty_open (SbMedium medium, SbClock *clock, char **path, GError **error)
{
  Pty *self = g_new0 (Pty, 1);
  char name[64];

  self->link = (SbLink){ &pty_class, clock, medium, sb_medium_get_default_bitrate (medium) };
  self->slave_fd = -1;
  if (!open_pair (self, name, sizeof name))
    {
      g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
                   _ ("Cannot create a pseudo-terminal (%s); check that /dev/pts is mounted"),
                   g_strerror (errno));
      pty_free (&self->link);
      return NULL;
    }
  *path = g_strdup (name);
  return &self->link;
}
