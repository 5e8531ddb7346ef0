#include "proto/parameter.h"

#include "proto/codec.h"
#include "proto/error.h"
#include "proto/parameter-label.h"

#include <float.h>
#include <glib/gi18n.h>
#include <math.h>

static const char *const group_labels[SB_N_GROUPS] = {
  N_ ("Speed Loop"), N_ ("Position Loop"),    N_ ("Current Loop"), N_ ("Limits"),
  N_ ("Ramps"),      N_ ("Fault Thresholds"), N_ ("Bus"),
};

static const struct
{
  const char *name;
  const char *symbol;
} units[] = {
  [SB_UNIT_NONE] = { "", "" },
  [SB_UNIT_IQ_A] = { "A", "A" },
  [SB_UNIT_A] = { "A", "A" },
  [SB_UNIT_V] = { "V", "V" },
  [SB_UNIT_DEG] = { "deg", "°" },
  [SB_UNIT_DPS] = { "dps", "°/s" },
  [SB_UNIT_DPS_PER_S] = { "dps/s", "°/s²" },
  [SB_UNIT_PERCENT] = { "%", "%" },
  [SB_UNIT_BITS_PER_S] = { "bit/s", "bit/s" },
};

static gint
compare_groups (gconstpointer a, gconstpointer b)
{
  const SbParameter *const *first = a;
  const SbParameter *const *second = b;

  return (int) (*first)->info->group - (int) (*second)->info->group;
}

GPtrArray *
sb_parameters_list (const SbDialect *dialect, SbEffort effort)
{
  const SbProtocol *protocol = dialect->protocol;
  GPtrArray *list = g_ptr_array_new ();

  for (guint i = 0; i < G_N_ELEMENTS (protocol->parameter_tables); i++)
    for (const SbParameter *row = protocol->parameter_tables[i]; row != NULL && row->info != NULL;
         row++)
      if ((row->only_with == SB_EFFORT_NONE || row->only_with == effort) &&
          (sb_dialect_can (dialect, SB_OP_WRITE_RAM, row->registers[SB_STORE_RAM].block) ||
           sb_dialect_can (dialect, SB_OP_READ_ROM, row->registers[SB_STORE_ROM].block)))
        g_ptr_array_add (list, (gpointer) row);
  g_ptr_array_sort (list, compare_groups);
  return list;
}

const char *
sb_group_get_label (SbGroup group)
{
  return _ (group_labels[group]);
}

const char *
sb_unit_get_name (SbUnit unit)
{
  return units[unit].name;
}

const char *
sb_unit_get_symbol (SbUnit unit)
{
  return units[unit].symbol;
}

static double
get_counts_per_unit (const SbParameter *self, const SbGearing *gearing)
{
  switch (self->info->unit)
    {
    case SB_UNIT_IQ_A:
      return 1 / gearing->amps_per_count;
    case SB_UNIT_DEG:
    case SB_UNIT_DPS:
    case SB_UNIT_DPS_PER_S:
      return self->counts_per_unit * gearing->ratio;
    default:
      return self->counts_per_unit;
    }
}

double
sb_parameter_to_value (const SbParameter *self, const SbGearing *gearing, double raw)
{
  if (self->choices != NULL)
    return raw >= 0 && raw <= self->max ? (double) self->choices[(guint) raw] : NAN;
  return raw / get_counts_per_unit (self, gearing);
}

gboolean
sb_parameter_can_hold (const SbParameter *self, SbStore store, double raw)
{
  const SbRegister *reg = &self->registers[store];
  double min = (double) G_MININT64;
  double max = (double) G_MAXINT64;

  if (reg->high_block == 0)
    sb_number_get_range (reg->type, &min, &max);
  return raw >= min && raw <= max;
}

static double
get_min (const SbParameter *self, SbStore store)
{
  return self->registers[store].symmetric ? 0 : self->min;
}

gboolean
sb_parameter_is_in_range (const SbParameter *self, SbStore store, double raw)
{
  return (raw >= get_min (self, store) && raw <= self->max) || (raw == 0 && self->may_be_unset);
}

