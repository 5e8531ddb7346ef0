#include "app/core/parameters/persistence.h"

#include "app/core/model/wording.h"
#include "app/core/parameters/shadow.h"
#include "app/core/parameters/value-words.h"
#include "proto/error.h"
#include "proto/parameter-info.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

static gboolean
is_ram_only (const SbParameter *parameter)
{
  return parameter->registers[SB_STORE_ROM].block == 0;
}

static void
add_if_unproven (GArray *values, SbShadow *shadow, const SbParameter *parameter, SbRestart restart)
{
  /* The shadow file's own word: a value that did not survive no longer fits what is read. */
  SbEntry entry = sb_shadow_file_get (shadow->file, parameter);
  SbCheckedValue checked = { parameter, isnan (entry.unstored) ? entry.rom : entry.unstored, NAN };

  if (isnan (entry.rom) || (entry.proof != SB_PROOF_SAVED && isnan (entry.unstored)))
    return;
  if (is_ram_only (parameter))
    checked.saved = restart == SB_RESTART_DONE
                        ? entry.ram
                        : sb_shadow_get_value (shadow, parameter, SB_STORE_RAM).raw;
  g_array_append_val (values, checked);
}

/* A drive that stages reads out what it has not stored, so the word alone would prove anything. */
static gboolean
check_word (SbShadow *shadow, const GArray *values, GError **error)
{
  for (guint i = 0; sb_shadow_stages (shadow) && i < values->len; i++)
    {
      const SbParameter *parameter = g_array_index (values, SbCheckedValue, i).parameter;
      double ram = sb_shadow_get_value (shadow, parameter, SB_STORE_RAM).raw;

      if (ram == sb_shadow_file_get (shadow->file, parameter).ram &&
          !parameter->registers[SB_STORE_ROM].unit_assumed &&
          islessgreater (ram, sb_shadow_get_value (shadow, parameter, SB_STORE_ROM).raw))
        {
          g_set_error (error, SB_ERROR, SB_ERROR_FAILED,
                       _ ("The motor still uses its old %s, so it has not restarted. Switch its "
                          "power off and on again."),
                       sb_parameter_get_display_name (parameter));
          return FALSE;
        }
    }
  return sb_shadow_check (shadow, error);
}

static GArray *
list_unproven (SbBus *bus, guint handle, const SbRestartOptions *options, GError **error)
{
  g_autoptr (SbShadow) shadow = sb_shadow_open (bus, handle, error);
  g_autoptr (GArray) values = g_array_new (FALSE, FALSE, sizeof (SbCheckedValue));
  gboolean has_saved = FALSE;

  if (shadow == NULL)
    return NULL;
  for (guint i = 0; i < shadow->parameters->len; i++)
    add_if_unproven (values, shadow, shadow->parameters->pdata[i], options->restart);
  add_if_unproven (values, shadow, &sb_zero_parameter, options->restart);
  for (guint i = 0; i < values->len; i++)
    has_saved |= !is_ram_only (g_array_index (values, SbCheckedValue, i).parameter);
  if (!has_saved)
    {
      g_set_error_literal (error, SB_ERROR, SB_ERROR_REFUSED,
                           _ ("Servobench has saved nothing to this motor since the last check."));
      return NULL;
    }
  if (options->restart == SB_RESTART_DONE && !check_word (shadow, values, error))
    return NULL;
  return g_steal_pointer (&values);
}

const char *
sb_fate_get_name (SbFate fate)
{
  static const char *const names[] = {
    [SB_FATE_UNKNOWN] = "unknown",
    [SB_FATE_SURVIVED] = "survived",
    [SB_FATE_LOST] = "lost",
    [SB_FATE_REPLACED] = "replaced",
  };

  return names[fate];
}

static SbReasons
explain (const SbCheckedValue *self, const SbMotor *motor)
{
  const char *name = self->parameter->info->name;
  const char *unit = sb_unit_get_symbol (self->parameter->info->unit);
  double saved = sb_raw_to_shown (self->saved, self->parameter, motor);
  double found = sb_raw_to_shown (self->found, self->parameter, motor);
  SbReason verdict = { "unchecked", .texts = { name } };
  SbReasons reasons = { 0 };

  if (self->fate == SB_FATE_SURVIVED)
    verdict = (SbReason){ "survived", { saved }, { name, unit } };
  else if (self->fate != SB_FATE_UNKNOWN)
    verdict = (SbReason){ self->fate == SB_FATE_LOST ? "lost" : "replaced",
                          { found, saved },
                          { name, unit } };
  sb_reasons_add (&reasons, &verdict);
  if (self->fate != SB_FATE_UNKNOWN)
    sb_reasons_note_unlimited (&reasons, self->parameter, motor, self->saved, self->found);
  return reasons;
}

