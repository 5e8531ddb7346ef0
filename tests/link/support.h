/* What the tests of links share. */
#pragma once

#include "proto/error.h"
#include "proto/link/open.h"
#include "tests/support/frames.h"

/* Bounds the wait for something that must come; no test waits this long when it passes. */
#define PATIENCE_US (20 * G_USEC_PER_SEC)

/* A pseudo-terminal in its default state, whose master plays the adapter. */
typedef struct
{
  SbClock *clock;
  int master;
  char *path;
  SbLink *link; /* freed with the fixture */
} Terminal;

void terminal_set_up (Terminal *self, gconstpointer data);
void terminal_tear_down (Terminal *self, gconstpointer data);
void terminal_unplug (Terminal *self);
/* Waits until the terminal holds `length` bytes for the link, as it passes them on in its time. */
void terminal_await_input (Terminal *self, int length);

#define add_terminal_test(name, function)                                                          \
  g_test_add (name, Terminal, NULL, terminal_set_up, function, terminal_tear_down)

/* These take a bus name as a format. Each also asserts that nothing is printed. */
SbLink *open_link (SbClock *clock, const char *format, ...) G_GNUC_PRINTF (2, 3);
void assert_open_fails (SbError code, const char *pattern, const char *format, ...)
    G_GNUC_PRINTF (3, 4);

/* Asserts that the message is one line that matches a glob. */
void assert_message (const GError *error, SbError code, const char *pattern);

void write_bytes (int fd, const void *bytes, gsize length);
void read_bytes (int fd, void *bytes, gsize length);

void send_text (SbLink *link, const char *text);
SbFrame receive_frame (SbLink *link);
void assert_receives (SbLink *link, const char *text);
void assert_receives_nothing (SbLink *link);
void assert_lost (SbLink *link);
/* Sends all 256 byte values each way between an RS485 link and the descriptor of its far end. */
void assert_transparent (SbLink *link, int fd);
