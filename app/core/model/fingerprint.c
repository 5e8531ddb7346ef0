#include "app/core/model/fingerprint.h"

#include <math.h>

/* A zero is taken from the encoder a moment after we have read it. */
#define OFFSET_NOISE_COUNTS 24
/* Besides the first, since so many writes in a row are not all lost. */
#define MAX_CANDIDATES 6

gboolean
sb_parameter_is_mark (const SbParameter *parameter)
{
  return parameter->info->group <= SB_GROUP_CURRENT_LOOP;
}

void
sb_fingerprint_add (SbFingerprint *self, const char *name, double raw)
{
  g_return_if_fail (self->n_marks < SB_MAX_MARKS);

  if (!isfinite (raw))
    return;
  self->marks[self->n_marks].name = name;
  self->marks[self->n_marks++].raw = raw;
}

double
sb_fingerprint_get (const SbFingerprint *self, const char *name)
{
  for (guint i = 0; i < self->n_marks; i++)
    if (g_str_equal (self->marks[i].name, name))
      return self->marks[i].raw;
  return NAN;
}

gboolean
sb_offsets_agree (double a, double b)
{
  double turn = exp2 (MAX (ceil (log2 (MAX (a, b) + 1)), 12));

  return fabs (remainder (a - b, turn)) <= OFFSET_NOISE_COUNTS;
}

static char *
make_key (const char *name, SbStore store)
{
  return g_strconcat (name, store == SB_STORE_RAM ? ".ram" : "", NULL);
}

/* The oldest first. */
static GArray *
get_candidates (GKeyFile *file, const char *unit, const char *name, SbStore store)
{
  g_autofree char *key = make_key (name, store);
  gsize length = 0;
  g_autofree double *values = g_key_file_get_double_list (file, unit, key, &length, NULL);

  return g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (double)), values,
                              values != NULL ? length : 0);
}

static void
set_candidates (GKeyFile *file,
                const char *unit,
                const char *name,
                SbStore store,
                double *values,
                guint length)
{
  g_autofree char *key = make_key (name, store);

  if (length > 0)
    g_key_file_set_double_list (file, unit, key, values, length);
  else
    g_key_file_remove_key (file, unit, key, NULL);
}

/* Returns their number if it is none of them. The first stored offset has been read, and is exact;
 * any other is only expected. */
static guint
find (const GArray *candidates, SbStore store, const char *name, double raw)
{
  guint i = 0;

  while (i < candidates->len && g_array_index (candidates, double, i) != raw &&
         !(g_str_equal (name, SB_MARK_OFFSET) && (i > 0 || store == SB_STORE_RAM) &&
           sb_offsets_agree (g_array_index (candidates, double, i), raw)))
    i++;
  return i;
}

SbLikeness
sb_fingerprint_compare (const SbFingerprint *self, GKeyFile *file, const char *unit)
{
  g_autoptr (GArray) offsets = get_candidates (file, unit, SB_MARK_OFFSET, SB_STORE_ROM);
  double offset = sb_fingerprint_get (self, SB_MARK_OFFSET);
  gboolean is_distinct = offsets->len > 0 && !sb_offsets_agree (offset, 0) &&
                         find (offsets, SB_STORE_ROM, SB_MARK_OFFSET, offset) == offsets->len - 1;

  /* Another controller may set RAM, and two units hardly ever share an offset other than 0. */
  for (guint i = 0; i < self->n_marks && !(is_distinct && self->is_from_ram); i++)
    {
      const char *name = self->marks[i].name;
      g_autoptr (GArray) stored = get_candidates (file, unit, name, SB_STORE_ROM);
      g_autoptr (GArray) tried = get_candidates (file, unit, name, SB_STORE_RAM);

      if (stored->len > 0 && find (stored, SB_STORE_ROM, name, self->marks[i].raw) == stored->len &&
          find (tried, SB_STORE_RAM, name, self->marks[i].raw) == tried->len)
        return SB_LIKENESS_DIFFERENT;
    }
  if (offsets->len > 0 && isnan (offset))
    return SB_LIKENESS_UNREAD;
  return is_distinct ? SB_LIKENESS_DISTINCT : SB_LIKENESS_ALIKE;
}

void
sb_fingerprint_learn (const SbFingerprint *self, GKeyFile *file, const char *unit)
{
  for (guint i = 0; i < self->n_marks; i++)
    {
      const char *name = self->marks[i].name;
      double raw = self->marks[i].raw;
      g_autoptr (GArray) stored = get_candidates (file, unit, name, SB_STORE_ROM);
      g_autoptr (GArray) tried = get_candidates (file, unit, name, SB_STORE_RAM);
      gboolean is_trial = find (tried, SB_STORE_RAM, name, raw) < tried->len;
      guint index = find (stored, SB_STORE_ROM, name, raw);

      set_candidates (file, unit, name, SB_STORE_RAM, &raw, is_trial ? 1 : 0);
      if (is_trial)
        continue;
      if (index == stored->len)
        set_candidates (file, unit, name, SB_STORE_ROM, &raw, 1);
      /* A new offset shows only once it is stored, but a gain may show and still be lost. */
      else if (g_str_equal (name, SB_MARK_OFFSET))
        {
          g_array_index (stored, double, index) = raw;
          set_candidates (file, unit, name, SB_STORE_ROM, &g_array_index (stored, double, index),
                          stored->len - index);
        }
    }
}

void
sb_fingerprint_expect (const SbFingerprint *self, SbStore store, GKeyFile *file, const char *unit)
{
  for (guint i = 0; i < self->n_marks; i++)
    {
      const char *name = self->marks[i].name;
      g_autoptr (GArray) stored = get_candidates (file, unit, name, SB_STORE_ROM);
      g_autoptr (GArray) candidates = get_candidates (file, unit, name, store);
      guint index = find (candidates, store, name, self->marks[i].raw);

      /* One that has never been read tells nothing yet. */
      if (stored->len == 0 ||
          (index + 1 == candidates->len && (index > 0 || !g_str_equal (name, SB_MARK_OFFSET))))
        continue;
      if (candidates->len > MAX_CANDIDATES)
        g_array_remove_index (candidates, 1);
      g_array_append_vals (candidates, &self->marks[i].raw, 1);
      set_candidates (file, unit, name, store, (double *) candidates->data, candidates->len);
    }
}

void
sb_fingerprint_settle (const SbFingerprint *self, GKeyFile *file, const char *unit)
{
  for (guint i = 0; i < self->n_marks; i++)
    {
      set_candidates (file, unit, self->marks[i].name, SB_STORE_ROM,
                      &(double){ self->marks[i].raw }, 1);
      set_candidates (file, unit, self->marks[i].name, SB_STORE_RAM, NULL, 0);
    }
}
