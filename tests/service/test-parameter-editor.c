/* The editing of parameters, in simulated time. */
#include "app/core/parameters/value-words.h"
#include "app/core/service/parameter-editor.h"
#include "proto/parameter-label.h"
#include "tests/service/rig.h"

#include <string.h>

#define KINDS "rmd-can lk-can lk-rs485 haitai-rs485"

typedef struct
{
  ServiceRig *service;
  Rig *rig;
  SbParameterEditor *editor;
  SbTypedEdits *edits;
  double first_gain;
} Desk;

static SbParameterEditor *
get_editor (ServiceRig *service, guint handle)
{
  return sb_parameter_editor_get (service->connection,
                                  sb_source_get_item (service->source, handle));
}

static double
get_gain (const Desk *self)
{
  return sb_sim_motor_get_value (self->rig->motor, SB_SIM_RAM, "speed.kp");
}

/* With two motors of that kind, and the first one's editor. */
static Desk *
desk_new (const char *kind)
{
  g_autofree char *motors = g_strdup_printf ("1:%s 2:%s", kind, kind);
  Desk *self = g_new0 (Desk, 1);

  self->service = service_rig_new (motors);
  self->rig = self->service->rig;
  self->editor = get_editor (self->service, 1);
  self->edits = sb_parameter_editor_get_edits (self->editor);
  self->first_gain = get_gain (self);
  service_rig_run (self->service, SECOND);
  return self;
}

static void
desk_free (Desk *self)
{
  service_rig_free (self->service);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Desk, desk_free)

static const SbSetting *
find (const Desk *self, const char *name)
{
  return sb_values_find (sb_parameter_editor_get_values (self->editor), name);
}

static void
type (Desk *self, const char *name, const char *text)
{
  sb_typed_edits_set_text (self->edits, find (self, name)->parameter, text);
}

static void
settle (Desk *self)
{
  for (guint i = 0; sb_parameter_editor_is_busy (self->editor); i++)
    {
      g_assert_cmpuint (i, <, 20000);
      service_rig_run (self->service, 10 * MS);
    }
}

static void
act (Desk *self, void (*action) (SbParameterEditor *editor))
{
  action (self->editor);
  settle (self);
}

static void
apply (Desk *self, const char *gain)
{
  type (self, "speed.kp", gain);
  act (self, sb_parameter_editor_apply);
}

/* `part` is NULL for no status at all. */
static void
assert_status (const Desk *self, SbTone expected, const char *part)
{
  SbTone tone;
  const char *status = sb_parameter_editor_get_status (self->editor, &tone);

  if (part == NULL || status == NULL)
    g_assert_cmpstr (status, ==, part);
  else
    assert_contains (status, part);
  g_assert_cmpint (tone, ==, expected);
}

/* Of whatever is advised; it is then asking. */
static SbOperation *
begin_save (Desk *self)
{
  g_autoptr (GArray) candidates = sb_parameter_editor_list_for_rom (self->editor);
  g_autoptr (GArray) edits = g_array_new (FALSE, FALSE, sizeof (SbEdit));
  SbOperation *save;

  for (guint i = 0; i < candidates->len; i++)
    if (g_array_index (candidates, SbRomCandidate, i).is_advised)
      g_array_append_val (edits, g_array_index (candidates, SbRomCandidate, i).edit);
  save = SB_OPERATION (sb_typed_edits_new_save (self->edits, edits));
  sb_parameter_editor_run_async (self->editor, save, NULL, NULL);
  service_rig_run (self->service, SECOND);
  g_assert_cmpuint (sb_operation_get_question (save), ==, SB_QUESTION_PREVIEW);
  return save;
}

static void
answer (Desk *self, SbOperation *operation, gboolean accept)
{
  sb_operation_answer (operation, SB_QUESTION_PREVIEW, accept);
  settle (self);
  g_object_unref (operation);
}

