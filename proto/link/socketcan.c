#include "proto/link/socketcan.h"

#include "proto/error.h"
#include "proto/link/can-ack.h"
#include "proto/link/can-interface.h"
#include "proto/link/can-recovery.h"
#include "proto/reasons.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <linux/can.h>
#include <linux/can/raw.h>
#include <sys/socket.h>
#include <unistd.h>

#define BATCH_FRAMES 32
/* The default holds only some 30 ms of a full bus. The kernel caps this at rmem_max. */
#define RECEIVE_BUFFER_BYTES (1 << 20)

typedef struct
{
  SbLink link;
  SbCanInterface interface; /* as it was at opening */
  int fd;
  int loss; /* the errno that ended the link */
  SbCanAck ack;
  SbCanRecovery recovery;

  struct can_frame frames[BATCH_FRAMES];
  struct iovec vectors[BATCH_FRAMES];
  struct mmsghdr messages[BATCH_FRAMES];
  int n_read;
  int n_taken;
  gint64 arrival_us;
} SocketCan;

static void
set_lost_error (const SocketCan *self, GError **error)
{
  g_set_error (error, SB_ERROR, SB_ERROR_LINK_LOST,
               _ ("%s went down or was unplugged; plug the adapter in and bring it up again"),
               self->interface.name);
  sb_error_set_reasons (error, SB_REASONS ("interface-gone", .texts = { self->interface.name }));
}

static struct can_frame
make_wire_frame (const SbFrame *frame)
{
  struct can_frame wire = { .can_id = frame->can_id, .can_dlc = frame->length };

  if (frame->flags & SB_FRAME_EXTENDED)
    wire.can_id |= CAN_EFF_FLAG;
  if (frame->flags & SB_FRAME_REMOTE)
    wire.can_id |= CAN_RTR_FLAG;
  memcpy (wire.data, frame->data, frame->length);
  return wire;
}

/* FALSE where there is no controller to ask. */
static gboolean
read_state (SocketCan *self, SbCanInterface *present)
{
  if (!self->interface.has_controller || self->loss != 0 ||
      !sb_can_interface_read (present, self->interface.name))
    return FALSE;
  sb_can_recovery_note_state (&self->recovery, present->health.state,
                              sb_clock_now_us (self->link.clock));
  return TRUE;
}

/* Without the privilege the restart fails at once, and has changed nothing. */
static void
recover (SocketCan *self)
{
  SbCanInterface present;
  int code;

  if (!sb_can_recovery_take_turn (&self->recovery, sb_clock_now_us (self->link.clock)) ||
      !read_state (self, &present) || present.health.state != SB_CAN_STATE_BUS_OFF ||
      !sb_can_interface_restart (self->interface.name, NULL))
    return;
  /* Reading the socket's error clears it, or our own restart would pass for an unplug. */
  getsockopt (self->fd, SOL_SOCKET, SO_ERROR, &code, &(socklen_t){ sizeof code });
  read_state (self, &present);
}

static gboolean
socketcan_send (SbLink *link, const SbFrame *frame, GError **error)
{
  SocketCan *self = (SocketCan *) link;
  struct can_frame wire;

  g_return_val_if_fail (frame->length <= SB_CAN_MAX_BYTES, FALSE);

  wire = make_wire_frame (frame);

  /* The frame is offered whatever comes of this: some adapters recover without saying so. */
  recover (self);
  if (self->interface.confirms)
    sb_can_ack_note_sent (&self->ack, sb_clock_now_us (link->clock));
  if (self->loss == 0)
    {
      if (write (self->fd, &wire, sizeof wire) >= 0)
        return TRUE;
      if (errno == ENOBUFS || errno == EAGAIN)
        {
          g_set_error (error, SB_ERROR, SB_ERROR_QUEUE_FULL,
                       _ ("Frames are not leaving %s; check the motors' power, the wiring, the "
                          "termination and the bit rate"),
                       self->interface.name);
          return FALSE;
        }
      self->loss = errno;
    }
  set_lost_error (self, error);
  return FALSE;
}

/* FALSE when the socket had neither frames nor a new error. */
static gboolean
read_batch (SocketCan *self)
{
  int count = recvmmsg (self->fd, self->messages, BATCH_FRAMES, 0, NULL);
  gboolean failed = count < 0 && errno != EAGAIN && errno != EINTR;

  if (failed)
    self->loss = errno;
  self->n_read = MAX (count, 0);
  self->n_taken = 0;
  self->arrival_us = sb_clock_now_us (self->link.clock);
  return count > 0 || failed;
}

static void
translate_frame (const struct can_frame *wire, SbFrame *frame)
{
  *frame = (SbFrame){
    .can_id = wire->can_id & CAN_EFF_MASK,
    .flags = (wire->can_id & CAN_EFF_FLAG ? SB_FRAME_EXTENDED : 0) |
             (wire->can_id & CAN_RTR_FLAG ? SB_FRAME_REMOTE : 0) |
             (wire->can_id & CAN_ERR_FLAG ? SB_FRAME_ERROR : 0),
    .length = MIN (wire->can_dlc, SB_CAN_MAX_BYTES),
  };
  if ((frame->flags & SB_FRAME_REMOTE) == 0)
    memcpy (frame->data, wire->data, frame->length);
}

static gboolean
take_frame (SocketCan *self, SbFrame *frame)
{
  while (self->n_taken < self->n_read)
    {
      int i = self->n_taken++;

      if (self->messages[i].msg_hdr.msg_flags & MSG_CONFIRM)
        {
          sb_can_ack_note_confirmed (&self->ack);
          continue;
        }
      translate_frame (&self->frames[i], frame);
      frame->time_us = self->arrival_us;
      if (frame->flags & SB_FRAME_ERROR)
        {
          sb_can_ack_note_error (&self->ack, frame);
          sb_can_recovery_note_error (&self->recovery, frame);
          recover (self);
        }
      return TRUE;
    }
  return FALSE;
}

