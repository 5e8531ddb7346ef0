#include "proto/fault.h"

#include <glib/gi18n.h>

/* In the order of the bits. */
static const struct
{
  const char *name;
  const char *label;
  const char *advice;
} table[] = {
  { "under-voltage", N_ ("Under-voltage"),
    N_ ("The supply is too low, or sags under load. Check its current limit, the battery, and thin "
        "or loose power leads.") },
  { "over-voltage", N_ ("Over-voltage"),
    N_ ("The supply is too high, or braking pushes it up. Check its voltage, and brake more gently "
        "or add a brake resistor.") },
  { "driver-over-temperature", N_ ("Driver over-temperature"),
    N_ ("The drive’s board is too hot. Let it cool, then reduce the continuous current or improve "
        "the cooling.") },
  { "over-temperature", N_ ("Over-temperature"),
    N_ ("The motor is too hot. Let it cool, then look for a continuous load, an applied brake, or "
        "gains that make it vibrate.") },
  { "over-current", N_ ("Over-current"),
    N_ ("The drive drew too much current. Look for a jam, a steep ramp, oscillation from high "
        "gains, or an encoder that needs calibrating.") },
  { "short-circuit", N_ ("Short circuit"),
    N_ ("A phase is shorted. Cut the power, and check the windings and the board before you clear "
        "this.") },
  { "stall", N_ ("Stalled"),
    N_ ("The shaft did not turn when driven. Look for a jam, an end stop, an applied brake or too "
        "heavy a load.") },
  { "input-lost", N_ ("Input lost"),
    N_ ("No command arrived within the timeout set in the vendor’s tool. Check the controller and "
        "the bus.") },
  { "voltage", N_ ("Voltage fault"),
    N_ ("The supply left the allowed range. Compare it with the motor’s rating and its overvoltage "
        "threshold.") },
  { "undocumented", N_ ("Undocumented fault"),
    N_ ("The motor reports a fault bit that its manual does not explain. Cycle its power, and ask "
        "the vendor if the fault returns.") },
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

const char *
sb_fault_get_advice (SbFault fault)
{
  return _ (table[g_bit_nth_lsf (fault, -1)].advice);
}