static void
test_apply_undo_redo (gconstpointer kind)
{
  g_autoptr (Desk) self = desk_new (kind);

  apply (self, "7");
  g_assert_cmpfloat (get_gain (self), ==, 7);
  g_assert_cmpfloat (find (self, "speed.kp")->in[SB_STORE_RAM].raw, ==, 7);
  g_assert_true (sb_typed_edits_is_empty (self->edits));
  assert_status (self, SB_TONE_SUCCESS, "Speed Kp = 7");

  act (self, sb_parameter_editor_undo);
  g_assert_cmpfloat (get_gain (self), ==, self->first_gain);
  g_assert_false (sb_parameter_editor_can_undo (self->editor));
  act (self, sb_parameter_editor_redo);
  g_assert_cmpfloat (get_gain (self), ==, 7);

  act (self, sb_parameter_editor_undo);
  apply (self, "8");
  g_assert_false (sb_parameter_editor_can_redo (self->editor));
  g_assert_false (sb_parameter_editor_can_undo (get_editor (self->service, 2)));
  g_assert_cmpuint (sb_sim_motor_get_state (self->rig->motor).rom_writes, ==, 0);
}

static void
test_only_changes_are_counted (void)
{
  static const char *const names[] = { "speed.kp", "speed.ki", "position.kp" };
  g_autoptr (Desk) self = desk_new ("lk-can");
  g_autoptr (GArray) edits = g_array_new (FALSE, FALSE, sizeof (SbEdit));
  g_autoptr (SbWriteOperation) write = NULL;

  for (guint i = 0; i < G_N_ELEMENTS (names); i++)
    {
      const SbSetting *setting = find (self, names[i]);
      SbEdit edit = { setting->parameter, i == 0 ? 7 : setting->in[SB_STORE_RAM].raw };

      g_array_append_val (edits, edit);
    }
  write = sb_write_operation_new (1, SB_STORE_RAM, edits);
  sb_parameter_editor_run_async (self->editor, write, NULL, NULL);
  settle (self);
  g_assert_cmpfloat (get_gain (self), ==, 7);
  assert_status (self, SB_TONE_SUCCESS, "Applied to RAM: Speed Kp = 7");
}

static void
test_one_bad_edit_holds_back_all (void)
{
  g_autoptr (Desk) self = desk_new ("rmd-can");

  type (self, "speed.ki", "20");
  apply (self, "256");
  g_assert_null (sb_parameter_editor_list_for_rom (self->editor));
  assert_status (self, SB_TONE_FAILURE, "speed.kp cannot be 256");
  assert_commands (self->rig, "");
}

static void
test_failed_writes (void)
{
  g_autoptr (Desk) self = desk_new ("rmd-can");

  apply (self, "7");
  sb_sim_motor_set_quirks (self->rig->motor, SB_SIM_IGNORES_WRITES);
  act (self, sb_parameter_editor_undo);
  g_assert_false (sb_parameter_editor_can_redo (self->editor));
  apply (self, "8");
  assert_status (self, SB_TONE_FAILURE, "speed.kp");
  g_assert_false (sb_typed_edits_is_empty (self->edits));

  sb_sim_motor_set_quirks (self->rig->motor, 0);
  act (self, sb_parameter_editor_undo);
  g_assert_cmpfloat (get_gain (self), ==, self->first_gain);
}

/* The motor obeys, and then nothing is heard of it. */
static void
test_unknown_write_can_be_undone (void)
{
  g_autoptr (Desk) self = desk_new ("haitai-rs485");

  sb_sim_bench_lose (self->rig->bench, &(SbSimLoss){ SB_SIM_REPLY, 100, 0x0D });
  apply (self, "7");
  g_assert_cmpfloat (get_gain (self), ==, 7);
  assert_status (self, SB_TONE_FAILURE, "speed.kp");
  sb_sim_bench_clear_losses (self->rig->bench);
  act (self, sb_parameter_editor_undo);
  g_assert_cmpfloat (get_gain (self), ==, self->first_gain);
}

static void
test_from_flash_can_be_undone (void)
{
  g_autoptr (Desk) self = desk_new ("haitai-rs485");

  apply (self, "0,5");
  act (self, sb_parameter_editor_start_from_flash);
  g_assert_cmpfloat (get_gain (self), ==, self->first_gain);
  act (self, sb_parameter_editor_undo);
  g_assert_cmpfloat (get_gain (self), ==, 0.5);
}

