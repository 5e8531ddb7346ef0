/* Opening, locking and setting up a serial port or a pseudo-terminal. */
#pragma once

#include <glib.h>

/* Gives a non-blocking descriptor of a raw 8N1 line with no input waiting, or -1. */
int sb_port_open (const char *path, guint baud, GError **error);
void sb_port_close (int fd);
