/* A stretch of a session's samples, thinned to what a plot can show, with no extreme lost. */

#pragma once

#include "app/core/session/session.h"

/* A value of NAN is a gap. */
typedef struct
{
  double time_s;
  double value; /* raw */
} SbPoint;

typedef struct
{
  gint64 from_us;
  gint64 to_us;
  gint64 column_us; /* each gives at most its lowest and its highest value */
  guint64 motors;   /* bit N-1 stands for handle N; those beyond 64 are always read */
} SbHistoryRequest;

typedef struct SbHistory SbHistory;

/* Also reads a few samples on either side, for the lines that lead in and out. */
SbHistory *
sb_history_read (const SbSession *session, const SbHistoryRequest *request, GError **error);
void sb_history_free (SbHistory *self);

/* For a stretch that may not fit in memory. Each piece has the points that follow the last one's.
 */
typedef gboolean (*SbHistoryFunc) (const SbHistory *piece, gpointer data, GError **error);
gboolean sb_history_read_pieces (const SbSession *session,
                                 const SbHistoryRequest *request,
                                 SbHistoryFunc take,
                                 gpointer data,
                                 GError **error);

/* SbPoint, in order; NULL for none. `track` is an SbChannel or an SbTrack. A target that does not
 * end in a gap is still in force. */
const GArray *sb_history_get_points (const SbHistory *self, guint handle, guint track);
/* Whether those points leave any value out. */
gboolean sb_history_is_thinned (const SbHistory *self, guint handle, guint track);
/* Of the last sample that it covers; 0 for none. */
gint64 sb_history_get_end_us (const SbHistory *self, guint handle);
/* How many rows it took, which is what its cost follows. */
guint64 sb_history_count_rows (const SbHistory *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbHistory, sb_history_free)
