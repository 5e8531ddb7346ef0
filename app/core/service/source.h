/* What can be looked at: the motors of a bus, or of a replay of one. It belongs to one thread.
 *
 * Signals, whose pointers last for the emission:
 *   sample (const SbSample *)
 *   gap (SbMotorItem *)                  that motor's samples have broken off
 *   frame (const SbFrame *)              which is the last of the trace by then
 *   event (const SbEvent *)
 *   run (const SbRun *, GArray *points)  see SbObserver
 *   motors-changed ()                    once for all the motors that a dispatch has changed
 *   tick ()                              twice a second, for figures that are always changing
 *   closed ()                            the last; only the first five come while it closes */
#pragma once

#include "app/core/bus/trace.h"
#include "app/core/model/event.h"
#include "app/core/model/run.h"
#include "app/core/service/motor-item.h"

#include <gio/gio.h>

G_BEGIN_DECLS

#define SB_TYPE_SOURCE (sb_source_get_type ())
G_DECLARE_DERIVABLE_TYPE (SbSource, sb_source, SB, SOURCE, GObject)

struct _SbSourceClass
{
  GObjectClass parent_class;

  double (*get_elapsed_s) (SbSource *self);
  void (*dispatch) (SbSource *self);

  /* The rest are optional. */
  void (*close) (SbSource *self);
  /* These two go before the handlers of their signals. */
  void (*event) (SbSource *self, const SbEvent *event);
  void (*tick) (SbSource *self);
};

/* Sees a stop through. Not to be called from one of its own signals, nor from the signals or the
 * callback of an operation on it. */
void sb_source_close (SbSource *self);
/* Also while it closes. */
gboolean sb_source_is_closed (SbSource *self);
/* Takes in what is newest. Whoever draws samples calls this on every frame. */
void sb_source_dispatch (SbSource *self);

/* SbMotorItem, in the order of their IDs; without those that are gone. */
GListModel *sb_source_get_motors (SbSource *self);
/* Handles run from 1 to this. */
guint sb_source_count_handles (SbSource *self);
/* These find those that are gone too, and give NULL for a handle of 0. */
SbMotorItem *sb_source_get_item (SbSource *self, guint handle);
const SbMotor *sb_source_get_motor (SbSource *self, guint handle);

SbMedium sb_source_get_medium (SbSource *self);
/* Of a replay, whoever shows it fills it. */
SbTrace *sb_source_get_trace (SbSource *self);

/* From the time of a sample or an event to seconds since the session began. */
double sb_source_to_seconds (SbSource *self, gint64 time_us);
/* Now, or at the playhead. */
double sb_source_get_elapsed_s (SbSource *self);
/* FALSE for a log without times, in which a second stands for one sample. */
gboolean sb_source_is_timed (SbSource *self);
const SbTimeBase *sb_source_get_time_base (SbSource *self);
/* From seconds since the session began: "00:42.125", or for a log without times "#42". */
char *sb_source_format_time (SbSource *self, double time_s);

/* NULL if it has no file. */
const char *sb_source_get_session_path (SbSource *self);
/* Shows a note that the file has been given. Its time is the session's. */
void sb_source_add_note (SbSource *self, const SbEvent *note);

/* The rest is for subclasses. */

#define SB_SOURCE_TICK_US 500000

void sb_source_begin (SbSource *self, SbMedium medium, gint64 start_us, SbTimeBase time_base);
void sb_source_set_session_path (SbSource *self, const char *path);
/* By the wall clock. */
void sb_source_start_ticking (SbSource *self);
void sb_source_tick (SbSource *self);

/* Handles must be new in their order. */
void sb_source_set_motor (SbSource *self, const SbMotor *motor);
/* Emits motors-changed, if any have. */
void sb_source_commit_motors (SbSource *self);
void sb_source_add_sample (SbSource *self, const SbSample *sample);
/* With a handle of 0, for every motor. */
void sb_source_add_gap (SbSource *self, guint handle);
void sb_source_add_frame (SbSource *self, const SbFrame *frame);
void sb_source_add_event (SbSource *self, const SbEvent *event);
void sb_source_add_run (SbSource *self, const SbRun *run, GArray *points);
/* Unless it is closed. */
void sb_source_notify (SbSource *self, GParamSpec *pspec);

G_END_DECLS
