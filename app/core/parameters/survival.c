#include "app/core/parameters/survival.h"

#include "app/core/parameters/memory.h"
#include "proto/codec.h"
#include "proto/error.h"

#include <glib/gi18n.h>

#define LOOK_PERIOD_US 10000
#define RESTART_NOTICE_US 1000000
#define RESTART_PATIENCE_US 10000000
/* A drive may answer before it has loaded its settings. */
#define BOOT_US 200000
#define STILL_MAX_DPS 10

gboolean
sb_motor_can_restart (const SbMotor *motor)
{
  return sb_dialect_can (&motor->dialect, SB_OP_RESTART, 0);
}

static GArray *
list_unproven (SbMemory *memory)
{
  GArray *survivors = g_array_new (FALSE, FALSE, sizeof (SbSurvivor));

  for (guint i = 0; i < memory->parameters->len; i++)
    {
      const SbParameter *parameter = memory->parameters->pdata[i];
      /* The ledger's own word: a value that did not survive no longer fits what is read. */
      SbEntry entry = sb_ledger_get (memory->ledger, parameter);
      SbSurvivor survivor = { parameter, isnan (entry.unstored) ? entry.rom : entry.unstored, NAN };

      if (!isnan (entry.rom) && (entry.proof == SB_PROOF_SAVED || !isnan (entry.unstored)))
        g_array_append_val (survivors, survivor);
    }
  return survivors;
}

/* A quick restart can hide between two tries of one read. Then RAM has to show it. */
static gboolean
restart_by_command (SbMemory *memory, const GArray *survivors, GError **error)
{
  SbBus *bus = memory->bus;
  guint handle = memory->motor->handle;
  const SbSurvivor *witness = NULL;
  gint64 end_us;
  guint64 timeouts;
  SbSample sample;

  if (!sb_bus_read_sample (bus, handle, &sample, error))
    return FALSE;
  if (fabs (sample.values[SB_CHANNEL_SPEED]) > STILL_MAX_DPS)
    {
      g_set_error_literal (
          error, SB_ERROR, SB_ERROR_REFUSED,
          _ ("The motor is turning. Stop it, and support its load, before a restart."));
      return FALSE;
    }
  for (guint i = 0; i < survivors->len; i++)
    {
      const SbSurvivor *survivor = &g_array_index (survivors, SbSurvivor, i);

      if (islessgreater (sb_memory_get_value (memory, survivor->parameter, SB_STORE_RAM).raw,
                         survivor->saved))
        witness = survivor;
    }

  timeouts = sb_bus_count_misses (bus, handle);
  if (!sb_bus_ask (bus, handle, &(SbMessage){ SB_OP_RESTART }, NULL, error))
    return FALSE;
  sb_bus_say (bus, SB_EVENT_RESTART, handle, _ ("told to restart."));
  end_us = sb_bus_now_us (bus) + RESTART_NOTICE_US;
  while (sb_bus_greet (bus, handle, NULL) && sb_bus_count_misses (bus, handle) == timeouts)
    {
      sb_memory_refresh (memory);
      if (witness != NULL &&
          sb_memory_get_value (memory, witness->parameter, SB_STORE_RAM).raw == witness->saved)
        return TRUE;
      if (sb_bus_now_us (bus) >= end_us)
        return sb_bus_await_answering (bus, handle, FALSE, end_us, error);
      if (!sb_bus_run (bus, LOOK_PERIOD_US, error))
        return FALSE;
    }
  return sb_bus_await_answering (bus, handle, TRUE, sb_bus_now_us (bus) + RESTART_PATIENCE_US,
                                 error);
}

static gboolean
await_power_cycle (SbBus *bus, guint handle, const SbSurvivalOptions *options, GError **error)
{
  gint64 end_us = sb_bus_now_us (bus) + options->patience_us;

  if (!sb_bus_await_answering (bus, handle, FALSE, end_us, error))
    return FALSE;
  if (options->gone != NULL)
    options->gone (options->data);
  return sb_bus_await_answering (bus, handle, TRUE, end_us, error);
}

