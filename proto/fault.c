#include "proto/fault.h"

#include <glib/gi18n.h>

/* In the order of the bits. */
static const struct
{
  const char *name;
  const char *label;
} table[] = {
  { "under-voltage", N_ ("Under-voltage") },
  { "over-voltage", N_ ("Over-voltage") },
  { "driver-over-temperature", N_ ("Driver over-heated") },
  { "over-temperature", N_ ("Over-heated") },
  { "over-current", N_ ("Over-current") },
  { "short-circuit", N_ ("Short circuit") },
  { "stall", N_ ("Stalled") },
  { "input-lost", N_ ("Input lost") },
  { "voltage", N_ ("Voltage fault") },
  { "undocumented", N_ ("Undocumented fault") },
};

static GStrv
list (guint faults, gboolean translated)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();

  for (guint i = 0; i < G_N_ELEMENTS (table); i++)
    if (faults & (1U << i))
      g_strv_builder_add (builder, translated ? _ (table[i].label) : table[i].name);
  return g_strv_builder_end (builder);
}

GStrv
sb_faults_to_names (guint faults)
{
  return list (faults, FALSE);
}

char *
sb_faults_to_text (guint faults)
{
  g_auto (GStrv) labels = list (faults, TRUE);

  return g_strjoinv (", ", labels);
}