static void
test_drag (void)
{
  g_autoptr (Desk) self = desk_new ("rmd-can");
  const SbParameter *gain = find (self, "speed.kp")->parameter;

  sb_parameter_editor_slide (self->editor, gain, 1);
  settle (self);
  assert_commands (self->rig, "");

  sb_parameter_editor_set_live (self->editor, TRUE);
  for (guint raw = 50; raw <= 60; raw++)
    sb_parameter_editor_slide (self->editor, gain, raw);
  sb_parameter_editor_end_drag (self->editor);
  settle (self);
  g_assert_cmpfloat (get_gain (self), ==, 60);
  g_assert_cmpuint (sb_sim_motor_get_state (self->rig->motor).commands, ==, 2);

  sb_parameter_editor_slide (self->editor, gain, 70);
  settle (self);
  act (self, sb_parameter_editor_undo);
  g_assert_cmpfloat (get_gain (self), ==, 60);
  act (self, sb_parameter_editor_undo);
  g_assert_cmpfloat (get_gain (self), ==, self->first_gain);
}

static void
test_failure_drops_waiting_slides (void)
{
  g_autoptr (Desk) self = desk_new ("rmd-can");

  sb_parameter_editor_set_live (self->editor, TRUE);
  sb_sim_motor_set_quirks (self->rig->motor, SB_SIM_IGNORES_WRITES);
  sb_parameter_editor_slide (self->editor, find (self, "speed.kp")->parameter, 50);
  sb_parameter_editor_slide (self->editor, find (self, "speed.kp")->parameter, 60);
  settle (self);
  g_assert_false (sb_parameter_editor_get_live (self->editor));
  g_assert_cmpuint (sb_sim_motor_get_state (self->rig->motor).commands, ==, 1);
}

static void
test_restart_outdates_all (void)
{
  g_autoptr (Desk) self = desk_new ("lk-can");

  apply (self, "7");
  type (self, "speed.kp", "7");
  sb_parameter_editor_set_live (self->editor, TRUE);
  sb_sim_motor_cut_power (self->rig->motor, 2 * SECOND);
  service_rig_run (self->service, 1500 * MS);
  g_assert_nonnull (sb_value_cache_get_trouble (sb_parameter_editor_get_cache (self->editor)));
  service_rig_run (self->service, 4 * SECOND);

  g_assert_null (sb_value_cache_get_trouble (sb_parameter_editor_get_cache (self->editor)));
  g_assert_cmpfloat (find (self, "speed.kp")->in[SB_STORE_RAM].raw, ==, self->first_gain);
  g_assert_true (sb_typed_edits_is_empty (self->edits));
  g_assert_false (sb_parameter_editor_get_live (self->editor));
  assert_status (self, SB_TONE_FAILURE, "lost what was not in ROM: Speed Kp");
}

static void
test_restart_without_loss (void)
{
  g_autoptr (Desk) self = desk_new ("lk-can");

  apply (self, "7");
  act (self, sb_parameter_editor_undo);
  sb_sim_motor_cut_power (self->rig->motor, 2 * SECOND);
  service_rig_run (self->service, 6 * SECOND);
  assert_status (self, SB_TONE_NEUTRAL, NULL);
}

static void
test_failed_read_is_not_the_old_value (void)
{
  g_autoptr (Desk) self = desk_new ("rmd-can");

  sb_sim_motor_unplug (self->rig->motor);
  sb_value_cache_invalidate (sb_parameter_editor_get_cache (self->editor));
  service_rig_run (self->service, 5 * SECOND);
  g_assert_cmpint (find (self, "speed.kp")->in[SB_STORE_RAM].state, ==, SB_VALUE_NO_REPLY);
}

static void
test_write_from_elsewhere (void)
{
  g_autoptr (Desk) self = desk_new ("lk-can");
  g_autoptr (GArray) edits = g_array_new (FALSE, FALSE, sizeof (SbEdit));
  g_autoptr (SbWriteOperation) write = NULL;

  g_array_append_vals (edits, &(SbEdit){ find (self, "speed.kp")->parameter, 7 }, 1);
  write = sb_write_operation_new (1, SB_STORE_RAM, edits);
  g_assert_true (service_rig_finish (self->service, write, NULL));
  sb_parameter_editor_note_plan (self->editor, sb_write_operation_get_plan (write));
  service_rig_run (self->service, SECOND);
  g_assert_cmpfloat (find (self, "speed.kp")->in[SB_STORE_RAM].raw, ==, 7);
  act (self, sb_parameter_editor_undo);
  g_assert_cmpfloat (get_gain (self), ==, self->first_gain);
}

