#include "proto/parameter-label.h"

#include "proto/parameter-info.h"

#include <glib/gi18n.h>
#include <math.h>

/* Ten thousand turns. */
#define OUT_OF_REACH_DEG 3600000

static SbNaming default_naming;

void
sb_naming_set_default (SbNaming naming)
{
  default_naming = naming;
}

SbNaming
sb_naming_get_default (void)
{
  return default_naming;
}

const char *
sb_parameter_get_label (const SbParameter *self)
{
  return _ (self->info->label);
}

const char *
sb_parameter_get_display_name (const SbParameter *self)
{
  return default_naming == SB_NAMING_LABELS ? sb_parameter_get_label (self) : self->info->name;
}

const SbParameter *
sb_parameter_find_any (const char *key)
{
  for (const SbProtocol *const *protocol = sb_protocols_list (); *protocol != NULL; protocol++)
    for (guint i = 0; i < G_N_ELEMENTS ((*protocol)->parameter_tables); i++)
      for (const SbParameter *row = (*protocol)->parameter_tables[i];
           row != NULL && row->info != NULL; row++)
        if (g_strcmp0 (row->info->name, key) == 0)
          return row;
  return NULL;
}

const char *
sb_parameter_get_word (const SbParameter *self, double raw)
{
  if (self->info == &sb_parameter_info_bus_type)
    return raw == SB_BUS_TYPE_NONE    ? C_ ("parameter", "None")
           : raw == SB_BUS_TYPE_RS485 ? "RS485"
           : raw == SB_BUS_TYPE_CAN   ? "CAN"
                                      : NULL;
  return sb_parameter_is_unlimited (self, raw) ? C_ ("parameter", "None") : NULL;
}

double
sb_parameter_get_unlimited (const SbParameter *self)
{
  /* Not G_MININT32, which a drive could not negate. */
  if (self->info == &sb_parameter_info_angle_min)
    return MAX (self->min, -G_MAXINT32);
  return self->info == &sb_parameter_info_angle_max ? MIN (self->max, G_MAXINT32) : NAN;
}

gboolean
sb_parameter_is_unlimited (const SbParameter *self, double raw)
{
  double unlimited = sb_parameter_get_unlimited (self);

  return raw * unlimited > 0 && round (fabs (raw) / self->counts_per_unit) >= OUT_OF_REACH_DEG;
}

gboolean
sb_parameter_values_differ (const SbParameter *self, double raw, double other_raw)
{
  return islessgreater (raw, other_raw) &&
         !(sb_parameter_is_unlimited (self, raw) && sb_parameter_is_unlimited (self, other_raw));
}
