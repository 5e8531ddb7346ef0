/* The one error domain. A message is a single translated line: the cause, then the remedy. */
#pragma once

#include <glib.h>

#define SB_ERROR (sb_error_quark ())

typedef enum
{
  SB_ERROR_FAILED,
  SB_ERROR_REFUSED,    /* bad input, turned down before anything was changed */
  SB_ERROR_NOT_FOUND,  /* no such adapter, interface, motor or file */
  SB_ERROR_PERMISSION, /* the message names the command that grants it */
  SB_ERROR_BUSY,       /* another program holds the port */
  SB_ERROR_LINK_LOST,  /* the link is dead, and must be opened again */
  SB_ERROR_QUEUE_FULL, /* one frame was not sent, but the link lives */
  SB_ERROR_NO_REPLY,
  SB_ERROR_UNSUPPORTED,
  SB_ERROR_CANCELLED,
} SbError;

GQuark sb_error_quark (void);

/* What someone typed, fit for a message: UTF-8, with "?" for each control character. */
char *sb_error_quote (const char *text);

/* Sets SB_ERROR_REFUSED from a format, and is FALSE. */
#define SB_REFUSE(error, ...) (g_set_error (error, SB_ERROR, SB_ERROR_REFUSED, __VA_ARGS__), FALSE)
