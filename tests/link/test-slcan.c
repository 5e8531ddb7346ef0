#include "tests/link/support.h"

static void
assert_adapter_gets (Terminal *self, const char *expected)
{
  g_autofree char *text = g_malloc0 (strlen (expected) + 1);

  read_bytes (self->master, text, strlen (expected));
  g_assert_cmpstr (text, ==, expected);
}

static void
adapter_says (Terminal *self, const char *text)
{
  write_bytes (self->master, text, strlen (text));
}

static void
test_silent_adapter (Terminal *self, gconstpointer data)
{
  self->link = open_link (self->clock, "slcan:%s", self->path);
  g_assert_cmpint (self->link->medium, ==, SB_MEDIUM_CAN);
  g_assert_cmpuint (self->link->bitrate, ==, 1000000);
  assert_adapter_gets (self, "C\rC\rS8\rO\r");

  send_text (self->link, "141: 9A 00 00 00 00 00 00 00");
  assert_adapter_gets (self, "t14189A00000000000000\r");
  adapter_says (self, "t14189A24081300000000\r");
  assert_receives (self->link, "141: 9A 24 08 13 00 00 00 00");

  g_clear_pointer (&self->link, sb_link_free);
  assert_adapter_gets (self, "C\r");
}

static void
test_acknowledging_adapter (Terminal *self, gconstpointer data)
{
  self->link = open_link (self->clock, "slcan:%s@500000", self->path);
  assert_adapter_gets (self, "C\rC\rS6\rO\r");
  adapter_says (self, "\r\a\r\rz\rt1412");
  assert_receives_nothing (self->link);
  adapter_says (self, "9a241F40\rt1421BB1F41\r");
  assert_receives (self->link, "141: 9A 24");
  assert_receives (self->link, "142: BB");
}

/* `opening` answers C, C, S and O. */
static void
test_refusals (Terminal *self, gconstpointer opening)
{
  self->link = open_link (self->clock, "slcan:%s", self->path);
  for (guint i = 0; i < 4; i++)
    send_text (self->link, "141: 81");
  adapter_says (self, opening);
  adapter_says (self, "z\rt1411AA\r");
  assert_receives (self->link, "141: AA");
  g_assert_cmpuint (self->link->n_refused, ==, 0);

  adapter_says (self, "\a\r\at1411BB\r");
  assert_receives (self->link, "141: BB");
  g_assert_cmpuint (self->link->n_refused, ==, 2);
}

static void
test_junk_is_no_refusal (Terminal *self, gconstpointer data)
{
  self->link = open_link (self->clock, "slcan:%s", self->path);
  adapter_says (self, "\a\a\a\a\a\a\at1411AA\r");
  assert_receives (self->link, "141: AA");
  g_assert_cmpuint (self->link->n_refused, ==, 0);
}

static void
add_refusals_test (const char *name, const char *opening)
{
  g_test_add (name, Terminal, opening, terminal_set_up, test_refusals, terminal_tear_down);
}

static void
test_passed_deadline (Terminal *self, gconstpointer data)
{
  SbFrame frame;

  self->link = open_link (self->clock, "slcan:%s", self->path);
  adapter_says (self, "t1411AA\rz\r");
  terminal_await_input (self, 10);
  assert_receives (self->link, "141: AA");

  /* The acknowledgement left over must not hide a frame that is already there. */
  adapter_says (self, "t1421BB\r");
  terminal_await_input (self, 8);
  g_assert_cmpint (sb_link_receive (self->link, &frame, 0, NULL), ==, SB_RECEIVE_FRAME);
  assert_frame (&frame, "142: BB");
}

static void
test_unsupported_rate (Terminal *self, gconstpointer data)
{
  assert_open_fails (SB_ERROR_REFUSED, "*cannot run at 300000*use 1000000*", "slcan:%s@300000",
                     self->path);
}

static void
test_unplug (Terminal *self, gconstpointer data)
{
  self->link = open_link (self->clock, "slcan:%s", self->path);
  adapter_says (self, "t1411AA\rt1421BB\rt14");
  terminal_await_input (self, 19);
  assert_receives (self->link, "141: AA");

  terminal_unplug (self);
  assert_receives (self->link, "142: BB");
  assert_lost (self->link);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add_terminal_test ("/slcan/silent-adapter", test_silent_adapter);
  add_terminal_test ("/slcan/acknowledging-adapter", test_acknowledging_adapter);
  add_refusals_test ("/slcan/refusals/was-closed", "\a\a\r\r");
  add_refusals_test ("/slcan/refusals/was-open", "z\rt14\r\r\a\r\r");
  add_refusals_test ("/slcan/refusals/always-open", "\a\a\a\a");
  add_refusals_test ("/slcan/refusals/line-feeds", "\r\n\r\n\r\n\a");
  add_terminal_test ("/slcan/junk-is-no-refusal", test_junk_is_no_refusal);
  add_terminal_test ("/slcan/passed-deadline", test_passed_deadline);
  add_terminal_test ("/slcan/unsupported-rate", test_unsupported_rate);
  add_terminal_test ("/slcan/unplug", test_unplug);
  return g_test_run ();
}