static void
test_save_and_check (gconstpointer kind)
{
  g_autoptr (Desk) self = desk_new (kind);

  type (self, "speed.kp", "7");
  answer (self, begin_save (self), FALSE);
  assert_status (self, SB_TONE_NEUTRAL, NULL);
  assert_commands (self->rig, "");

  act (self, sb_parameter_editor_apply);
  answer (self, begin_save (self), TRUE);
  assert_stored (self->rig, SB_SIM_ROM, "speed.kp", 7);
  g_assert_true (sb_values_have_unproven (sb_parameter_editor_get_values (self->editor)));

  sb_parameter_editor_check (self->editor, SB_RESTART_POWER_CYCLE);
  service_rig_run (self->service, 2 * SECOND);
  assert_status (self, SB_TONE_BUSY, "Switch the motor’s power off now.");
  g_assert_false (sb_connection_is_free (self->service->connection));
  sb_sim_motor_cut_power (self->rig->motor, SECOND);
  settle (self);
  service_rig_run (self->service, 2 * SECOND);
  assert_status (self, SB_TONE_SUCCESS, "survived the restart");
  g_assert_false (sb_values_have_unproven (sb_parameter_editor_get_values (self->editor)));
  g_assert_true (sb_connection_is_free (self->service->connection));
}

static void
test_what_rom_is_offered (void)
{
  g_autoptr (Desk) self = desk_new ("lk-can");
  g_autoptr (GArray) candidates = NULL;
  SbOperation *save;

  type (self, "limit.angle-min", "-30");
  g_assert_null (sb_parameter_editor_list_for_rom (self->editor));
  assert_status (self, SB_TONE_NEUTRAL, "only in RAM");
  type (self, "speed.kp", "7");
  save = begin_save (self);
  assert_contains (sb_write_operation_get_plan (SB_WRITE_OPERATION (save))->notes->pdata[0],
                   "limit.angle-min is edited too");
  answer (self, save, TRUE);

  /* RAM still has the old gain, which must not be offered as the one to keep. */
  sb_typed_edits_discard (self->edits, NULL);
  candidates = sb_parameter_editor_list_for_rom (self->editor);
  g_assert_cmpuint (candidates->len, ==, 1);
  g_assert_cmpfloat (g_array_index (candidates, SbRomCandidate, 0).edit.raw, ==, self->first_gain);
  g_assert_false (g_array_index (candidates, SbRomCandidate, 0).is_advised);
}

static void
test_save_stays_with_its_motor (void)
{
  g_autoptr (Desk) self = desk_new ("rmd-can");
  SbSimMotor *other = sb_sim_bench_get_motor (self->rig->bench, 2);
  SbOperation *save;

  type (self, "speed.kp", "61");
  save = begin_save (self);
  get_editor (self->service, 2);
  /* Nothing may change the motor behind the plan that is shown. */
  sb_parameter_editor_apply (self->editor);
  service_rig_run (self->service, SECOND);
  assert_commands (self->rig, "");
  answer (self, save, TRUE);
  assert_stored (self->rig, SB_SIM_ROM, "speed.kp", 61);
  g_assert_cmpuint (sb_sim_motor_get_state (other).commands, ==, 0);

  type (self, "speed.kp", "62");
  save = begin_save (self);
  sb_sim_bench_unplug (self->rig->bench);
  answer (self, save, TRUE);
  assert_status (self, SB_TONE_FAILURE, "nothing was written");
  g_assert_false (sb_typed_edits_is_empty (self->edits));
}

/* The check lowers the ramp in RAM as its witness. */
static double
begin_check (Desk *self)
{
  double ramp = sb_sim_motor_get_value (self->rig->motor, SB_SIM_RAM, "ramp.speed");

  type (self, "speed.kp", "61");
  answer (self, begin_save (self), TRUE);
  sb_parameter_editor_check (self->editor, SB_RESTART_POWER_CYCLE);
  service_rig_run (self->service, SECOND);
  g_assert_cmpfloat (sb_sim_motor_get_value (self->rig->motor, SB_SIM_RAM, "ramp.speed"), <, ramp);
  return ramp;
}

static void
note_gap (gboolean *has_gap)
{
  *has_gap = TRUE;
}

