#include "proto/link/address.h"

#include "proto/error.h"

#include <glib/gi18n.h>
#include <net/if.h>

static const struct
{
  const char *prefix;
  SbMedium medium;
} kinds[] = {
  [SB_LINK_SOCKETCAN] = { "can:", SB_MEDIUM_CAN },
  [SB_LINK_SLCAN] = { "slcan:", SB_MEDIUM_CAN },
  [SB_LINK_RS485] = { "rs485:", SB_MEDIUM_RS485 },
  [SB_LINK_SIM_CAN] = { "sim:can", SB_MEDIUM_CAN },
  [SB_LINK_SIM_RS485] = { "sim:rs485", SB_MEDIUM_RS485 },
};

static const struct
{
  guint lowest;
  guint highest;
  guint usual;
} bitrates[] = {
  [SB_MEDIUM_CAN] = { 10000, 1000000, 1000000 },
  [SB_MEDIUM_RS485] = { 300, 12000000, 115200 },
};

static gboolean
refuse_name (const char *text, GError **error)
{
  g_autofree char *shown = sb_error_quote (text);

  g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
               _ ("“%s” is not a bus name; use can:INTERFACE[@RATE], slcan:PORT[@RATE], "
                  "rs485:PORT[@RATE], sim:can or sim:rs485"),
               shown);
  return FALSE;
}

/* The '@' that starts the rate, or the end of the text. The '@' in a path such as
 * by-path/platform-soc@0-usb-0:1:1.0 is told apart by the separators that follow it. */
static const char *
find_device_end (const char *device)
{
  const char *at = strrchr (device, '@');

  if (at == NULL || (at[1] != '\0' && strpbrk (at + 2, "/:-_") != NULL))
    return device + strlen (device);
  return at;
}

static gboolean
device_is_valid (const SbAddress *self)
{
  g_autofree char *shown = sb_error_quote (self->device);

  if (sb_address_is_simulated (self))
    return self->device[0] == '\0';
  if (self->kind == SB_LINK_SOCKETCAN &&
      (strlen (self->device) >= IF_NAMESIZE || strpbrk (self->device, "/:@ ") != NULL))
    return FALSE;
  return self->device[0] != '\0' && g_str_equal (shown, self->device);
}

static gboolean
parse_bitrate (SbAddress *self, const char *text, GError **error)
{
  SbMedium medium = sb_address_get_medium (self);
  g_autofree char *shown = sb_error_quote (text);
  guint64 bitrate;

  if (!g_ascii_string_to_unsigned (text, 10, bitrates[medium].lowest, bitrates[medium].highest,
                                   &bitrate, NULL))
    {
      g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                   _ ("“%s” is not a bit rate of this bus; give a number from %u to %u, as in @%u"),
                   shown, bitrates[medium].lowest, bitrates[medium].highest,
                   bitrates[medium].usual);
      return FALSE;
    }
  self->bitrate = bitrate;
  return TRUE;
}

gboolean
sb_address_parse (SbAddress *self, const char *text, GError **error)
{
  SbAddress parsed = { 0 };
  const char *device = NULL;
  const char *end;

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (g_str_has_prefix (text, kinds[i].prefix))
      {
        parsed.kind = i;
        device = text + strlen (kinds[i].prefix);
      }
  if (device == NULL)
    return refuse_name (text, error);

  end = find_device_end (device);
  if ((gsize) (end - device) >= sizeof parsed.device)
    return refuse_name (text, error);
  memcpy (parsed.device, device, end - device);
  if (!device_is_valid (&parsed))
    return refuse_name (text, error);
  if (*end == '@' && !parse_bitrate (&parsed, end + 1, error))
    return FALSE;

  *self = parsed;
  return TRUE;
}

char *
sb_address_to_string (const SbAddress *self)
{
  if (self->bitrate == 0)
    return g_strconcat (kinds[self->kind].prefix, self->device, NULL);
  return g_strdup_printf ("%s%s@%u", kinds[self->kind].prefix, self->device, self->bitrate);
}

SbMedium
sb_address_get_medium (const SbAddress *self)
{
  return kinds[self->kind].medium;
}

gboolean
sb_address_is_simulated (const SbAddress *self)
{
  return self->kind == SB_LINK_SIM_CAN || self->kind == SB_LINK_SIM_RS485;
}

guint
sb_medium_get_default_bitrate (SbMedium medium)
{
  return bitrates[medium].usual;
}

gboolean
sb_is_usual_can_bitrate (guint bitrate)
{
  static const guint usual[] = { 1000000, 500000, 250000, 125000, 100000 };

  for (guint i = 0; i < G_N_ELEMENTS (usual); i++)
    if (usual[i] == bitrate)
      return TRUE;
  return FALSE;
}

char *
sb_medium_format_bitrate (SbMedium medium, guint bitrate)
{
  if (medium == SB_MEDIUM_RS485)
    return g_strdup_printf (_ ("%u baud"), bitrate);
  if (bitrate >= 1000000)
    return g_strdup_printf (_ ("%g Mbit/s"), bitrate / 1e6);
  return g_strdup_printf (_ ("%g kbit/s"), bitrate / 1e3);
}

gboolean
sb_bitrates_agree (guint a, guint b)
{
  return (guint64) (MAX (a, b) - MIN (a, b)) * 100 <= (guint64) MAX (a, b) * 3;
}
