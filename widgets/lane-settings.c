#include "widgets/lane-settings.h"

#include <math.h>

#define MIN_WEIGHT 0.01
#define MAX_WEIGHT 100.0

void
sb_lane_settings_init (SbLaneSettings *self)
{
  self->weights = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  self->ranges = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
}

void
sb_lane_settings_clear (SbLaneSettings *self)
{
  g_clear_pointer (&self->weights, g_hash_table_unref);
  g_clear_pointer (&self->ranges, g_hash_table_unref);
}

double
sb_lane_settings_get_weight (const SbLaneSettings *self, const char *key)
{
  const double *weight = g_hash_table_lookup (self->weights, key);

  return weight != NULL ? *weight : 1;
}

void
sb_lane_settings_set_weight (SbLaneSettings *self, const char *key, double weight)
{
  if (isnan (weight))
    return;
  weight = CLAMP (weight, MIN_WEIGHT, MAX_WEIGHT);
  g_hash_table_insert (self->weights, g_strdup (key), g_memdup2 (&weight, sizeof weight));
}

static char *
make_range_key (const SbPlotLane *lane)
{
  return lane->scale > 0 ? g_strdup (lane->key) : g_strconcat (lane->key, " in ", lane->unit, NULL);
}

static double
get_scale (const SbPlotLane *lane)
{
  return lane->scale > 0 ? lane->scale : 1;
}

SbAxisRange
sb_lane_settings_get_range (const SbLaneSettings *self, const SbPlotLane *lane)
{
  g_autofree char *range_key = make_range_key (lane);
  const SbAxisRange *range = g_hash_table_lookup (self->ranges, range_key);

  return range != NULL
             ? sb_axis_range_make (range->low * get_scale (lane), range->high * get_scale (lane))
             : (SbAxisRange){ 0 };
}

static void
store_range (SbLaneSettings *self, const char *range_key, SbAxisRange range)
{
  if (sb_axis_range_is_set (&range))
    g_hash_table_insert (self->ranges, g_strdup (range_key), g_memdup2 (&range, sizeof range));
  else
    g_hash_table_remove (self->ranges, range_key);
}

void
sb_lane_settings_set_range (SbLaneSettings *self, const SbPlotLane *lane, SbAxisRange range)
{
  g_autofree char *range_key = make_range_key (lane);

  store_range (self, range_key,
               (SbAxisRange){ range.low / get_scale (lane), range.high / get_scale (lane) });
}

GVariant *
sb_lane_settings_save (const SbLaneSettings *self)
{
  GVariantBuilder weights = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("a{sd}"));
  GVariantBuilder ranges = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("a{s(dd)}"));
  GHashTableIter iter;
  gpointer key;
  gpointer value;

  for (g_hash_table_iter_init (&iter, self->weights); g_hash_table_iter_next (&iter, &key, &value);)
    g_variant_builder_add (&weights, "{sd}", key, *(const double *) value);
  for (g_hash_table_iter_init (&iter, self->ranges); g_hash_table_iter_next (&iter, &key, &value);)
    {
      const SbAxisRange *range = value;

      g_variant_builder_add (&ranges, "{s(dd)}", key, range->low, range->high);
    }
  return g_variant_new (SB_LANE_SETTINGS_TYPE, &weights, &ranges);
}

void
sb_lane_settings_restore (SbLaneSettings *self, GVariant *saved)
{
  g_autoptr (GVariantIter) weights = NULL;
  g_autoptr (GVariantIter) ranges = NULL;
  const char *key;
  double weight;
  double low;
  double high;

  g_hash_table_remove_all (self->weights);
  g_hash_table_remove_all (self->ranges);
  g_variant_get (saved, SB_LANE_SETTINGS_TYPE, &weights, &ranges);
  while (g_variant_iter_next (weights, "{&sd}", &key, &weight))
    if (weight > 0)
      sb_lane_settings_set_weight (self, key, weight);
  while (g_variant_iter_next (ranges, "{&s(dd)}", &key, &low, &high))
    store_range (self, key, sb_axis_range_make (low, high));
}
