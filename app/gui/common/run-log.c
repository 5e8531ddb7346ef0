#include "app/gui/common/run-log.h"

#include "app/core/service/replay.h"

#define MAX_RUNS 50
#define N_SUGGESTED 2

struct _SbRunLog
{
  GObject parent_instance;

  GListStore *runs;
  guint n_styles;
  guint n_sessions;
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

/* One that repeats the run before takes its place, unless the gains differ. */
static void
add (SbRunLog *self, const SbMotor *motor, const SbRun *run, GArray *points)
{
  gboolean repeats = run->n_earlier_steps > 0 && peek (self, 0) != NULL;
  gboolean replaces = repeats && have_same_gains (run, sb_run_item_get_run (peek (self, 0)));
  guint style = replaces ? sb_run_item_get_style (peek (self, 0)) : self->n_styles++;
  g_autofree char *name = g_strdup_printf ("%u", run->number);
  g_autoptr (SbRunItem) item = sb_run_item_new (name, style, motor, run, points);

  sb_run_item_suggest_tick (item, TRUE);
  g_signal_connect_object (item, "notify::ticked", G_CALLBACK (emit_changed), self,
                           G_CONNECT_SWAPPED);
  g_list_store_splice (self->runs, 0, replaces ? 1 : 0, (gpointer *) &item, 1);
  /* Steps and sweeps have no plot in common. */
  if (peek (self, 1) != NULL && sb_run_item_get_run (peek (self, 1))->is_sweep != run->is_sweep)
    sb_run_item_suggest_tick (peek (self, 1), FALSE);
  if (peek (self, N_SUGGESTED) != NULL &&
      sb_run_item_get_run (peek (self, N_SUGGESTED))->motor != 0)
    sb_run_item_suggest_tick (peek (self, N_SUGGESTED), FALSE);
  while (peek (self, MAX_RUNS) != NULL)
    drop_oldest (self);
  emit_changed (self);
  if (!repeats)
    g_signal_emit (self, added_signal, 0);
}

static void
update_sweep (SbRunLog *self, const SbRun *sweep)
{
  g_autoptr (SbRunItem) item = g_list_model_get_item (G_LIST_MODEL (self->runs), 0);

  sb_run_item_set_run (item, sweep);
  /* Without points, a restart has made it void. */
  g_list_store_splice (self->runs, 0, 1, (gpointer *) &item, sweep->response.n_points > 0);
  emit_changed (self);
}

static void
on_run (SbSource *source, const SbRun *run, GArray *points, SbRunLog *self)
{
  const SbRun *newest = peek (self, 0) != NULL ? sb_run_item_get_run (peek (self, 0)) : NULL;

  if (newest != NULL && newest->motor == run->motor && newest->number == run->number)
    update_sweep (self, run);
  /* The way back of a square wave could not be laid over the way there. */
  else if (run->is_sweep ? run->response.n_points > 0
                         : points != NULL && run->n_earlier_steps % 2 == 0)
    add (self, sb_source_get_motor (source, run->motor), run, points);
}

void
sb_run_log_add_saved (SbRunLog *self, const SbRecentRuns *recent, gboolean is_own)
{
  char letter[] = { is_own ? '\0' : 'A' + self->n_sessions++ % ('Z' - 'A' + 1), '\0' };

  for (guint i = recent->len; i-- > 0;)
    {
      const SbRecentRun *entry = &g_array_index (recent, SbRecentRun, i);
      g_autofree char *name = g_strdup_printf ("%s%u", letter, entry->saved.run.number);
      g_autoptr (SbRunItem) item = NULL;
      SbRun run = entry->saved.run;

      run.motor = 0;
      item = sb_run_item_new (name, self->n_styles++, &entry->motor, &run, entry->points);
      sb_run_item_suggest_tick (
          item, i + (is_own ? N_SUGGESTED : 1) >= recent->len &&
                    run.is_sweep ==
                        g_array_index (recent, SbRecentRun, recent->len - 1).saved.run.is_sweep);
      g_signal_connect_object (item, "notify::ticked", G_CALLBACK (emit_changed), self,
                               G_CONNECT_SWAPPED);
      g_list_store_append (self->runs, item);
    }
  emit_changed (self);
  if (!is_own)
    g_signal_emit (self, added_signal, 0);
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
sb_run_log_get (SbSource *source)
{
  SbRunLog *self = g_object_get_data (G_OBJECT (source), "sb-run-log");

  if (self == NULL)
    {
      self = g_object_new (SB_TYPE_RUN_LOG, NULL);
      g_object_set_data_full (G_OBJECT (source), "sb-run-log", self, g_object_unref);
      g_signal_connect_object (source, "run", G_CALLBACK (on_run), self, G_CONNECT_DEFAULT);
      if (SB_IS_REPLAY (source))
        sb_run_log_add_saved (self, sb_replay_get_runs (SB_REPLAY (source)), TRUE);
    }
  return self;
}
