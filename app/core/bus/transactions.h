/* Sends requests in order of urgency, and pairs each with its reply.
 * CAN has one request in flight for each motor; RS485 has one in all. A reply that is
 * overdue is still waited for, but does not hold up a stop or the watch on an armed motor. */
#pragma once

#include "app/core/bus/wire.h"
#include "proto/codec.h"

typedef enum
{
  SB_PRIORITY_URGENT, /* does not wait out a reply that is overdue */
  SB_PRIORITY_STOP,
  SB_PRIORITY_JOB,
  SB_PRIORITY_POLL,
  SB_N_PRIORITIES,
} SbPriority;

typedef enum
{
  SB_OUTCOME_IDLE,
  SB_OUTCOME_QUEUED,
  SB_OUTCOME_IN_FLIGHT,
  SB_OUTCOME_ANSWERED,
  SB_OUTCOME_SENT,     /* and it has no reply */
  SB_OUTCOME_SILENT,   /* it may have been obeyed all the same */
  SB_OUTCOME_NOT_SENT, /* the link is lost or full, or the request was withdrawn */
} SbOutcome;

typedef struct SbTransaction SbTransaction;

/* Owned by whoever submits it, who keeps it in place while it is busy. */
struct SbTransaction
{
  SbDialect dialect;
  SbMessage request;
  guint motor; /* a handle, or 0 for a device that is still being identified */
  SbPriority priority;
  gint64 timeout_us;        /* beyond the time that the wire and the motor need */
  guint retries;            /* for reads only: nothing else is ever sent twice */
  gint64 retry_us;          /* takes the time-out's place before each retry; 0 for the same */
  gboolean expects_silence; /* no time is set aside for the reply until it begins */
  gboolean watches;         /* it waits for little else, and for no reply that is overdue */
  gboolean exclusive;       /* not even a watch goes while it is in flight */
  gboolean spaced;          /* CAN: it goes alone, in case the adapter holds only one frame */
  gboolean routine;         /* it is sent again and again, so one odd reply shows little */
  void (*done) (SbTransaction *self, gpointer data);
  gpointer data;

  SbOutcome outcome;
  SbMessage reply;
  SbFrame reply_frame;
  guint n_noise_bytes;    /* received while it was in flight */
  gboolean met_foreigner; /* another kind of device replied, whether or not the motor did too */

  /* The transaction queue's own. */
  GList node;
  SbFrame frame;
  SbMessage sent;
  gint64 queued_us;
  gboolean was_sent;
  gboolean is_retry;
  gint64 overdue_us;
  gint64 deadline_us;
  gboolean echoed;
  int n_overtakes; /* by the replies to later requests */
};

typedef struct
{
  guint64 timeouts;
  guint64 misses[SB_N_IDS]; /* the same, by ID */
  guint64 retried;          /* replies that came only at a later try */
  guint64 stale;            /* replies that answer nothing in flight */
  guint64 stale_by_id[SB_N_IDS];
  guint64 garbled; /* runs of noise, and CAN error reports */
  double round_trip_us;
} SbTraffic;

typedef struct
{
  SbWire *wire;
  void (*tap) (const SbFrame *frame, gpointer data);
  void (*answered) (SbTransaction *transaction, gpointer data);
  void (*launched) (const SbTransaction *transaction, gpointer data);
  void (*missed) (const SbTransaction *transaction, gpointer data); /* at each try */
  void (*unclaimed) (const SbFrame *frame, gpointer data); /* it answers nothing in flight */
  gpointer data;
  void (*stray) (const SbFrame *frame, gpointer data); /* optional */
  gpointer stray_data;

  GQueue queued[SB_N_PRIORITIES];
  GQueue in_flight;
  const SbProtocol *last_protocol;
  gint64 gap_us;             /* of silence that a motor needs after its reply; usually 0 */
  gint64 clear_us[SB_N_IDS]; /* CAN: when each may be asked again */
  gint64 busy_until_us;      /* with our own last frame */
  guint sequence;
  guint n_finished;
  gboolean keeps_room; /* for a stop, in a CAN queue that nothing empties */
  guint64 n_launched;
  guint64 n_delivered;                /* as far as replies prove */
  guint64 n_claimed;                  /* and as far as the latest of them goes */
  guint64 first_unanswered[SB_N_IDS]; /* by `n_launched`; 0 for none */
  gboolean echoes;
  SbTraffic traffic;
} SbTransactions; /* starts zeroed, but for its first members */

/* Diverts the frames that answer nothing in flight; NULL has them counted as stale again. */
void sb_transactions_set_stray (SbTransactions *self,
                                void (*stray) (const SbFrame *frame, gpointer data),
                                gpointer data);
void sb_transactions_set_gap (SbTransactions *self, gint64 gap_us);
void sb_transactions_set_keeps_room (SbTransactions *self, gboolean keeps_room);

/* Fails when the request cannot be encoded. `done` is never called from within. */
gboolean sb_transactions_submit (SbTransactions *self, SbTransaction *transaction, GError **error);
/* Ends a busy transaction at once, without calling `done`. */
void sb_transactions_withdraw (SbTransactions *self, SbTransaction *transaction);
/* The same, but one that has left runs its course, since its reply needs the wire. */
void sb_transactions_recall (SbTransactions *self, SbTransaction *transaction);

/* Sends what may be sent, and waits for one frame, one time-out or the deadline. */
void sb_transactions_turn (SbTransactions *self, gint64 deadline_us);

/* How long after it is due a reply is most likely lost, by the round trips so far. */
gint64 sb_transactions_get_patience_us (const SbTransactions *self);

gboolean sb_transaction_is_busy (const SbTransaction *self);