static void
test_power_cycle_leaves_a_gap (void)
{
  g_autoptr (Desk) self = desk_new ("haitai-rs485");
  gboolean has_gap = FALSE;

  type (self, "speed.kp", "7");
  answer (self, begin_save (self), TRUE);
  g_signal_connect_swapped (self->service->source, "gap", G_CALLBACK (note_gap), &has_gap);
  sb_parameter_editor_check (self->editor, SB_RESTART_POWER_CYCLE);
  service_rig_run (self->service, 2 * SECOND);
  g_assert_false (has_gap);
  sb_sim_motor_cut_power (self->rig->motor, SECOND);
  settle (self);
  g_assert_true (has_gap);
  g_signal_handlers_disconnect_by_data (self->service->source, &has_gap);
}

static void
test_cancelled_check (void)
{
  g_autoptr (Desk) self = desk_new ("rmd-can");
  double ramp = begin_check (self);

  act (self, sb_parameter_editor_cancel_check);
  assert_status (self, SB_TONE_NEUTRAL, "The check was cancelled.");
  assert_stored (self->rig, SB_SIM_RAM, "ramp.speed", ramp);
  g_assert_true (sb_values_have_unproven (sb_parameter_editor_get_values (self->editor)));
  g_assert_null (sb_connection_get_awaited (self->service->connection));
}

static void
test_closing_during_a_check (void)
{
  g_autoptr (Desk) self = desk_new ("rmd-can");
  double ramp = begin_check (self);

  sb_source_close (self->service->source);
  settle (self);
  assert_stored (self->rig, SB_SIM_RAM, "ramp.speed", ramp);
  assert_status (self, SB_TONE_NEUTRAL, NULL);
  assert_contains (sb_value_cache_get_trouble (sb_parameter_editor_get_cache (self->editor)),
                   "The bus is disconnected");
  apply (self, "7");
  g_assert_cmpfloat (get_gain (self), !=, 7);
}

static void
assert_unsaved (ServiceRig *service, guint handle, const char *expected)
{
  SbValueCache *cache = sb_value_cache_peek (sb_source_get_item (service->source, handle));
  g_autofree char *labels = NULL;

  service_rig_run (service, 3 * SECOND);
  labels = sb_unsaved_changes_describe (sb_value_cache_get_unsaved (cache));
  g_assert_cmpstr (labels, ==, expected);
}

static void
test_unsaved (gconstpointer kind)
{
  g_autoptr (Desk) self = desk_new (kind);

  assert_unsaved (self->service, 1, NULL);
  apply (self, "7");
  assert_unsaved (self->service, 1, "Speed Kp");
  act (self, sb_parameter_editor_undo);
  assert_unsaved (self->service, 1, NULL);

  apply (self, "7");
  answer (self, begin_save (self), TRUE);
  assert_unsaved (self->service, 1, NULL);
  apply (self, "8");
  assert_unsaved (self->service, 1, "Speed Kp");

  /* Silence does not tell that it is lost. */
  sb_sim_bench_lose (self->rig->bench, &(SbSimLoss){ SB_SIM_REPLY, G_MAXUINT });
  sb_value_cache_invalidate (sb_parameter_editor_get_cache (self->editor));
  assert_unsaved (self->service, 1, "Speed Kp");
}

static void
test_unsaved_without_editor (void)
{
  g_autoptr (ServiceRig) service = service_rig_new ("1:rmd-can 2:rmd-can");
  const SbMotor *motor = service_rig_get_motor (service, 1);
  g_autoptr (GArray) edits = g_array_new (FALSE, FALSE, sizeof (SbEdit));

  sb_value_cache_follow_writes (service->connection);
  g_array_append_vals (edits,
                       (SbEdit[]){ { sb_motor_get_parameter (motor, "speed.ki"), 9 },
                                   { sb_motor_get_parameter (motor, "ramp.speed"), 900 } },
                       2);
  service_rig_do (service, sb_write_operation_new (1, SB_STORE_RAM, edits));
  assert_unsaved (service, 1, "Speed Ki, Speed ramp");
  g_assert_null (sb_value_cache_peek (sb_source_get_item (service->source, 2)));

  sb_sim_motor_cut_power (service->rig->motor, SECOND);
  assert_unsaved (service, 1, NULL);
}

