#include "tests/core/rig.h"

#include "app/core/base/debug-log.h"
#include "app/core/session/schema.h"
#include "proto/codec.h"

void
rig_init_tests (int *argc, char ***argv)
{
  g_test_init (argc, argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
  /* Or GLib would make a TAP comment of each line. */
  sb_debug_log_start (*argv, NULL);
}

void
rig_add_for_kinds (const char *path, const char *kinds, GTestDataFunc test)
{
  g_auto (GStrv) names = g_strsplit (kinds, " ", -1);

  for (guint i = 0; names[i] != NULL; i++)
    {
      g_autofree char *name = g_strjoin ("/", path, names[i], NULL);

      g_test_add_data_func (name, g_intern_string (names[i]), test);
    }
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  g_array_append_vals (((Rig *) data)->samples, sample, 1);
}

static void
on_event (const SbEvent *event, gpointer data)
{
  g_array_append_vals (((Rig *) data)->events, event, 1);
}

typedef struct
{
  gint64 time_us;
  RigFunc func;
} Plan;

static void
on_turn (gpointer data)
{
  Rig *self = data;

  for (guint i = 0; i < self->plans->len; i++)
    {
      Plan plan = g_array_index (self->plans, Plan, i);

      if (plan.time_us > sb_clock_now_us (self->clock))
        continue;
      g_array_remove_index (self->plans, i--);
      plan.func (self);
    }
}

void
rig_after (Rig *self, gint64 delay_us, RigFunc func)
{
  Plan plan = { sb_clock_now_us (self->clock) + delay_us, func };

  g_array_append_val (self->plans, plan);
}

void
rig_unplug (Rig *self)
{
  sb_sim_bench_unplug (self->bench);
}

void
rig_replug (Rig *self)
{
  sb_sim_bench_replug (self->bench);
}

void
rig_brown_out (Rig *self)
{
  sb_sim_motor_cut_power (self->motor, 150 * MS);
}

void
rig_close_bus (Rig *self)
{
  g_clear_pointer (&self->bus, sb_bus_free);
}

void
rig_open_bus (Rig *self)
{
  static const SbObserver observer = { .sample = on_sample, .event = on_event, .turn = on_turn };
  gboolean is_can = sb_sim_bench_get_medium (self->bench) == SB_MEDIUM_CAN;
  SbBusOptions options = { { is_can ? SB_LINK_SIM_CAN : SB_LINK_SIM_RS485 },
                           self->timeout_us,
                           self->bench };

  self->bus = sb_bus_open (&options, self->clock, NULL);
  g_assert_nonnull (self->bus);
  if (self->cancellable == NULL)
    self->cancellable = g_cancellable_new ();
  sb_bus_set_cancellable (self->bus, self->cancellable);
  sb_bus_add_observer (self->bus, &observer, self);
}

Rig *
rig_new (const char *motors)
{
  return rig_new_seeded (motors, 1);
}

Rig *
rig_new_seeded (const char *motors, guint32 seed)
{
  g_auto (GStrv) specs = g_strsplit (motors, " ", -1);
  Rig *self = g_new0 (Rig, 1);
  SbMedium medium;

  g_assert_true (sb_sim_kind_get_medium (strchr (specs[0], ':') + 1, &medium, NULL));
  self->clock = sb_clock_new_simulated ();
  self->bench = sb_sim_bench_new (medium, seed);
  self->samples = g_array_new (FALSE, FALSE, sizeof (SbSample));
  self->events = g_array_new (FALSE, FALSE, sizeof (SbEvent));
  self->plans = g_array_new (FALSE, FALSE, sizeof (Plan));
  for (guint i = 0; specs[i] != NULL; i++)
    {
      SbSimMotor *motor = sb_sim_bench_add (self->bench, g_ascii_strtoull (specs[i], NULL, 10),
                                            strchr (specs[i], ':') + 1, NULL);

      g_assert_nonnull (motor);
      self->motor = i == 0 ? motor : self->motor;
    }
  sb_sim_bench_start_log (self->bench);
  rig_open_bus (self);
  return self;
}

SbScan *
rig_scan (Rig *self, SbScanOptions options)
{
  g_autoptr (GError) error = NULL;
  SbScan *scan;

  options.ids = sb_id_set_is_empty (options.ids) ? SB_ALL_IDS : options.ids;
  scan = sb_scan_run (self->bus, &options, &error);
  g_assert_no_error (error);
  return scan;
}

void
rig_find_all (Rig *self)
{
  sb_scan_free (rig_scan (self, (SbScanOptions){ 0 }));
}

Rig *
rig_new_found (const char *kind)
{
  g_autofree char *spec = g_strconcat ("1:", kind, NULL);
  Rig *self = rig_new (spec);

  rig_find_all (self);
  g_assert_cmpuint (sb_bus_count_motors (self->bus), ==, 1);
  return self;
}

void
rig_reopen (Rig *self)
{
  rig_close_bus (self);
  rig_open_bus (self);
  rig_find_all (self);
}

void
rig_free (Rig *self)
{
  rig_close_bus (self);
  sb_sim_bench_unref (self->bench);
  sb_clock_free (self->clock);
  g_object_unref (self->cancellable);
  g_array_unref (self->samples);
  g_array_unref (self->events);
  g_array_unref (self->plans);
  g_free (self);
}

void
rig_run (Rig *self, gint64 duration_us)
{
  g_assert_true (sb_bus_run (self->bus, duration_us, NULL));
}

/* By the manuals' bytes, so that a mistake in the product's tables cannot hide a write. */
static gboolean
is_read (const SbFrame *frame)
{
  static const guint8 can[] = { 0x30, 0x33, 0x40, 0x90, 0x92, 0x94, 0x9A, 0x9C, 0x9D, 0xC0 };
  static const guint8 lk[] = { 0x12, 0x30, 0x33, 0x40, 0x90, 0x92, 0x94, 0x9A, 0x9C, 0x9D };
  static const guint8 haitai[] = { 0x0A, 0x0B, 0x0C, 0x2F, 0x40 };
  const guint8 *data = frame->data;

  if (frame->can_id != 0)
    return memchr (can, data[0], sizeof can) != NULL;
  if ((guint8) (data[0] + data[1] + data[2] + data[3]) == data[4])
    return memchr (lk, data[1], sizeof lk) != NULL;
  return memchr (haitai, data[3], sizeof haitai) != NULL || (data[3] == 0x57 && data[5] == 0);
}

char *
rig_take_commands (Rig *self)
{
  g_autoptr (GArray) log = sb_sim_bench_take_log (self->bench);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < log->len; i++)
    {
      const SbFrame *frame = &g_array_index (log, SbFrame, i);
      gboolean is_haitai = frame->can_id == 0 && frame->length == frame->data[4] + 7;
      /* Haitai's frames come without their header, sequence number and CRC. */
      g_autofree char *line =
          is_haitai ? sb_bytes_to_hex (frame->data + 2, frame->length - 4) : frame_to_text (frame);

      if (!is_read (frame))
        g_string_append_printf (text, "%s%s", text->len > 0 ? "\n" : "", line);
    }
  return g_string_free (text, FALSE);
}

