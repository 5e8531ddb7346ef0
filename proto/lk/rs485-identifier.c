/* Finds out which generation of firmware an LK RS485 motor has. No version is known to divide
 * the generations, so the version only decides what is asked first. */
#include "proto/lk/rs485.h"

#define NAME_BYTES 20
#define SERIAL_BYTES 12
#define NEW_FIRMWARE 2.35

/* In `notes`. */
#define LOOKS_NEW (1U << 0)
#define ASKED_OTHER_SET (1U << 1)

/* As in "MG4010E-i10". */
static void
read_model_name (SbIdentity *identity)
{
  g_autofree char *prefix = g_strndup (identity->model, 2);
  const char *suffix = strstr (identity->model, "-i");

  identity->series = sb_series_lookup (sb_lk_series, prefix);
  if (suffix != NULL && g_ascii_isdigit (suffix[2]))
    {
      g_autofree char *digits = g_strndup (suffix + 2, strspn (suffix + 2, "0123456789."));
      double ratio = g_ascii_strtod (digits, NULL);

      identity->ratio = ratio > 1 && ratio <= 1000 ? ratio : 0;
    }
}

guint
sb_lk_rs485_read_identity (const SbMessage *reply, SbIdentity *identity)
{
  const guint8 *rest = reply->payload + 2 * NAME_BYTES;
  const char *format = "%.1f";
  double hardware = rest[0] / 10.0;
  double firmware = rest[1] / 10.0;

  sb_identity_copy_text (identity->driver, sizeof identity->driver, reply->payload, NAME_BYTES);
  sb_identity_copy_text (identity->model, sizeof identity->model, reply->payload + NAME_BYTES,
                         NAME_BYTES);
  read_model_name (identity);
  if (reply->payload_length == LK_NEW_IDENTITY_BYTES)
    {
      sb_identity_set_serial (identity, rest, SERIAL_BYTES);
      hardware = sb_number_read (SB_U16, rest + SERIAL_BYTES) / 100;
      firmware = sb_number_read (SB_U16, rest + SERIAL_BYTES + 4) / 100;
      format = "%.2f";
    }
  g_ascii_formatd (identity->hardware, sizeof identity->hardware, format, hardware);
  g_ascii_formatd (identity->firmware, sizeof identity->firmware, format, firmware);
  return firmware >= NEW_FIRMWARE && reply->payload_length == LK_NEW_IDENTITY_BYTES
             ? SB_LK_NEW_STATUS
             : 0;
}

static void
ask_for_gains (SbProbe *probe, gboolean new_set)
{
  probe->dialect.traits &= ~(SB_LK_NEW_SET | SB_LK_OLD_SET);
  probe->dialect.traits |= new_set ? SB_LK_NEW_SET : SB_LK_OLD_SET;
  sb_probe_ask (probe, SB_OP_READ_RAM, new_set ? LK_RS485_BLOCK_POSITION_GAINS : LK_BLOCK_GAINS);
}

static void
on_gains (SbProbe *probe, const SbMessage *reply)
{
  guint *traits = &probe->dialect.traits;

  if (reply == NULL && (*traits & SB_LK_REPORTS) && !(probe->notes & ASKED_OTHER_SET))
    {
      probe->notes |= ASKED_OTHER_SET;
      ask_for_gains (probe, !(*traits & SB_LK_NEW_SET));
      return;
    }
  if (reply == NULL)
    *traits &= ~(SB_LK_NEW_SET | SB_LK_OLD_SET);
  if (!(*traits & (LK_STATUS_TRAITS | SB_LK_OLD_SET)) && (probe->notes & LOOKS_NEW))
    *traits |= SB_LK_NEW_STATUS;
  probe->verdict = SB_VERDICT_MOTOR;
}

static void
advance (SbProbe *probe, const SbMessage *reply, const SbFrame *frame)
{
  switch (probe->request.op)
    {
    case SB_OP_READ_ENCODER:
      /* The first probe may only have been lost. */
      sb_probe_ask (probe, SB_OP_READ_STATUS, 0);
      break;

    case SB_OP_READ_STATUS:
      probe->dialect.traits = reply != NULL ? SB_LK_REPORTS | reply->traits : 0;
      sb_probe_ask (probe, SB_OP_READ_IDENTITY, 0);
      break;

    case SB_OP_READ_IDENTITY:
      if (reply != NULL && sb_lk_rs485_read_identity (reply, &probe->identity) != 0)
        probe->notes |= LOOKS_NEW;
      ask_for_gains (probe, (probe->notes & LOOKS_NEW) != 0);
      break;

    default:
      on_gains (probe, reply);
    }
}

const SbIdentifier sb_lk_rs485_identifier = {
  .dialect = { &sb_lk_rs485, SB_LK_REPORTS },
  .probe_ops = { SB_OP_READ_STATUS, SB_OP_READ_ENCODER },
  .advance = advance,
  .classifies_by_silence = TRUE,
};
