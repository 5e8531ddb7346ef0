/* The errands that write ROM: choosing, confirming, and offering the check afterwards. */
#include "app/core/procedures/write.h"
#include "app/gui/tune/errand.h"

#include "app/core/parameters/witness.h"
#include "app/gui/common/plan-details.h"

#include <glib/gi18n.h>

static void
begin_check (SbErrand *self)
{
  sb_tuning_check (self->tuning,
                   self->answer == SB_ANSWER_ACCEPT ? SB_RESTART_COMMAND : SB_RESTART_POWER_CYCLE);
}

static void
add_check_offer (SbErrand *self, SbQuestion *question)
{
  SbDetails *details = SB_DETAILS (question->details);

  sb_details_add_note (details,
                       _ ("Only a restart proves what ROM holds. It switches the drive off and "
                          "clears its RAM, so stop the motor and support its load first."));
  sb_details_add_note (details, sb_witness_get_notice ());
  question->dismiss = _ ("Check _Later");
  question->alternative = _ ("Cycle the _Power");
  if (sb_motor_can_restart (sb_tuning_get_motor (self->tuning)))
    question->accept = _ ("_Restart and Check");
}

static void
take_word (SbErrand *self)
{
  sb_tuning_check (self->tuning,
                   self->answer == SB_ANSWER_ACCEPT ? SB_RESTART_DONE : SB_RESTART_POWER_CYCLE);
}

static void
ask_for_word (SbErrand *self)
{
  SbQuestion question = { .details = GTK_WIDGET (sb_details_new ()) };

  question.heading = _ ("Was the Power Cycled?");
  question.dismiss = _ ("Check _Later");
  question.alternative = _ ("Cycle the _Power");
  question.accept = _ ("It _Was Cycled");
  sb_details_add_note (SB_DETAILS (question.details),
                       _ ("Nothing on this motor shows a restart, so the check rests on your word. "
                          "A pulled cable is no power cycle."));
  sb_errand_ask (self, question, take_word);
}

void
sb_errand_offer_check (SbErrand *self)
{
  SbQuestion question = { _ ("Check the Saved Values?") };

  if (sb_tuning_needs_word (self->tuning))
    {
      ask_for_word (self);
      return;
    }
  question.details = GTK_WIDGET (sb_details_new ());
  add_check_offer (self, &question);
  sb_errand_ask (self, question, begin_check);
}

static gboolean
is_unverified (const SbPlan *plan)
{
  for (guint i = 0; i < plan->changes->len; i++)
    if (g_array_index (plan->changes, SbChange, i).result == SB_RESULT_UNVERIFIED)
      return TRUE;
  return FALSE;
}

static const char *
get_success_heading (const SbPlan *plan)
{
  if (is_unverified (plan))
    return plan->store == SB_STORE_ROM ? _ ("Sent to ROM, but Unverified")
                                       : _ ("Sent to RAM, but Unverified");
  if (plan->is_factory_reset)
    return _ ("Factory Values Restored");
  return plan->store == SB_STORE_ROM ? _ ("Saved to ROM") : _ ("Applied to RAM");
}

static void
show_results (SbErrand *self)
{
  SbDetails *details = sb_plan_show_results (self->plan);
  SbQuestion question = { .details = GTK_WIDGET (details) };

  question.heading =
      self->failure == NULL ? get_success_heading (self->plan) : _ ("The Write Failed");
  question.dismiss = _ ("_Close");
  sb_tuning_note_plan (self->tuning, self->plan);
  if (self->failure != NULL)
    sb_details_add_note (details, self->failure);
  else if (self->plan->caveat != NULL)
    sb_tuning_set_status (self->tuning, SB_TONE_NEUTRAL, self->plan->caveat);
  else
    sb_tuning_set_status (self->tuning,
                          is_unverified (self->plan) ? SB_TONE_NEUTRAL : SB_TONE_SUCCESS,
                          question.heading);
  if (self->plan->store == SB_STORE_ROM && sb_tuning_has_unproven (self->tuning) &&
      !sb_plan_moves_motor (self->plan))
    add_check_offer (self, &question);
  sb_errand_ask (self, question, begin_check);
}

static gboolean
run_plan (SbBus *bus, guint handle, gpointer data, GError **error)
{
  return sb_plan_run (((SbErrand *) data)->plan, bus, error);
}

static void
carry_out (SbErrand *self)
{
  const char *doing =
      self->plan->store == SB_STORE_ROM ? _ ("Writing to ROM…") : _ ("Writing to RAM…");

  sb_errand_submit (self, doing, run_plan, show_results);
}