char *
sb_checked_value_describe (const SbCheckedValue *self, const SbMotor *motor)
{
  SbReasons reasons = explain (self, motor);

  return sb_reasons_describe (&reasons);
}

/* Straight after a restart, RAM is a copy of ROM. */
static void
classify (SbShadow *shadow, SbCheckedValue *checked)
{
  const SbParameter *parameter = checked->parameter;
  gboolean reads_rom =
      sb_shadow_can_read (shadow, SB_STORE_ROM, parameter->registers[SB_STORE_ROM].block);

  checked->found =
      sb_shadow_get_value (shadow, parameter, reads_rom ? SB_STORE_ROM : SB_STORE_RAM).raw;
  if (isnan (checked->found))
    return;
  if (is_ram_only (parameter))
    {
      checked->fate = SB_FATE_REPLACED;
      sb_shadow_file_set (shadow->file, parameter, &SB_ENTRY_EMPTY);
      return;
    }
  checked->fate = checked->found == checked->saved ? SB_FATE_SURVIVED : SB_FATE_LOST;
  sb_shadow_file_set (shadow->file, parameter,
                      &(SbEntry){ checked->found, SB_PROOF_PROVEN, checked->found, NAN });
}

static void
report (SbBus *bus, const SbMotor *motor, const SbCheckedValue *checked)
{
  const SbParameter *parameter = checked->parameter;
  SbGearing gearing = sb_motor_get_gearing (motor);
  SbReasons reasons = explain (checked, motor);
  SbEvent event = sb_event_make (SB_EVENT_CHECK, motor, &reasons);

  sb_reasons_add (&event.reasons,
                  &(SbReason){ "evidence", .texts = { sb_evidence_get_name (checked->evidence) } });
  event.parameter = parameter->info->name;
  event.store = sb_store_get_name (is_ram_only (parameter) ? SB_STORE_RAM : SB_STORE_ROM);
  event.result = sb_fate_get_name (checked->fate);
  event.old_value = sb_parameter_to_value (parameter, &gearing, checked->saved);
  event.new_value = sb_parameter_to_value (parameter, &gearing, checked->found);
  sb_bus_report (bus, &event);
}

/* 0 unless the motor is to come up on another ID than it has. */
static guint
find_new_id (const GArray *unproven, const SbMotor *motor)
{
  for (guint i = 0; i < unproven->len && !motor->identity.has_id_switches; i++)
    {
      const SbCheckedValue *checked = &g_array_index (unproven, SbCheckedValue, i);

      if (checked->parameter->info == &sb_parameter_info_bus_id && checked->saved != motor->id &&
          sb_id_range_has (motor->dialect.protocol->ids, checked->saved))
        return (guint) checked->saved;
    }
  return 0;
}

GArray *
sb_persistence_check (SbBus *bus, guint handle, const SbRestartOptions *options, GError **error)
{
  g_autoptr (GArray) unproven = list_unproven (bus, handle, options, error);
  g_autoptr (GArray) values = g_array_new (FALSE, FALSE, sizeof (SbCheckedValue));
  g_autoptr (SbShadow) shadow = NULL;
  const SbMotor *motor = sb_bus_get_motor (bus, handle);
  SbRestartOptions following = *options;
  SbEvidence evidence;

  if (unproven == NULL)
    return NULL;
  following.new_id = find_new_id (unproven, motor);
  evidence = sb_restart_await (bus, handle, &following, error);
  if (evidence == SB_EVIDENCE_NONE)
    return NULL;
  if (motor->successor != 0)
    handle = motor->successor;

  shadow = sb_shadow_open (bus, handle, NULL);
  for (guint i = 0; i < unproven->len; i++)
    {
      SbCheckedValue *checked = &g_array_index (unproven, SbCheckedValue, i);

      checked->evidence = evidence;
      if (shadow != NULL)
        classify (shadow, checked);
      if (is_ram_only (checked->parameter) && !islessgreater (checked->found, checked->saved))
        continue;
      report (bus, sb_bus_get_motor (bus, handle), checked);
      g_array_append_vals (values, checked, 1);
    }
  if (shadow != NULL && !sb_shadow_file_save (shadow->file, error))
    return NULL;
  return g_steal_pointer (&values);
}
