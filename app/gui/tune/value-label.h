#pragma once

#include "app/core/parameters/values.h"

#include <adwaita.h>

G_BEGIN_DECLS

/* One value in RAM or ROM, with a mark and an explanation for all that qualifies it. */
#define SB_TYPE_VALUE_LABEL (sb_value_label_get_type ())
G_DECLARE_FINAL_TYPE (SbValueLabel, sb_value_label, SB, VALUE_LABEL, AdwBin)

void sb_value_label_show (SbValueLabel *self,
                          const SbSetting *setting,
                          SbStore store,
                          const SbMotor *motor);

/* A new widget that explains every mark. */
GtkWidget *sb_value_label_new_legend (void);

G_END_DECLS
