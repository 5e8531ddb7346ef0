#include "app/cli/help.h"

#include "proto/codec.h"
#include "proto/parameter-info.h"
#include "proto/sim/bench.h"

#include <glib/gi18n.h>

static gboolean
can_home (const SbProtocol *protocol)
{
  return sb_protocol_has_op (protocol, SB_OP_HOME);
}

static gboolean
can_reset (const SbProtocol *protocol)
{
  return sb_protocol_has_op (protocol, SB_OP_FACTORY_RESET);
}

static gboolean
can_calibrate (const SbProtocol *protocol)
{
  return sb_protocol_has_op (protocol, SB_OP_CALIBRATE);
}

static gboolean
can_readdress (const SbProtocol *protocol)
{
  g_autoptr (GPtrArray) parameters =
      sb_parameters_list (&(SbDialect){ protocol, protocol->any_traits }, SB_EFFORT_IQ);

  for (guint i = 0; i < parameters->len; i++)
    if (((const SbParameter *) parameters->pdata[i])->info == &sb_parameter_info_bus_id)
      return TRUE;
  return FALSE;
}

static gboolean
zeroes_at_power_on (const SbProtocol *protocol)
{
  return protocol->zero_awaits_power_cycle;
}

static char *
describe_longest_calibration (void)
{
  gint64 longest_us = 0;

  for (const SbProtocol *const *protocol = sb_protocols_list (); *protocol != NULL; protocol++)
    longest_us = MAX (longest_us, (*protocol)->calibration.longest_us);
  return g_strdup_printf ("%d", (int) (longest_us / G_USEC_PER_SEC));
}

static char *
describe_rates (void)
{
  GString *text = g_string_new (NULL);

  for (SbMedium medium = SB_MEDIUM_CAN; medium <= SB_MEDIUM_RS485; medium++)
    {
      g_autoptr (GArray) rates = sb_protocols_list_bitrates (medium);

      for (guint i = 0; i < rates->len; i++)
        g_string_append_printf (text, "%u%s", g_array_index (rates, guint, i),
                                i + 1 < rates->len ? ", " : "");
      g_string_append (text, medium == SB_MEDIUM_CAN ? " (CAN); " : " (RS485)");
    }
  return g_string_free (text, FALSE);
}

static char *
describe_kinds (void)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; sb_sim_kind_get_name (i) != NULL; i++)
    g_string_append_printf (text, "%s%s", i > 0 ? ", " : "", sb_sim_kind_get_name (i));
  return g_string_free (text, FALSE);
}

static void
fill (GString *text, const char *word, char *value)
{
  g_string_replace (text, word, value, 0);
  g_free (value);
}

const char *
cli_word_help (const char *text, gpointer data)
{
  SbIdRange ids = sb_protocols_get_ids (NULL);
  g_autoptr (GString) worded = NULL;

  if (text == NULL || strchr (text, '{') == NULL)
    return text != NULL ? _ (text) : NULL;
  worded = g_string_new (_ (text));
  fill (worded, "{min-id}", g_strdup_printf ("%u", ids.min));
  fill (worded, "{max-id}", g_strdup_printf ("%u", ids.max));
  fill (worded, "{series}", sb_series_describe ());
  fill (worded, "{rates}", describe_rates ());
  fill (worded, "{protocols}", sb_protocols_describe (NULL));
  fill (worded, "{homing}", sb_protocols_describe (can_home));
  fill (worded, "{resetting}", sb_protocols_describe (can_reset));
  fill (worded, "{calibrating}", sb_protocols_describe (can_calibrate));
  fill (worded, "{calibration-s}", describe_longest_calibration ());
  fill (worded, "{readdressing}", sb_protocols_describe (can_readdress));
  fill (worded, "{zero-at-power-on}", sb_protocols_describe (zeroes_at_power_on));
  fill (worded, "{kinds}", describe_kinds ());
  fill (worded, "{kind}", g_strdup (sb_sim_kind_get_name (0)));
  return g_intern_string (worded->str);
}
