#include "proto/sim/server.h"

#include "proto/error.h"
#include "proto/sim/bench-private.h"
#include "proto/sim/pty-link.h"
#include "proto/sim/sim-link.h"

#include <glib/gi18n.h>

struct SbSimServer
{
  SbLink *outer; /* to the clients */
  SbLink *inner; /* to the bench */
  char *path;
  gint quitting;
};

SbSimServer *
sb_sim_server_new_on_link (SbSimBench *bench, SbLink *link, GError **error)
{
  g_autoptr (SbLink) outer = link;
  SbSimServer *self;
  SbLink *inner;

  if (outer->medium != sb_sim_bench_get_medium (bench))
    {
      g_set_error_literal (error, SB_ERROR, SB_ERROR_REFUSED,
                           _ ("The bus does not match these motors; serve CAN motors on CAN, and "
                              "RS485 motors on RS485"));
      return NULL;
    }
  inner = sb_sim_link_new (bench, outer->clock, outer->bitrate, error);
  if (inner == NULL)
    return NULL;

  self = g_new0 (SbSimServer, 1);
  self->outer = g_steal_pointer (&outer);
  self->inner = inner;
  return self;
}

SbSimServer *
sb_sim_server_new_pty (SbSimBench *bench, SbClock *clock, GError **error)
{
  g_autofree char *path = NULL;
  SbLink *pty = sb_sim_pty_open (sb_sim_bench_get_medium (bench), clock, &path, error);
  SbSimServer *self = pty != NULL ? sb_sim_server_new_on_link (bench, pty, error) : NULL;

  if (self != NULL)
    self->path = g_steal_pointer (&path);
  return self;
}

void
sb_sim_server_free (SbSimServer *self)
{
  sb_link_free (self->inner);
  sb_link_free (self->outer);
  g_free (self->path);
  g_free (self);
}

const char *
sb_sim_server_get_path (const SbSimServer *self)
{
  return self->path;
}

/* A full queue costs one frame, as it would on a real bus. */
static gboolean
forward (SbLink *to, const SbFrame *frame, GError **error)
{
  g_autoptr (GError) failure = NULL;

  if ((frame->flags & SB_FRAME_ERROR) || sb_link_send (to, frame, &failure) ||
      g_error_matches (failure, SB_ERROR, SB_ERROR_QUEUE_FULL))
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

static gboolean
pass_request (SbSimServer *self, GError **error)
{
  SbFrame frame;
  SbReceive result =
      sb_link_receive (self->outer, &frame, sb_sim_link_prepare_sleep (self->inner), error);
  gboolean taken;

  if (self->outer->bitrate != 0)
    self->inner->bitrate = self->outer->bitrate;
  if (result != SB_RECEIVE_FRAME)
    return result == SB_RECEIVE_NOTHING;
  taken = sb_sim_link_has_room (self->inner);
  if (self->path != NULL)
    sb_sim_pty_answer (self->outer, &frame, taken);
  return !taken || forward (self->inner, &frame, error);
}

static gboolean
pass_replies (SbSimServer *self, GError **error)
{
  SbReceive result;
  SbFrame frame;

  while ((result = sb_link_receive (self->inner, &frame, 0, error)) == SB_RECEIVE_FRAME)
    if (!forward (self->outer, &frame, error))
      return FALSE;
  return result == SB_RECEIVE_NOTHING;
}

gboolean
sb_sim_server_run (SbSimServer *self, GError **error)
{
  while (!g_atomic_int_get (&self->quitting))
    if (!pass_request (self, error) || !pass_replies (self, error))
      return FALSE;
  return TRUE;
}

void
sb_sim_server_quit (SbSimServer *self)
{
  SbClock *clock = self->outer->clock;

  g_atomic_int_set (&self->quitting, TRUE);
  sb_clock_wake (clock);
}