static SbReceive
socketcan_receive (SbLink *link, SbFrame *frame, gint64 deadline_us, GError **error)
{
  SocketCan *self = (SocketCan *) link;

  while (!take_frame (self, frame))
    {
      SbWait result;

      /* The socket reports its error once, ahead of the frames that it still holds. */
      if (self->loss != 0)
        {
          if (read_batch (self))
            continue;
          set_lost_error (self, error);
          return SB_RECEIVE_LOST;
        }

      result = sb_clock_wait (link->clock, self->fd, deadline_us);
      if (result == SB_WAIT_TIMEOUT)
        sb_can_ack_note_idle (&self->ack, sb_clock_now_us (link->clock));
      if (result == SB_WAIT_TIMEOUT || result == SB_WAIT_WOKEN)
        return SB_RECEIVE_NOTHING;
      if (!read_batch (self) && result == SB_WAIT_HANGUP)
        self->loss = ENETDOWN;
    }
  return SB_RECEIVE_FRAME;
}

static void
socketcan_get_health (SbLink *link, SbLinkHealth *health)
{
  SocketCan *self = (SocketCan *) link;
  SbCanInterface present;

  if (read_state (self, &present))
    *health = present.health;
  health->n_bus_offs = self->recovery.n_bus_offs;
  health->ack = sb_can_ack_classify (&self->ack, health);
}

static void
socketcan_free (SbLink *link)
{
  SocketCan *self = (SocketCan *) link;

  close (self->fd);
  g_free (self);
}

static int
socketcan_get_fd (const SbLink *link)
{
  return ((const SocketCan *) link)->fd;
}

static gsize
socketcan_pack (const SbFrame *frame, guint8 *bytes)
{
  struct can_frame wire = make_wire_frame (frame);

  memcpy (bytes, &wire, sizeof wire);
  return sizeof wire;
}

static const SbLinkClass socketcan_class = {
  .send = socketcan_send,
  .receive = socketcan_receive,
  .get_health = socketcan_get_health,
  .free = socketcan_free,
  .get_fd = socketcan_get_fd,
  .pack = socketcan_pack,
};

static void
explain (const char *name, int code, GError **error)
{
  if (code == EAFNOSUPPORT || code == EPROTONOSUPPORT)
    g_set_error (error, SB_ERROR, SB_ERROR_UNSUPPORTED,
                 _ ("Cannot use %s, as this kernel has no SocketCAN; run “sudo modprobe can_raw”, "
                    "or use a serial CAN adapter as slcan:PORT"),
                 name);
  else if (code == ENODEV)
    g_set_error (error, SB_ERROR, SB_ERROR_NOT_FOUND,
                 _ ("There is no interface %s; plug the adapter in, or find its name with "
                    "“servobench-cli buses”"),
                 name);
  else
    g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
                 _ ("Cannot open %s (%s); check that this program may use CAN sockets"), name,
                 g_strerror (code));
}

static gboolean
bind_socket (int fd, const SbCanInterface *interface, GError **error)
{
  const struct sockaddr_can address = { .can_family = AF_CAN, .can_ifindex = interface->index };
  const can_err_mask_t reports = CAN_ERR_MASK;
  const int buffer_bytes = RECEIVE_BUFFER_BYTES;
  const int own_frames = interface->confirms;

  /* The link works without any of these. */
  setsockopt (fd, SOL_SOCKET, SO_RCVBUF, &buffer_bytes, sizeof buffer_bytes);
  setsockopt (fd, SOL_CAN_RAW, CAN_RAW_ERR_FILTER, &reports, sizeof reports);
  setsockopt (fd, SOL_CAN_RAW, CAN_RAW_RECV_OWN_MSGS, &own_frames, sizeof own_frames);

  if (bind (fd, (const struct sockaddr *) &address, sizeof address) == 0)
    return TRUE;
  explain (interface->name, errno, error);
  return FALSE;
}

static SbLink *
socketcan_new (int fd, const SbCanInterface *interface, SbClock *clock)
{
  SocketCan *self = g_new0 (SocketCan, 1);

  self->link = (SbLink){ &socketcan_class, clock, SB_MEDIUM_CAN, interface->bitrate };
  self->interface = *interface;
  self->fd = fd;
  self->recovery.restart_ms = interface->restart_ms;
  sb_can_recovery_note_state (&self->recovery, interface->health.state, sb_clock_now_us (clock));
  for (int i = 0; i < BATCH_FRAMES; i++)
    {
      self->vectors[i] = (struct iovec){ &self->frames[i], sizeof self->frames[i] };
      self->messages[i].msg_hdr = (struct msghdr){ .msg_iov = &self->vectors[i], .msg_iovlen = 1 };
    }
  return &self->link;
}

SbLink *
sb_socketcan_open (const char *name, guint bitrate, SbClock *clock, GError **error)
{
  SbCanInterface interface;
  gboolean exists = sb_can_interface_read (&interface, name);
  int fd;

  if (exists && !interface.is_can)
    {
      g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                   _ ("%s is not a CAN interface; list the interfaces with “servobench-cli buses”"),
                   name);
      return NULL;
    }

  /* Comes before the missing interface, for which no adapter would be the remedy. */
  fd = socket (PF_CAN, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, CAN_RAW);
  if (fd < 0)
    {
      explain (name, errno, error);
      return NULL;
    }

  if (!exists)
    explain (name, ENODEV, error);
  else if (sb_can_interface_prepare (&interface, bitrate, error) &&
           bind_socket (fd, &interface, error))
    return socketcan_new (fd, &interface, clock);
  close (fd);
  return NULL;
}
