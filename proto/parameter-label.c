#include "proto/parameter-label.h"

#include "proto/parameter-info.h"

#include <glib/gi18n.h>
#include <math.h>

static SbNaming default_naming;
static _Thread_local gboolean is_pushed;
static _Thread_local SbNaming pushed_naming;

void
sb_naming_set_default (SbNaming naming)
{
  default_naming = naming;
}

void
sb_naming_push (SbNaming naming)
{
  is_pushed = TRUE;
  pushed_naming = naming;
}

void
sb_naming_pop (void)
{
  is_pushed = FALSE;
}

SbNaming
sb_naming_get (void)
{
  return is_pushed ? pushed_naming : default_naming;
}

const char *
sb_parameter_get_label (const SbParameter *self)
{
  return _ (self->info->label);
}

const char *
sb_parameter_get_display_name (const SbParameter *self)
{
  return sb_naming_get () == SB_NAMING_LABELS ? sb_parameter_get_label (self) : self->info->name;
}

const SbParameterInfo *
sb_parameter_info_find (const char *key)
{
  for (const SbProtocol *const *protocol = sb_protocols_list (); *protocol != NULL; protocol++)
    for (guint i = 0; i < G_N_ELEMENTS ((*protocol)->parameter_tables); i++)
      for (const SbParameter *row = (*protocol)->parameter_tables[i];
           row != NULL && row->info != NULL; row++)
        if (g_strcmp0 (row->info->name, key) == 0)
          return row->info;
  return g_strcmp0 (key, sb_parameter_info_zero.name) == 0 ? &sb_parameter_info_zero : NULL;
}

gboolean
sb_parameter_is_choice (const SbParameter *self)
{
  return self->choices != NULL || self->info == &sb_parameter_info_bus_type;
}

gboolean
sb_parameter_is_gain (const SbParameter *self)
{
  const char *name = self->info->name;

  return self->info->group <= SB_GROUP_CURRENT_LOOP &&
         (g_str_has_suffix (name, ".kp") || g_str_has_suffix (name, ".ki") ||
          g_str_has_suffix (name, ".kd"));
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

  return raw * unlimited > 0 && fabs (raw) / self->counts_per_unit >= SB_NO_LIMIT_DEG;
}

gboolean
sb_parameter_values_differ (const SbParameter *self, double raw, double other_raw)
{
  return islessgreater (raw, other_raw) &&
         !(sb_parameter_is_unlimited (self, raw) && sb_parameter_is_unlimited (self, other_raw));
}

gboolean
sb_parameter_says_none (const char *text)
{
  g_autofree char *word = g_strstrip (g_utf8_make_valid (text, -1));
  g_autofree char *folded = g_utf8_casefold (word, -1);
  g_autofree char *none = g_utf8_casefold (C_ ("parameter", "None"), -1);

  return g_str_equal (folded, none) || g_str_equal (folded, "none");
}