guint
rig_count_events (const Rig *self, SbEventKind kind)
{
  guint count = 0;

  for (guint i = 0; i < self->events->len; i++)
    count += g_array_index (self->events, SbEvent, i).kind == kind;
  return count;
}

guint
rig_count_samples (const Rig *self, guint handle)
{
  guint count = 0;

  for (guint i = 0; i < self->samples->len; i++)
    count += g_array_index (self->samples, SbSample, i).motor == handle;
  return count;
}

SbPlan *
rig_plan (Rig *self, SbStore store, const char *edits, GError **error)
{
  const SbMotor *motor = sb_bus_get_motor (self->bus, 1);
  g_auto (GStrv) words = g_strsplit_set (edits, " =", -1);
  guint n_edits = g_strv_length (words) / 2;
  g_autofree SbEdit *parsed = g_new0 (SbEdit, n_edits);

  for (guint i = 0; i < n_edits; i++)
    {
      const SbParameter *parameter = sb_motor_find_parameter (motor, words[2 * i], error);

      if (parameter == NULL ||
          !sb_edit_parse (&parsed[i], motor, parameter, store, words[2 * i + 1], error))
        return NULL;
    }
  return sb_plan_make (self->bus, 1, store, parsed, n_edits, error);
}

void
rig_set (Rig *self, SbStore store, const char *edits)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (SbPlan) plan = rig_plan (self, store, edits, &error);

  g_assert_no_error (error);
  sb_plan_run (plan, self->bus, &error);
  g_assert_no_error (error);
}

SbValue
rig_get (Rig *self, SbStore store, const char *name)
{
  g_autoptr (SbValues) values = sb_values_read (self->bus, 1, NULL, NULL);

  g_assert_nonnull (values);
  return sb_values_find (values, name)->in[store];
}

Rig *
rig_new_armed (const char *kind)
{
  Rig *self = rig_new_found (kind);

  g_assert_true (sb_control_arm (self->bus, 1, NULL));
  g_free (rig_take_commands (self));
  return self;
}

void
rig_command (Rig *self, SbMotion motion)
{
  g_autoptr (GError) error = NULL;

  sb_control_command (self->bus, 1, &motion, NULL, &error);
  g_assert_no_error (error);
}

void
rig_set_bound (Rig *self, SbBound bound, const char *text)
{
  const SbMotor *motor = sb_bus_get_motor (self->bus, 1);
  SbEnvelope envelope = motor->envelope;
  const char *texts[SB_N_BOUNDS] = { 0 };

  texts[bound] = text;
  g_assert_true (sb_envelope_set (&envelope, texts, sb_motor_get_ratio (motor), NULL));
  sb_bus_set_envelope (self->bus, 1, &envelope);
}

char *
rig_make_path (const char *name)
{
  g_mkdir_with_parents (g_get_user_cache_dir (), 0700);
  return g_build_filename (g_get_user_cache_dir (), name, NULL);
}

void
assert_query (const char *path, const char *sql, const char *expected)
{
  g_autoptr (sqlite3) db = NULL;
  g_autoptr (sqlite3_stmt) row = NULL;
  g_autoptr (GError) error = NULL;

  g_assert_cmpint (sqlite3_open_v2 (path, &db, SQLITE_OPEN_READWRITE, NULL), ==, SQLITE_OK);
  row = sb_schema_query (db, sql, &error);
  g_assert_no_error (error);
  g_assert_cmpstr ((const char *) sqlite3_column_text (row, 0), ==, expected);
}
