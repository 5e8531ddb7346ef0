/* A plan and its results, in words. */
#include "app/core/parameters/plan-private.h"

#include "app/core/model/wording.h"
#include "proto/error.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

static void
note (SbPlan *self, gboolean applies, const char *text)
{
  if (applies && !g_ptr_array_find_with_equal_func (self->notes, text, g_str_equal, NULL))
    g_ptr_array_add (self->notes, g_strdup (text));
}

/* Takes `text`, which may be NULL. */
static void
add_caveat (SbPlan *self, char *text)
{
  g_autofree char *earlier = NULL;

  if (text == NULL)
    return;
  earlier = self->caveat;
  self->caveat = earlier != NULL ? g_strjoin (" ", earlier, text, NULL) : g_strdup (text);
  g_ptr_array_add (self->notes, text);
}

static void
note_range (SbPlan *self, const SbChange *change)
{
  if (!isnan (change->raw) && change->raw != change->old.basis &&
      !sb_parameter_is_in_range (change->parameter, self->store, change->raw))
    g_ptr_array_add (self->notes,
                     g_strdup_printf (_ ("The new %s is outside the manual’s range, but real "
                                         "motors have been seen to use such a value."),
                                      sb_parameter_get_display_name (change->parameter)));
}

static void
note_ram_change (SbPlan *self, const SbChange *change)
{
  note (self, change->old.state == SB_VALUE_REMEMBERED,
        _ ("This drive cannot read its RAM, so the write starts from the values that Servobench "
           "last wrote. If it has been switched off since, start again from flash."));
  note (self, change->old.state == SB_VALUE_UNREADABLE,
        _ ("This drive cannot read its RAM, so the write starts from the values in flash, and "
           "undoes any trial values set by another program."));
}

static void
note_rom_change (SbPlan *self, SbShadow *shadow, const SbChange *change)
{
  const SbRegister *registers = change->parameter->registers;
  gboolean blind = change->old.state != SB_VALUE_READ;
  SbValue ram = sb_shadow_get_value (shadow, change->parameter, SB_STORE_RAM);

  note (self, blind && !change->named,
        _ ("This drive saves all the listed values together. Those that you did not change are "
           "saved as they were before any trials, as far as that is known. Check them."));
  note (self, blind,
        _ ("This drive cannot read its ROM, so the save stays unverified until a power cycle."));
  note (self, change->old.doubtful && sb_shadow_stages (shadow),
        _ ("An earlier save failed. Any values that it left pending are restored first."));
  note (self, sb_shadow_stages (shadow) || blind,
        _ ("The motor may keep using its present values until it is restarted."));
  note (self, registers[SB_STORE_RAM].block == 0,
        _ ("Values that exist only in ROM take effect after a restart or a power cycle."));
  note (self, ram.state == SB_VALUE_REMEMBERED && !self->is_factory_reset,
        _ ("The saved values apply at once. Your other changes in RAM are then sent again, so that "
           "the save does not undo them."));
  note (self, ram.state == SB_VALUE_UNREADABLE && !self->is_factory_reset,
        _ ("The saved values apply at once, along with all other values in flash."));
  note (self, registers[SB_STORE_ROM].symmetric,
        _ ("The stored angle limit applies to both directions, and its unit is assumed. Check it "
           "after the restart."));
}

void
sb_plan_add_notes (SbPlan *self, SbShadow *shadow)
{
  add_caveat (self, sb_plan_warn_of_lowest_angle (self, shadow));
  add_caveat (self, sb_plan_describe_move (self));
  FOR_EACH_CHANGE (change, self)
    {
      if (change->result == SB_RESULT_NEEDLESS)
        continue;
      note (self,
            change->parameter->info->unit == SB_UNIT_IQ_A &&
                sb_motor_get_scales (&self->motor).current_assumed,
            _ ("The current scale is assumed, and may be twice the true one. Set the motor’s "
               "series."));
      note_range (self, change);
      if (self->store == SB_STORE_RAM)
        note_ram_change (self, change);
      else
        note_rom_change (self, shadow, change);
    }
  note (self, self->is_factory_reset,
        _ ("The motor keeps its ID and its calibration. It switches off, and may drop its load."));
  note (self, self->is_factory_reset,
        _ ("After a restart it may answer only at its factory baud rate."));
  note (self, self->store == SB_STORE_ROM && !sb_plan_is_needless (self),
        _ ("Each save wears the flash a little, so tune in RAM and save once. A backup is taken "
           "first."));
}

