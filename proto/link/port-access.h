/* Why a serial port cannot be used, found out without opening it. */
#pragma once

#include <glib.h>

/* The process that holds flock() on the port; 0 when there is none or it cannot be seen. */
int sb_port_find_holder (const char *path);

/* Sets `error` to the cause and the remedy for an errno from opening or locking the port. */
void sb_port_explain (const char *path, int code, GError **error);
