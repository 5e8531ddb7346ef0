/* A new value for a parameter, checked but not yet planned. Nothing here sends anything, and each
 * failure is SB_ERROR_REFUSED. */
#pragma once

#include "app/core/parameters/values.h"

typedef struct
{
  const SbParameter *parameter;
  double raw;
} SbEdit;

/* Whether the motor can write that parameter in that store at all. */
gboolean sb_motor_check_form (const SbMotor *motor,
                              const SbParameter *parameter,
                              SbStore store,
                              GError **error);

/* From a typed number in users' units, within the manual's range; or "none" for no limit. */
gboolean sb_edit_parse (SbEdit *self,
                        const SbMotor *motor,
                        const SbParameter *parameter,
                        SbStore store,
                        const char *text,
                        GError **error);
/* The same, but a value that the motor has held is taken too, whatever the manual says. */
gboolean sb_edit_parse_setting (SbEdit *self,
                                const SbMotor *motor,
                                const SbSetting *setting,
                                SbStore store,
                                const char *text,
                                GError **error);

/* For a raw value that a motor has held in either store. The two may differ in precision. */
gboolean sb_edit_fit (SbEdit *self, SbStore store, GError **error);