const char *
sb_result_get_name (SbResult result)
{
  static const char *const names[] = {
    [SB_RESULT_PLANNED] = "planned",     [SB_RESULT_NEEDLESS] = "unchanged",
    [SB_RESULT_READ_BACK] = "read-back", [SB_RESULT_UNVERIFIED] = "unverified",
    [SB_RESULT_FAILED] = "failed",       [SB_RESULT_UNKNOWN] = "unknown",
    [SB_RESULT_NOT_SENT] = "not-sent",
  };

  return names[result];
}

char *
sb_change_describe_old (const SbChange *self, const SbPlan *plan)
{
  g_autofree char *text = sb_raw_to_text (self->old.basis, self->parameter, &plan->motor);

  if (self->old.state == SB_VALUE_READ && !self->old.doubtful)
    return g_steal_pointer (&text);
  if (self->old.state == SB_VALUE_REMEMBERED)
    return g_strdup_printf (_ ("%s (last written)"), text);
  return isnan (self->old.basis) ? g_steal_pointer (&text)
                                 : g_strdup_printf (_ ("%s (presumed)"), text);
}

char *
sb_change_describe_new (const SbChange *self, const SbPlan *plan)
{
  if (plan->is_factory_reset && isnan (self->raw))
    return g_strdup (_ ("factory value"));
  return sb_raw_to_text (self->raw, self->parameter, &plan->motor);
}

char *
sb_change_describe_result (const SbChange *self, const SbPlan *plan)
{
  g_autofree char *found = sb_raw_to_text (self->found, self->parameter, &plan->motor);

  switch (self->result)
    {
    case SB_RESULT_NEEDLESS:
      return g_strdup (_ ("already has that value"));
    case SB_RESULT_READ_BACK:
      return g_strdup (plan->store == SB_STORE_RAM ? _ ("read back") : _ ("saved and read back"));
    case SB_RESULT_UNVERIFIED:
      return g_strdup (_ ("accepted, but unverified: it cannot be read back"));
    case SB_RESULT_FAILED:
      return isnan (self->found) || self->found == self->raw
                 ? g_strdup (_ ("failed: not applied"))
                 : g_strdup_printf (_ ("failed: the motor has %s"), found);
    case SB_RESULT_UNKNOWN:
      return g_strdup (_ ("unknown: sent, but not confirmed"));
    case SB_RESULT_NOT_SENT:
      return g_strdup (_ ("not written"));
    default:
      return g_strdup ("");
    }
}

static void
add_names (SbReasons *reasons,
           const SbPlan *plan,
           const char *reason,
           SbResult first,
           SbResult second)
{
  g_autoptr (GString) names = g_string_new (NULL);

  FOR_EACH_CHANGE (change, plan)
    if (change->named && (change->result == first || change->result == second))
      g_string_append_printf (names, "%s%s", names->len > 0 ? ", " : "",
                              change->parameter->info->name);
  if (names->len > 0)
    sb_reasons_add (reasons, &(SbReason){ reason, .texts = { names->str } });
}

gboolean
sb_plan_conclude (const SbPlan *self, GError *cause, GError **error)
{
  g_autoptr (GError) owned = cause;
  SbReasons why = owned != NULL ? sb_error_get_reasons (owned) : *SB_REASONS ("reads-back-other");
  SbReasons reasons = { 0 };

  add_names (&reasons, self, "did-not-take", SB_RESULT_FAILED, SB_RESULT_NOT_SENT);
  add_names (&reasons, self, "not-confirmed", SB_RESULT_UNKNOWN, SB_RESULT_UNKNOWN);
  /* A lost reply does not matter when the read-back shows that the write took. */
  if (reasons.n_reasons == 0)
    return TRUE;
  add_names (&reasons, self, "took", SB_RESULT_READ_BACK, SB_RESULT_UNVERIFIED);
  return sb_set_error (error, SB_ERROR_FAILED, sb_reasons_append (&reasons, &why));
}
