/* The settings and state of a SocketCAN network interface. Nothing here prints. */
#pragma once

#include "proto/link/link.h"

#include <net/if.h>

typedef struct
{
  char name[IF_NAMESIZE];
  char driver[32]; /* may be empty */
  int index;
  gboolean is_can;
  gboolean is_up;
  gboolean has_controller; /* FALSE on vcan, which has no bit rate, state or counters */
  gboolean has_device;     /* FALSE on one that slcand made on a serial port */
  gboolean confirms;       /* the driver reports each frame once it has been sent */
  guint bitrate;           /* 0 when unset or unknown */
  guint restart_ms;        /* the kernel ends a bus-off after this long; 0 for never */
  SbLinkHealth health;     /* all but `ack` and `n_bus_offs` */
} SbCanInterface;

/* FALSE when there is no interface of that name. */
gboolean sb_can_interface_read (SbCanInterface *self, const char *name);

/* Sees to it that the interface is up at `bitrate`, and changes nothing if it is. With 0 it only
 * checks, so that reconnecting never undoes what an administrator is doing.
 * One that it sets up also restarts by itself after a bus-off, where its driver can. */
gboolean sb_can_interface_prepare (SbCanInterface *self, guint bitrate, GError **error);

/* Takes the interface down and up again, which ends bus-off and empties its queue. Every driver
 * can do this, unlike a restart by netlink. Each socket on it reports ENETDOWN once. */
gboolean sb_can_interface_restart (const char *name, GError **error);

/* The shell command that (re)starts the interface at `bitrate`; 0 for its own or the default. */
char *sb_can_interface_format_command (const SbCanInterface *self, guint bitrate);
