/* Brings a restart about, and waits for evidence of it. Silence is none. */
#pragma once

#include "app/core/bus/bus.h"

typedef enum
{
  SB_RESTART_COMMAND,     /* where sb_motor_can_restart() */
  SB_RESTART_POWER_CYCLE, /* the user is asked for it */
  SB_RESTART_DONE,        /* it has just happened */
} SbRestart;

typedef enum
{
  SB_PROMPT_WITNESS, /* before one is written to RAM */
  SB_PROMPT_POWER_OFF,
  SB_PROMPT_POWER_ON,
} SbPrompt;

typedef struct
{
  SbRestart restart;
  gint64 patience_us; /* for a power cycle */
  /* Optional, and called on the bus's thread with translated sentences. */
  void (*prompt) (SbPrompt prompt, const char *text, gpointer data);
  gpointer data;
  const char *instruction; /* optional: the text of SB_PROMPT_POWER_OFF */
  SbEvidence evidence;     /* for SB_RESTART_DONE; without any, it is the user's word */
  /* Optional. Set on failure if the motor can show no restart, so that the user has to say. */
  gboolean *needs_word;
  /* Optional: the ID that it is to come up on. If it does, it is then its entry's successor. */
  guint new_id;
} SbRestartOptions;

gboolean sb_motor_can_restart (const SbMotor *motor);

/* Returns once the motor is up again. SB_EVIDENCE_NONE is a failure, which leaves RAM as it was:
 * SB_ERROR_NO_REPLY when no restart was seen in time, and SB_ERROR_REFUSED for a motor that moves,
 * has no such command, or whose new ID is taken. Can be cancelled. */
SbEvidence
sb_restart_await (SbBus *bus, guint handle, const SbRestartOptions *options, GError **error);

/* "Evidence of the restart: …", translated. */
char *sb_restart_describe_evidence (SbEvidence evidence);