static void
test_limits (void)
{
  g_autoptr (Desk) self = desk_new ("lk-rs485");
  SbValueCache *cache = sb_parameter_editor_get_cache (self->editor);

  g_assert_cmpfloat (sb_value_cache_get_limits (cache).speed_dps, ==, 3600);
  g_assert_true (isnan (sb_value_cache_get_limits (cache).angle_max_deg));
  type (self, "limit.angle-max", "90");
  act (self, sb_parameter_editor_apply);
  g_assert_cmpfloat (sb_value_cache_get_limits (cache).angle_min_deg, ==, -90);
}

static void
keep_result (GObject *editor, GAsyncResult *result, gpointer data)
{
  *(GAsyncResult **) data = g_object_ref (result);
}

static gboolean
apply_and_wait (Desk *self, GError **error)
{
  g_autoptr (GAsyncResult) result = NULL;

  sb_parameter_editor_apply_async (self->editor, keep_result, &result);
  while (result == NULL)
    service_rig_run (self->service, MS);
  return sb_parameter_editor_apply_finish (self->editor, result, error);
}

static void
test_apply_before_a_run (void)
{
  g_autoptr (Desk) self = desk_new ("rmd-can");
  g_autoptr (GError) error = NULL;

  g_assert_true (apply_and_wait (self, NULL));
  type (self, "speed.kp", "256");
  g_assert_true (sb_parameter_editor_has_pending (self->editor));
  g_assert_false (apply_and_wait (self, &error));
  assert_contains (error->message, "256");
  assert_commands (self->rig, "");

  /* Typed while the write before it is under way. */
  type (self, "speed.kp", "7");
  sb_parameter_editor_apply (self->editor);
  type (self, "speed.kp", "8");
  g_assert_true (apply_and_wait (self, NULL));
  g_assert_cmpfloat (get_gain (self), ==, 8);
  g_assert_false (sb_parameter_editor_has_pending (self->editor));

  sb_sim_motor_set_quirks (self->rig->motor, SB_SIM_IGNORES_WRITES);
  sb_parameter_editor_set_live (self->editor, TRUE);
  sb_parameter_editor_slide (self->editor, find (self, "speed.kp")->parameter, 50);
  g_assert_false (apply_and_wait (self, NULL));
}

static void
assert_text (Desk *self, const char *name, const char *expected)
{
  g_autofree char *text = sb_typed_edits_dup_text (self->edits, find (self, name));

  g_assert_cmpstr (text, ==, expected);
}

static char *
describe_last_write (Desk *self, SbNaming naming)
{
  const SbEvent *event =
      &g_array_index (self->service->events, SbEvent, self->service->events->len);
  char *text;

  while ((--event)->kind != SB_EVENT_WRITE)
    ;
  sb_naming_push (naming);
  text = sb_event_describe (event);
  sb_naming_pop ();
  return text;
}

static void
test_no_limit (gconstpointer kind)
{
  g_autoptr (Desk) self = desk_new (kind);
  g_autofree char *labelled = NULL;
  g_autofree char *keyed = NULL;

  assert_text (self, "limit.angle-max", "None");
  type (self, "limit.angle-max", " NONE");
  g_assert_true (sb_typed_edits_is_empty (self->edits));
  type (self, "limit.angle-max", "90");
  act (self, sb_parameter_editor_apply);
  labelled = describe_last_write (self, SB_NAMING_LABELS);
  keyed = describe_last_write (self, SB_NAMING_KEYS);
  assert_contains (labelled, "Highest angle");
  assert_contains (labelled, "None → 90°");
  g_assert_null (strstr (labelled, "3600000"));
  assert_contains (keyed, "limit.angle-max");
  assert_contains (keyed, "3600000° → 90°");

  type (self, "limit.angle-max", "none");
  act (self, sb_parameter_editor_apply);
  g_assert_cmpfloat (sb_sim_motor_get_value (self->rig->motor, SB_SIM_RAM, "limit.angle-max"), ==,
                     360000000);
  g_assert_true (sb_typed_edits_is_empty (self->edits));
  assert_unsaved (self->service, 1, NULL);

  type (self, "limit.speed", "none");
  g_assert_null (sb_typed_edits_list (self->edits, SB_STORE_RAM, NULL));
}

