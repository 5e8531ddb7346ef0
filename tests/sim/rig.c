#include "tests/sim/rig.h"

Rig *
rig_new_on (SbSimBench *bench)
{
  Rig *self = g_new0 (Rig, 1);

  self->clock = sb_clock_new_simulated ();
  self->bench = bench;
  self->motor = sb_sim_bench_get_motor (bench, 1);
  self->link = sb_sim_link_new (bench, self->clock, 0, NULL);
  g_assert_nonnull (self->link);
  return self;
}

Rig *
rig_new (const char *kind)
{
  SbSimBench *bench;
  SbMedium medium;

  g_assert_true (sb_sim_kind_get_medium (kind, &medium, NULL));
  bench = sb_sim_bench_new (medium, 7);
  sb_sim_motor_set_noise (sb_sim_bench_add (bench, 1, kind, NULL), 0);
  return rig_new_on (bench);
}

void
rig_free (Rig *self)
{
  g_clear_pointer (&self->link, sb_link_free);
  sb_sim_bench_unref (self->bench);
  sb_clock_free (self->clock);
  g_free (self);
}

void
rig_send (Rig *self, const char *request)
{
  SbFrame frame = frame_from_text (request);

  g_assert_true (sb_link_send (self->link, &frame, NULL));
}

char *
rig_receive (Rig *self, gint64 timeout_us)
{
  SbFrame frame;
  SbReceive result =
      sb_link_receive (self->link, &frame, sb_clock_now_us (self->clock) + timeout_us, NULL);

  return result == SB_RECEIVE_FRAME ? frame_to_text (&frame) : g_strdup ("");
}

char *
rig_ask (Rig *self, const char *request)
{
  gint64 deadline_us = sb_clock_now_us (self->clock) + 20 * MS;
  GString *replies = g_string_new (NULL);
  SbFrame frame;

  rig_send (self, request);
  while (sb_link_receive (self->link, &frame, deadline_us, NULL) == SB_RECEIVE_FRAME)
    {
      g_autofree char *text = frame_to_text (&frame);

      g_string_append_printf (replies, "%s%s", replies->len > 0 ? " | " : "", text);
    }
  return g_string_free (replies, FALSE);
}

void
rig_tell (Rig *self, const char *request)
{
  g_free (rig_ask (self, request));
}

gint64
rig_read (Rig *self, const char *request, guint start, guint size)
{
  gint64 deadline_us = sb_clock_now_us (self->clock) + 20 * MS;
  SbFrame frame;
  gint64 value;

  rig_send (self, request);
  g_assert_cmpint (sb_link_receive (self->link, &frame, deadline_us, NULL), ==, SB_RECEIVE_FRAME);
  g_assert_cmpuint (start + size, <=, frame.length);
  value = (frame.data[start + size - 1] ^ 0x80) - 0x80;
  while (--size > 0)
    value = value * 256 + frame.data[start + size - 1];
  return value;
}

void
rig_wait (Rig *self, gint64 duration_us)
{
  sb_clock_wait (self->clock, -1, sb_clock_now_us (self->clock) + duration_us);
}

SbSimState
rig_state (Rig *self)
{
  return sb_sim_motor_get_state (self->motor);
}