char *
sb_survivor_describe (const SbSurvivor *self, const SbMotor *motor)
{
  const char *name = self->parameter->meaning->name;
  g_autofree char *saved = sb_raw_to_text (self->saved, self->parameter, motor);
  g_autofree char *found = sb_raw_to_text (self->found, self->parameter, motor);

  if (self->found == self->saved)
    return g_strdup_printf (_ ("%s survived the restart: %s."), name, saved);
  return g_strdup_printf (_ ("%s did not survive the restart: it is %s, not %s."), name, found,
                          saved);
}

static void
judge (SbMemory *memory, SbSurvivor *survivor)
{
  const SbParameter *parameter = survivor->parameter;
  SbGearing gearing = sb_motor_get_gearing (memory->motor);
  gboolean reads_rom =
      sb_memory_can_read (memory, SB_STORE_ROM, parameter->slots[SB_STORE_ROM].block);
  g_autofree char *label = sb_motor_get_label (memory->motor);
  g_autofree char *verdict = NULL;
  g_autofree char *text = NULL;
  SbEvent event = { .kind = SB_EVENT_CHECK,
                    .motor = memory->motor->handle,
                    .parameter = parameter->meaning->name,
                    .store = sb_store_get_name (SB_STORE_ROM) };

  /* Straight after a restart, RAM is a copy of ROM. */
  survivor->found =
      sb_memory_get_value (memory, parameter, reads_rom ? SB_STORE_ROM : SB_STORE_RAM).raw;
  if (!isnan (survivor->found))
    sb_ledger_set (memory->ledger, parameter,
                   &(SbEntry){ survivor->found, SB_PROOF_PROVEN, survivor->found, NAN });

  verdict = sb_survivor_describe (survivor, memory->motor);
  text = g_strdup_printf ("%s: %s", label, verdict);
  event.result = survivor->found == survivor->saved ? "survived" : "lost";
  event.old_value = sb_parameter_to_value (parameter, &gearing, survivor->saved);
  event.new_value = sb_parameter_to_value (parameter, &gearing, survivor->found);
  sb_event_set_text (&event, text);
  sb_bus_report (memory->bus, &event);
}

GArray *
sb_survival_check (SbBus *bus, guint handle, const SbSurvivalOptions *options, GError **error)
{
  g_autoptr (SbMemory) memory = sb_memory_open (bus, handle, error);
  g_autoptr (GArray) survivors = memory != NULL ? list_unproven (memory) : NULL;

  if (memory == NULL)
    return NULL;
  if (survivors->len == 0 ||
      (options->restart == SB_RESTART_COMMAND && !sb_motor_can_restart (memory->motor)))
    {
      g_set_error_literal (
          error, SB_ERROR, SB_ERROR_REFUSED,
          survivors->len == 0
              ? _ ("Nothing has been saved to this motor from here since the last check.")
              : _ ("This motor has no restart command. Cycle its power instead."));
      return NULL;
    }
  if ((options->restart == SB_RESTART_COMMAND && !restart_by_command (memory, survivors, error)) ||
      (options->restart == SB_RESTART_POWER_CYCLE &&
       !await_power_cycle (bus, handle, options, error)) ||
      !sb_bus_run (bus, BOOT_US, error) || !sb_bus_greet (bus, handle, error))
    return NULL;

  sb_memory_refresh (memory);
  for (guint i = 0; i < memory->parameters->len; i++)
    sb_ledger_set_image (
        memory->ledger,
        ((const SbParameter *) memory->parameters->pdata[i])->slots[SB_STORE_RAM].block, NULL, NULL,
        0);
  for (guint i = 0; i < survivors->len; i++)
    judge (memory, &g_array_index (survivors, SbSurvivor, i));
  if (!sb_ledger_save (memory->ledger, error) || !sb_memory_check (memory, error))
    return NULL;
  return g_steal_pointer (&survivors);
}
