/* The event list's rows: folding, filters, and the like event in another recording. */
#include "app/core/service/event-rows.h"
#include "tests/service/rig.h"

#include <math.h>

typedef struct
{
  ServiceRig *rig;
  SbEventRows *rows;
  SbEventLog *log;
  guint n_told; /* the number of rows, by the model's signals alone */
  gint64 time_us;
} Fixture;

static void
on_items_changed (GListModel *rows, guint position, guint n_removed, guint n_added, Fixture *f)
{
  g_assert_cmpuint (position + n_removed, <=, f->n_told);
  f->n_told += n_added - n_removed;
  g_assert_cmpuint (f->n_told, ==, g_list_model_get_n_items (rows));
}

static void
set_up (Fixture *f, gconstpointer data)
{
  f->rig = service_rig_new ("1:lk-can 2:lk-can");
  f->rows = sb_event_rows_new (f->rig->source);
  f->log = sb_event_log_get (f->rig->source);
  f->time_us = 100 * SECOND;
  g_signal_connect (f->rows, "items-changed", G_CALLBACK (on_items_changed), f);
}

static void
tear_down (Fixture *f, gconstpointer data)
{
  g_object_unref (f->rows);
  service_rig_free (f->rig);
}

/* A letter stands for an event of that motor, and a space for a pause. */
static void
add (Fixture *f, guint handle, const char *letters)
{
  static const struct
  {
    SbEventKind kind;
    const char *store;
    const char *result;
  } kinds[] = {
    ['c'] = { SB_EVENT_COMMAND },
    ['w'] = { SB_EVENT_WRITE, "ram", "read-back" },
    ['x'] = { SB_EVENT_WRITE, "ram", "failed" },
    ['u'] = { SB_EVENT_WRITE, "ram", "unknown" },
    ['m'] = { SB_EVENT_WRITE, "rom", "read-back" },
    ['f'] = { SB_EVENT_FAULTS },
    ['t'] = { SB_EVENT_TRIP },
    ['r'] = { SB_EVENT_RESTARTED },
    ['s'] = { SB_EVENT_STOP },
    ['n'] = { SB_EVENT_NOTE },
  };

  for (const guchar *letter = (const guchar *) letters; *letter != '\0'; letter++)
    {
      SbEvent event =
          sb_event_make (kinds[*letter].kind, sb_source_get_motor (f->rig->source, handle),
                         SB_REASONS ("text", .texts = { (const char[]){ '=', *letter, '\0' } }));

      f->time_us += *letter == ' ' ? 10 * SECOND : 100 * MS;
      event.time_us = f->time_us;
      event.store = kinds[*letter].store;
      event.result = kinds[*letter].result;
      event.new_value = 1;
      if (*letter != ' ')
        sb_source_add_event (f->rig->source, &event);
    }
}

static void
settle (Fixture *f)
{
  while (sb_event_rows_is_busy (f->rows))
    g_main_context_iteration (NULL, TRUE);
}

/* A fold is "[writes+commands]", and an event in one is in capitals. */
static void
assert_rows (Fixture *f, const char *expected)
{
  g_autoptr (GString) text = g_string_new (NULL);

  settle (f);
  for (guint i = 0; i < f->n_told; i++)
    {
      g_autoptr (SbEventRow) row = g_list_model_get_item (G_LIST_MODEL (f->rows), i);
      const SbEventSpan *span = sb_event_row_get_span (row);
      const char letter = strrchr (sb_event_log_describe (f->log, span->first), '=')[1];

      if (span->is_fold)
        g_string_append_printf (text, "[%u+%u]", span->n_writes, span->n_commands);
      else
        g_string_append_c (text, span->is_in_fold ? g_ascii_toupper (letter) : letter);
    }
  g_assert_cmpstr (text->str, ==, expected);
}

static void
test_fold_grows (Fixture *f, gconstpointer data)
{
  add (f, 1, "cww");
  assert_rows (f, "cww");
  add (f, 1, "c");
  assert_rows (f, "[2+2]");
  sb_event_rows_set_expanded (f->rows, 0, TRUE);
  add (f, 1, "wn");
  assert_rows (f, "[3+2]CWWCWn");
  g_assert_cmpuint (sb_event_rows_count_before (f->rows, 2), ==, 3);
  sb_event_rows_set_expanded (f->rows, 0, FALSE);
  assert_rows (f, "[3+2]n");
}

static void
test_trouble_is_never_folded (Fixture *f, gconstpointer data)
{
  add (f, 1, "cwwcfcwwctcwwcrcwwcxcwwcucwwcmcwwcscwwc");
  assert_rows (f, "[2+2]f[2+2]t[2+2]r[2+2]x[2+2]u[2+2]m[2+2]s[2+2]");
}

static void
test_tests_are_apart (Fixture *f, gconstpointer data)
{
  add (f, 1, "cccc wwww");
  add (f, 2, "ccccc");
  assert_rows (f, "[0+4][4+0][0+5]");
}

static void
test_filters (Fixture *f, gconstpointer data)
{
  add (f, 1, "cwcwcwcwf");
  add (f, 0, "s");
  add (f, 2, "xn");
  sb_event_rows_set_filter (f->rows, &(SbEventFilter){ .topic = SB_TOPIC_PROBLEMS });
  assert_rows (f, "fx");
  sb_event_rows_set_filter (f->rows, &(SbEventFilter){ .topic = SB_TOPIC_PARAMETERS });
  assert_rows (f, "[4+0]x");
  sb_event_rows_set_filter (f->rows, &(SbEventFilter){ .motor = 2 });
  assert_rows (f, "sxn");
  sb_event_rows_set_filter (f->rows, &(SbEventFilter){ "MOTOR 1, !=c" });
  assert_rows (f, "wwwwf");
  g_assert_cmpuint (sb_event_rows_count_matches (f->rows), ==, 5);
}