static double
quantise (const SbParameter *self, const SbGearing *gearing, double value, gboolean is_float)
{
  double raw = value * get_counts_per_unit (self, gearing);

  if (self->choices != NULL)
    {
      for (guint i = 0; i <= (guint) self->max; i++)
        if (self->choices[i] == value)
          return i;
      return value > self->max && value == round (value) ? value : NAN;
    }
  /* Adding 0 turns -0 into 0. */
  return (is_float && fabs (raw) <= FLT_MAX ? (float) raw : round (raw)) + 0.0;
}

double
sb_parameter_quantise (const SbParameter *self,
                       SbStore store,
                       const SbGearing *gearing,
                       double value)
{
  double raw = quantise (self, gearing, value, self->registers[store].type == SB_F32);

  return sb_parameter_can_hold (self, store, raw) ? raw : NAN;
}

gboolean
sb_parameter_to_raw (const SbParameter *self,
                     SbStore store,
                     const SbGearing *gearing,
                     double value,
                     double *raw,
                     GError **error)
{
  const SbRegister *reg = &self->registers[store];
  const char *name = sb_parameter_get_display_name (self);
  gboolean is_float = reg->type == SB_F32;
  SbParameter bounded = *self;
  g_autofree char *range = NULL;

  bounded.min = get_min (self, store);
  *raw = quantise (self, gearing, value, is_float);
  if (!sb_parameter_is_in_range (self, store, *raw) || (value < 0 && bounded.min >= 0))
    {
      range = sb_parameter_describe_range (&bounded, gearing);
      g_set_error (error, SB_ERROR, SB_ERROR_REFUSED, _ ("%s cannot be %.10g. It takes %s."), name,
                   value, range);
    }
  else if (!is_float && self->choices == NULL && self->info->unit == SB_UNIT_NONE &&
           self->counts_per_unit == 1 && *raw != value)
    g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                 _ ("%s cannot be %.10g. It takes whole numbers only."), name, value);
  else if (*raw == 0 && value != 0 && self->choices == NULL)
    g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                 _ ("%s cannot be %.10g: that would be rounded to 0. Enter 0, or a larger value."),
                 name, value);
  else
    return TRUE;
  return FALSE;
}

char *
sb_parameter_format (const SbParameter *self, const SbGearing *gearing, double raw)
{
  gboolean is_float = raw != round (raw) || self->registers[SB_STORE_ROM].type == SB_F32;
  double value = sb_parameter_to_value (self, gearing, raw);
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  char format[8];

  if (isnan (value))
    value = raw;
  /* Never fewer than two decimals' worth, or 5.01 A would pass for 5 A. */
  for (int digits = fabs (value) >= 1 && isfinite (value) ? MIN ((int) log10 (fabs (value)) + 3, 17)
                                                          : 3;
       digits <= 17; digits++)
    {
      g_snprintf (format, sizeof format, "%%.%dg", digits);
      g_ascii_formatd (text, sizeof text, format, value);
      if (quantise (self, gearing, g_ascii_strtod (text, NULL), is_float) == raw)
        break;
    }
  return g_strdup (text);
}

char *
sb_parameter_describe_range (const SbParameter *self, const SbGearing *gearing)
{
  const char *symbol = sb_unit_get_symbol (self->info->unit);
  g_autofree char *min = sb_parameter_format (self, gearing, self->min);
  g_autofree char *max = sb_parameter_format (self, gearing, self->max);
  GString *text = g_string_new (NULL);

  if (self->choices != NULL)
    for (guint i = 0; i <= (guint) self->max; i++)
      g_string_append_printf (text, "%s%u", i > 0 ? ", " : "", self->choices[i]);
  else if (self->max == FLT_MAX)
    g_string_printf (text, _ ("%s or more"), min);
  else
    g_string_printf (text, _ ("%s to %s"), min, max);
  if (*symbol != '\0')
    g_string_append_printf (text, "%s%s", self->info->unit == SB_UNIT_DEG ? "" : " ", symbol);
  return g_string_free (text, FALSE);
}
