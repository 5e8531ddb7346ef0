/* The faults that motors report, under one set of names. */
#pragma once

#include <glib.h>

/* Sessions store these bits. */
typedef enum
{
  SB_FAULT_UNDER_VOLTAGE = 1 << 0,
  SB_FAULT_OVER_VOLTAGE = 1 << 1,
  SB_FAULT_DRIVER_OVER_TEMPERATURE = 1 << 2,
  SB_FAULT_OVER_TEMPERATURE = 1 << 3,
  SB_FAULT_OVER_CURRENT = 1 << 4,
  SB_FAULT_SHORT_CIRCUIT = 1 << 5,
  SB_FAULT_STALL = 1 << 6,
  SB_FAULT_INPUT_LOST = 1 << 7,
  SB_FAULT_VOLTAGE = 1 << 8, /* the motor does not say which way */
  SB_FAULT_UNDOCUMENTED = 1 << 9,
} SbFault;

#define SB_N_FAULTS 10

/* The names that scripts see. */
GStrv sb_faults_to_names (guint faults);
/* Translated and joined by commas. */
char *sb_faults_to_text (guint faults);
/* The likely causes of one fault, translated. */
const char *sb_fault_get_advice (SbFault fault);