static void
test_note_in_the_past (Fixture *f, gconstpointer data)
{
  add (f, 1, "ccccwwwwf");
  assert_rows (f, "[4+4]f");
  sb_event_log_choose (f->log, 8);
  f->time_us -= 550 * MS;
  add (f, 1, "n");
  assert_rows (f, "[0+4]n[4+0]f");
  g_assert_cmpuint (sb_event_log_get_chosen (f->log), ==, 9);
}

static void
test_capacity (Fixture *f, gconstpointer data)
{
  g_autofree char *expected = NULL;
  guint n_dropped;

  for (guint i = 0; i < SB_EVENT_LOG_CAPACITY; i++)
    {
      add (f, 1, "c");
      g_array_set_size (f->rig->events, 0);
    }
  g_assert_cmpuint (sb_event_log_count_dropped (f->log), ==, 0);
  add (f, 1, "f");
  n_dropped = sb_event_log_count_dropped (f->log);
  g_assert_cmpuint (n_dropped, >, 0);
  expected = g_strdup_printf ("[0+%u]f", SB_EVENT_LOG_CAPACITY - n_dropped);
  assert_rows (f, expected);
}

static void
test_like_event (void)
{
  const SbRecord fault_1 = { .kind = SB_EVENT_FAULTS, .motor_id = 1, .new_value = 4 };
  const SbRecord fault_2 = { .kind = SB_EVENT_FAULTS, .motor_id = 2, .new_value = 4 };
  const SbRecord cleared = { .kind = SB_EVENT_FAULTS, .motor_id = 1, .new_value = 0 };
  const SbRecord slow = { .kind = SB_EVENT_COMMAND, .motor_id = 1, .new_value = 10 };
  const SbRecord fast = { .kind = SB_EVENT_COMMAND, .motor_id = 1, .new_value = 90 };
  const SbRecord rest = { .kind = SB_EVENT_COMMAND, .motor_id = 1, .new_value = 0 };
  const SbRecord end = { .kind = SB_EVENT_COMMAND, .motor_id = 1, .new_value = NAN };
  const SbRecord trip = { .kind = SB_EVENT_TRIP, .motor_id = 1, .new_value = NAN };
  const SbRecord first[] = { slow, end, fast, fast, fast, fault_1, trip };
  const SbRecord second[] = { cleared, end, rest, fault_2, fast, fast, fault_1 };
  static const guint likes[] = { 4, 1, 4, 5, 5, 6 };
  g_autoptr (GArray) records = g_array_new (FALSE, FALSE, sizeof (SbRecord));
  g_autoptr (GArray) others = g_array_new (FALSE, FALSE, sizeof (SbRecord));
  guint like;

  g_array_append_vals (records, first, G_N_ELEMENTS (first));
  g_array_append_vals (others, second, G_N_ELEMENTS (second));
  for (guint i = 0; i < G_N_ELEMENTS (likes); i++)
    {
      g_assert_true (sb_records_find_like (records, i, others, &like));
      g_assert_cmpuint (like, ==, likes[i]);
    }
  g_assert_false (sb_records_find_like (records, 6, others, &like));
}

static void
assert_text (char *text, const char *expected)
{
  g_assert_cmpstr (text, ==, expected);
  g_free (text);
}

static void
test_times (void)
{
  const SbTimeBase dated = { TRUE, G_GINT64_CONSTANT (1700000000) * SECOND + 900 * MS };

  assert_text (sb_format_time (0.3, 1), "00:00.3");
  assert_text (sb_format_time (59.9999, 3), "00:59.999");
  assert_text (sb_format_time (3723.000004, 6), "1:02:03.000004");
  assert_text (sb_format_time (-61.5, 0), "−01:01");
  assert_text (sb_time_base_format (&(SbTimeBase){ FALSE }, 42.0003, 3), "#42");
  assert_text (sb_time_base_format_time_of_day (&dated, 0.25, 3), "22:13:21.150");
  assert_text (sb_time_base_format_time_of_day (&(SbTimeBase){ TRUE, 0 }, 1, 0), NULL);
  assert_text (sb_time_base_format_time_of_day (&(SbTimeBase){ FALSE, SECOND }, 1, 0), NULL);
  assert_text (sb_time_base_format_time_of_day (&(SbTimeBase){ TRUE, G_MAXINT64 }, 1, 0), NULL);
}

int
main (int argc, char **argv)
{
  g_setenv ("TZ", "UTC", TRUE);
  rig_init_tests (&argc, &argv);
  g_test_add ("/event-rows/fold-grows", Fixture, NULL, set_up, test_fold_grows, tear_down);
  g_test_add ("/event-rows/trouble-is-never-folded", Fixture, NULL, set_up,
              test_trouble_is_never_folded, tear_down);
  g_test_add ("/event-rows/tests-are-apart", Fixture, NULL, set_up, test_tests_are_apart,
              tear_down);
  g_test_add ("/event-rows/filters", Fixture, NULL, set_up, test_filters, tear_down);
  g_test_add ("/event-rows/note-in-the-past", Fixture, NULL, set_up, test_note_in_the_past,
              tear_down);
  g_test_add ("/event-rows/capacity", Fixture, NULL, set_up, test_capacity, tear_down);
  g_test_add_func ("/event-rows/like-event", test_like_event);
  g_test_add_func ("/event-rows/times", test_times);
  return g_test_run ();
}
