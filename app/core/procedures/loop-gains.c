#include "app/core/procedures/loop-gains.h"

#include "app/core/model/wording.h"
#include "app/core/parameters/plan.h"
#include "app/core/procedures/write.h"
#include "proto/error.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

#define RESTORE_PATIENCE_US 5000000
#define RESTORE_PAUSE_US 250000

static const SbGain *
find_gain (const SbRun *run, SbLoop loop, const char *term)
{
  g_autofree char *name = g_strconcat (sb_loop_get_name (loop), ".", term, NULL);

  return sb_run_find_gain (run, name);
}

static gboolean
take_loop (SbLoopGains *self, const SbRun *run, SbLoop loop, GError **error)
{
  const SbGain *kp = find_gain (run, loop, "kp");
  const SbGain *ki = find_gain (run, loop, "ki");
  SbGainPair pair = { kp != NULL ? kp->raw : NAN, ki != NULL ? ki->raw : 0 };

  if (kp == NULL || kp->parameter->registers[SB_STORE_RAM].block == 0)
    g_set_error (
        error, SB_ERROR, SB_ERROR_REFUSED,
        _ ("This motor’s %s gains cannot be read and set in RAM, so they cannot be tuned."),
        sb_loop_get_name (loop));
  /* What cannot be written could not be put back. */
  else if (!(pair.kp > 0 && pair.kp <= kp->parameter->max) ||
           (ki != NULL && !(pair.ki >= 0 && pair.ki <= ki->parameter->max)))
    g_set_error (error, SB_ERROR, SB_ERROR_REFUSED,
                 _ ("Tuning starts from the present gains. Give %s a value above 0, and keep the "
                    "loop’s gains within their ranges."),
                 sb_parameter_get_display_name (kp->parameter));
  else
    {
      self->loops[loop] =
          (SbTunedLoop){ kp->parameter, ki != NULL ? ki->parameter : NULL, pair, pair };
      self->presumed |= kp->presumed;
      return TRUE;
    }
  return FALSE;
}

gboolean
sb_loop_gains_read (SbLoopGains *self, SbBus *bus, guint handle, SbLoop loop, GError **error)
{
  SbLoopLimits limits;
  SbRun run;

  *self = (SbLoopGains){ handle };
  return sb_loop_begin_run (bus, handle, loop, &run, &limits, error) &&
         take_loop (self, &run, SB_LOOP_SPEED, error) &&
         (loop == SB_LOOP_SPEED || take_loop (self, &run, loop, error));
}

static gboolean
write_pair (SbLoopGains *self, SbBus *bus, SbLoop loop, SbGainPair gains, GError **error)
{
  SbTunedLoop *tuned = &self->loops[loop];
  const SbEdit edits[] = { { tuned->kp, gains.kp }, { tuned->ki, gains.ki } };
  g_autoptr (SbPlan) plan =
      sb_plan_make (bus, self->motor, SB_STORE_RAM, edits, tuned->ki != NULL ? 2 : 1, error);

  if (plan == NULL)
    return FALSE;
  /* A write that fails may have arrived all the same. */
  tuned->touched = TRUE;
  tuned->present = gains;
  return sb_plan_run (plan, bus, error);
}

gboolean
sb_loop_gains_set (SbLoopGains *self, SbBus *bus, SbLoop loop, SbGainPair gains, GError **error)
{
  SbGainPair present = self->loops[loop].present;

  if (self->loops[loop].kp->registers[SB_STORE_RAM].type == SB_F32)
    gains = (SbGainPair){ (float) gains.kp, (float) gains.ki };
  return sb_control_wait (bus, self->motor, 0, error) &&
         ((gains.kp == present.kp && gains.ki == present.ki) ||
          write_pair (self, bus, loop, gains, error));
}

void
sb_loop_gains_touch_all (SbLoopGains *self)
{
  for (guint i = 0; i < G_N_ELEMENTS (self->loops); i++)
    self->loops[i].touched = self->loops[i].kp != NULL;
}

static gboolean
write_first (SbLoopGains *self, SbBus *bus, GError **error)
{
  for (guint i = G_N_ELEMENTS (self->loops); i-- > 0;)
    {
      if (self->loops[i].touched && !write_pair (self, bus, i, self->loops[i].first, error))
        return FALSE;
      self->loops[i].touched = FALSE;
    }
  return TRUE;
}

gboolean
sb_loop_gains_restore (SbLoopGains *self, SbBus *bus, GError **error)
{
  gint64 end_us = sb_bus_now_us (bus) + RESTORE_PATIENCE_US;
  g_autoptr (GError) cause = NULL;
  g_autofree char *first = NULL;
  SbReasons reasons;
  GCancellable *cancellable = sb_bus_set_cancellable (bus, NULL);

  do
    {
      g_clear_error (&cause);
      if (write_first (self, bus, &cause))
        break;
      sb_bus_run (bus, RESTORE_PAUSE_US, NULL);
    }
  while (sb_bus_now_us (bus) < end_us);
  sb_bus_set_cancellable (bus, cancellable);
  if (cause == NULL)
    return TRUE;

  first = sb_loop_gains_to_text (self, sb_bus_get_motor (bus, self->motor), TRUE);
  reasons = *SB_REASONS ("trial-gains-left", .texts = { first });
  /* Whoever asked may be gone by now. */
  sb_bus_log (bus, SB_EVENT_WARNING, self->motor, &reasons);
  return sb_set_error (error, SB_ERROR_FAILED, &reasons);
}

gboolean
sb_loop_gains_are_first (const SbLoopGains *self)
{
  for (guint i = 0; i < G_N_ELEMENTS (self->loops); i++)
    if (self->loops[i].present.kp != self->loops[i].first.kp ||
        self->loops[i].present.ki != self->loops[i].first.ki)
      return FALSE;
  return TRUE;
}

gboolean
sb_loop_gains_are_touched (const SbLoopGains *self)
{
  return self->loops[SB_LOOP_SPEED].touched || self->loops[SB_LOOP_POSITION].touched;
}

GArray *
sb_loop_gains_list_edits (const SbLoopGains *self)
{
  GArray *edits = g_array_new (FALSE, FALSE, sizeof (SbEdit));

  for (guint i = 0; i < G_N_ELEMENTS (self->loops); i++)
    {
      const SbTunedLoop *loop = &self->loops[i];
      const SbEdit pair[] = { { loop->kp, loop->present.kp }, { loop->ki, loop->present.ki } };

      if (loop->touched)
        g_array_append_vals (edits, pair, loop->ki != NULL ? 2 : 1);
    }
  return edits;
}

static void
append_gain (GString *text, const SbParameter *parameter, const SbMotor *motor, double raw)
{
  SbGearing gearing = sb_motor_get_gearing (motor);
  g_autofree char *number = sb_parameter_format (parameter, &gearing, raw);

  g_string_append_printf (text, "%s%s=%s", text->len > 0 ? " " : "", parameter->info->name, number);
}

char *
sb_loop_gains_to_text (const SbLoopGains *self, const SbMotor *motor, gboolean first)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < G_N_ELEMENTS (self->loops); i++)
    {
      const SbTunedLoop *loop = &self->loops[i];
      SbGainPair gains = first ? loop->first : loop->present;

      if (loop->touched)
        append_gain (text, loop->kp, motor, gains.kp);
      if (loop->touched && loop->ki != NULL)
        append_gain (text, loop->ki, motor, gains.ki);
    }
  return g_string_free (text, FALSE);
}