void
sb_errand_confirm_plan (SbErrand *self)
{
  const SbPlan *plan = self->plan;
  SbQuestion question = { .destructive = plan->store == SB_STORE_ROM };

  if (sb_plan_is_needless (plan))
    {
      sb_tuning_note_plan (self->tuning, plan);
      sb_tuning_set_status (self->tuning, SB_TONE_NEUTRAL,
                            _ ("The motor has those values already, so nothing was written."));
      return;
    }
  if (plan->store == SB_STORE_ROM)
    {
      question.heading =
          plan->is_factory_reset ? _ ("Reset to Factory Values?") : _ ("Save to ROM?");
      question.accept = plan->is_factory_reset ? _ ("_Reset") : _ ("_Save");
    }
  else
    {
      question.heading = _ ("Apply to RAM?");
      question.accept = _ ("_Apply");
    }
  question.details = GTK_WIDGET (sb_plan_show_changes (plan));
  sb_errand_ask (self, question, carry_out);
}

static gboolean
plan_save (SbBus *bus, guint handle, gpointer data, GError **error)
{
  SbErrand *self = data;

  self->plan = sb_plan_make (bus, handle, SB_STORE_ROM, (SbEdit *) self->edits->data,
                             self->edits->len, error);
  return self->plan != NULL;
}

static void
confirm_save (SbErrand *self)
{
  const GArray *settings = sb_tuning_get_values (self->tuning)->settings;

  for (guint i = 0; i < settings->len; i++)
    {
      const SbSetting *setting = &g_array_index (settings, SbSetting, i);

      if (sb_tuning_is_edited (self->tuning, setting, NULL) &&
          !sb_setting_is_writable (setting, SB_STORE_ROM))
        g_ptr_array_insert (self->plan->notes, 0,
                            g_strdup_printf (_ ("%s is edited too, but has no ROM form."),
                                             setting->parameter->info->name));
    }
  sb_errand_confirm_plan (self);
}

static void
save_edits (SbErrand *self)
{
  sb_errand_submit (self, _ ("Reading ROM…"), plan_save, confirm_save);
}

static void
save_chosen (SbErrand *self)
{
  for (guint i = self->edits->len; i-- > 0;)
    if (!sb_details_is_chosen (self->details, i))
      g_array_remove_index (self->edits, i);
  if (self->edits->len == 0)
    sb_tuning_set_status (self->tuning, SB_TONE_NEUTRAL,
                          _ ("No value was ticked, so nothing was written."));
  else
    save_edits (self);
}

/* Where ROM cannot be read, its basis is the value from before the trials made from here. */
static void
offer_trials (SbErrand *self)
{
  const SbMotor *motor = sb_tuning_get_motor (self->tuning);
  const GArray *settings = sb_tuning_get_values (self->tuning)->settings;
  g_autoptr (SbDetails) details = g_object_ref_sink (sb_details_new ());
  SbQuestion question = { .details = GTK_WIDGET (details) };

  for (guint i = 0; i < settings->len; i++)
    {
      const SbSetting *setting = &g_array_index (settings, SbSetting, i);
      const SbValue *rom = &setting->in[SB_STORE_ROM];
      SbEdit edit = { setting->parameter, setting->in[SB_STORE_RAM].raw };
      g_autofree char *value = sb_raw_to_text (edit.raw, edit.parameter, motor);
      g_autofree char *label =
          g_strdup_printf (_ ("%s: %s, as in RAM"), edit.parameter->info->name, value);

      if (!islessgreater (edit.raw, rom->basis))
        continue;
      /* Unasked, neither undo a save that awaits its restart nor trust an assumed unit. */
      sb_details_add_choice (
          details, self->edits->len, label,
          !rom->awaits_restart && !edit.parameter->registers[SB_STORE_ROM].unit_assumed, FALSE);
      g_array_append_val (self->edits, edit);
    }
  question.heading = _ ("Which Values Should ROM Keep?");
  question.accept = _ ("C_ontinue…");
  if (self->edits->len > 0)
    sb_errand_ask (self, question, save_chosen);
  else
    sb_tuning_set_status (self->tuning, SB_TONE_NEUTRAL,
                          _ ("No value in RAM is known to differ from ROM. Edit one to save it."));
}

void
sb_errand_save (SbErrand *self)
{
  g_autoptr (GError) error = NULL;

  self->edits = sb_tuning_list_edits (self->tuning, SB_STORE_ROM, &error);
  if (self->edits == NULL)
    sb_tuning_set_status (self->tuning, SB_TONE_FAILURE, error->message);
  else if (self->edits->len > 0)
    save_edits (self);
  else if (sb_tuning_has_edits (self->tuning))
    sb_tuning_set_status (
        self->tuning, SB_TONE_NEUTRAL,
        _ ("This motor keeps the edited values only in RAM. Apply them instead."));
  else
    offer_trials (self);
}

static gboolean
plan_reset (SbBus *bus, guint handle, gpointer data, GError **error)
{
  SbErrand *self = data;

  self->plan = sb_plan_make_factory_reset (bus, handle, error);
  return self->plan != NULL;
}

void
sb_errand_reset_factory (SbErrand *self)
{
  sb_errand_submit (self, _ ("Reading ROM…"), plan_reset, sb_errand_confirm_plan);
}