static void
test_nudge (void)
{
  static const struct
  {
    const char *kind;
    const char *name;
    const char *from;
    int n_steps;
    const char *to;
  } cases[] = {
    { "rmd-can", "speed.kp", "40", 1, "41" },
    { "rmd-can", "speed.kp", "250", 10, "255" },
    { "rmd-can", "speed.kp", "0", -1, "0" },
    { "rmd-can", "speed.kp", "300", -1, "300" },
    { "rmd-can", "speed.kp", "4x", 1, "4x" },
    { "lk-can", "limit.speed", "1000", -1, "990" },
    { "lk-can", "limit.speed", "990", 1, "1000" },
    { "lk-can", "limit.angle-max", "None", -1, "None" },
    { "lk-can", "limit.angle-min", "0", -10, "-10" },
    { "haitai-rs485", "speed.kp", "0,1", 1, "0.11" },
    { "haitai-rs485", "speed.kp", "0.1", -1, "0.099" },
    { "haitai-rs485", "speed.kp", "0", 1, "0.001" },
    { "haitai-rs485", "speed.filter", "0.5", 1, "0.51" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (Desk) self = desk_new (cases[i].kind);

      type (self, cases[i].name, cases[i].from);
      sb_typed_edits_nudge (self->edits, find (self, cases[i].name), cases[i].n_steps);
      assert_text (self, cases[i].name, cases[i].to);
      assert_commands (self->rig, "");
    }
}

static void
assert_words (Desk *self, const char *name, const char *expected)
{
  g_autofree char *words =
      sb_setting_describe (find (self, name), sb_parameter_editor_get_motor (self->editor), FALSE);

  assert_contains (words, expected);
}

static void
test_words_tell_what_is_unproven (void)
{
  g_autoptr (Desk) self = desk_new ("rmd-can");

  assert_words (self, "speed.kp", "ROM cannot be read.");
  assert_words (self, "ramp.speed", "Cannot be saved to ROM.");
  apply (self, "7");
  answer (self, begin_save (self), TRUE);
  assert_words (self, "speed.kp", "Saved as 7, but not yet checked");
}

int
main (int argc, char **argv)
{
  rig_init_tests (&argc, &argv);
  rig_add_for_kinds ("/editor/apply-undo-redo", KINDS, test_apply_undo_redo);
  g_test_add_func ("/editor/bad-edit", test_one_bad_edit_holds_back_all);
  g_test_add_func ("/editor/failed-writes", test_failed_writes);
  g_test_add_func ("/editor/unknown-write", test_unknown_write_can_be_undone);
  g_test_add_func ("/editor/from-flash", test_from_flash_can_be_undone);
  g_test_add_func ("/editor/drag", test_drag);
  g_test_add_func ("/editor/failed-slide", test_failure_drops_waiting_slides);
  g_test_add_func ("/editor/only-changes-are-counted", test_only_changes_are_counted);
  g_test_add_func ("/editor/power-cycle-leaves-a-gap", test_power_cycle_leaves_a_gap);
  g_test_add_func ("/editor/restart", test_restart_outdates_all);
  g_test_add_func ("/editor/restart-without-loss", test_restart_without_loss);
  g_test_add_func ("/editor/failed-read", test_failed_read_is_not_the_old_value);
  g_test_add_func ("/editor/write-from-elsewhere", test_write_from_elsewhere);
  rig_add_for_kinds ("/editor/save-and-check", KINDS, test_save_and_check);
  g_test_add_func ("/editor/rom-offer", test_what_rom_is_offered);
  g_test_add_func ("/editor/save-stays", test_save_stays_with_its_motor);
  g_test_add_func ("/editor/cancelled-check", test_cancelled_check);
  g_test_add_func ("/editor/closing", test_closing_during_a_check);
  rig_add_for_kinds ("/editor/unsaved", KINDS, test_unsaved);
  g_test_add_func ("/editor/unsaved-without-editor", test_unsaved_without_editor);
  g_test_add_func ("/editor/limits", test_limits);
  g_test_add_func ("/editor/apply-before-a-run", test_apply_before_a_run);
  rig_add_for_kinds ("/editor/no-limit", "lk-can lk-rs485", test_no_limit);
  g_test_add_func ("/editor/nudge", test_nudge);
  g_test_add_func ("/editor/words", test_words_tell_what_is_unproven);
  return g_test_run ();
}
