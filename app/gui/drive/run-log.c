#include "app/gui/drive/run-log.h"

#define MAX_RUNS 50
#define N_SUGGESTED 2

struct _SbRunLog
{
  GObject parent_instance;

  GListStore *runs;
  guint n_counted;
  guint n_styles;
};

G_DEFINE_FINAL_TYPE (SbRunLog, sb_run_log, G_TYPE_OBJECT)

static guint added_signal;
static guint changed_signal;

static void
emit_changed (SbRunLog *self)
{
  g_signal_emit (self, changed_signal, 0);
}

/* Without a reference; NULL past the end. */
static SbRunItem *
peek (SbRunLog *self, guint position)
{
  g_autoptr (SbRunItem) item = g_list_model_get_item (G_LIST_MODEL (self->runs), position);

  return item;
}

static gboolean
have_same_gains (const SbRun *a, const SbRun *b)
{
  gboolean same = a->n_gains == b->n_gains;

  for (guint i = 0; same && i < a->n_gains; i++)
    same = a->gains[i].parameter == b->gains[i].parameter && a->gains[i].raw == b->gains[i].raw;
  return same;
}

static void
drop_oldest (SbRunLog *self)
{
  guint position = MAX_RUNS;

  while (position > N_SUGGESTED && sb_run_item_get_ticked (peek (self, position)))
    position--;
  g_list_store_remove (self->runs, position > N_SUGGESTED ? position : MAX_RUNS);
}

void
sb_run_log_add (SbRunLog *self,
                const SbMotor *motor,
                const SbRun *run,
                GArray *points,
                gboolean repeats)
{
  gboolean replaces = repeats && have_same_gains (run, sb_run_item_get_run (peek (self, 0)));
  guint style = replaces ? sb_run_item_get_style (peek (self, 0)) : self->n_styles++;
  g_autoptr (SbRunItem) item = sb_run_item_new (++self->n_counted, style, motor, run, points);

  sb_run_item_suggest_tick (item, TRUE);
  g_signal_connect_object (item, "notify::ticked", G_CALLBACK (emit_changed), self,
                           G_CONNECT_SWAPPED);
  g_list_store_splice (self->runs, 0, replaces ? 1 : 0, (gpointer *) &item, 1);
  if (peek (self, N_SUGGESTED) != NULL)
    sb_run_item_suggest_tick (peek (self, N_SUGGESTED), FALSE);
  if (peek (self, MAX_RUNS) != NULL)
    drop_oldest (self);
  emit_changed (self);
  if (!repeats)
    g_signal_emit (self, added_signal, 0);
}

void
sb_run_log_skip (SbRunLog *self)
{
  self->n_counted++;
}

GListModel *
sb_run_log_get_runs (SbRunLog *self)
{
  return G_LIST_MODEL (self->runs);
}

SbRunItem *
sb_run_log_find_newest (SbRunLog *self, guint handle)
{
  guint position = 0;

  while (peek (self, position) != NULL &&
         sb_run_item_get_run (peek (self, position))->motor != handle)
    position++;
  return peek (self, position);
}

static void
sb_run_log_finalize (GObject *object)
{
  g_object_unref (SB_RUN_LOG (object)->runs);

  G_OBJECT_CLASS (sb_run_log_parent_class)->finalize (object);
}

static void
sb_run_log_class_init (SbRunLogClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_run_log_finalize;
  added_signal = g_signal_new ("added", SB_TYPE_RUN_LOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 0);
  changed_signal = g_signal_new ("changed", SB_TYPE_RUN_LOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);
}

static void
sb_run_log_init (SbRunLog *self)
{
  self->runs = g_list_store_new (SB_TYPE_RUN_ITEM);
}

SbRunLog *
sb_run_log_get (SbConnection *connection)
{
  SbRunLog *self = g_object_get_data (G_OBJECT (connection), "sb-run-log");

  if (self == NULL)
    {
      self = g_object_new (SB_TYPE_RUN_LOG, NULL);
      g_object_set_data_full (G_OBJECT (connection), "sb-run-log", self, g_object_unref);
    }
  return self;
}
