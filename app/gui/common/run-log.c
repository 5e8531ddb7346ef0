#include "app/gui/common/run-log.h"

#include "app/core/service/replay.h"
#include "widgets/palette.h"

#define MAX_RUNS 50
#define N_SUGGESTED 2
#define MAX_SKIPPED_STYLES 12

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
  for (guint i = 0; i < a->n_gains; i++)
    if (sb_run_gain_differs (a, b, a->gains[i].parameter->info->name))
      return FALSE;
  return TRUE;
}

/* The user has shown that it matters. */
static gboolean
is_marked (SbRunItem *item)
{
  return sb_run_item_get_pinned (item) || *sb_run_item_get_name (item) != '\0';
}

/* One that is plotted or named goes only if all are, and the baseline never does. */
static void
drop_oldest (SbRunLog *self)
{
  guint position = MAX_RUNS;

  while (position > N_SUGGESTED &&
         (sb_run_item_get_ticked (peek (self, position)) || is_marked (peek (self, position))))
    position--;
  if (position == N_SUGGESTED)
    position = sb_run_item_get_pinned (peek (self, MAX_RUNS)) ? MAX_RUNS - 1 : MAX_RUNS;
  g_list_store_remove (self->runs, position);
}

static gboolean
is_color_plotted (SbRunLog *self, guint style)
{
  GdkRGBA color = sb_palette_get_color (style, FALSE);

  for (guint i = 0; peek (self, i) != NULL; i++)
    {
      GdkRGBA other = sb_palette_get_color (sb_run_item_get_style (peek (self, i)), FALSE);

      if (sb_run_item_get_ticked (peek (self, i)) && gdk_rgba_equal (&color, &other))
        return TRUE;
    }
  return FALSE;
}

/* The colours come round again while the baseline still has its own. */
static guint
choose_style (SbRunLog *self)
{
  for (guint i = 0; i < MAX_SKIPPED_STYLES && is_color_plotted (self, self->n_styles); i++)
    self->n_styles++;
  return self->n_styles++;
}

static void
on_pinned (SbRunLog *self, GParamSpec *pspec, SbRunItem *item)
{
  for (guint i = 0; sb_run_item_get_pinned (item) && peek (self, i) != NULL; i++)
    if (peek (self, i) != item)
      sb_run_item_set_pinned (peek (self, i), FALSE);
}

static void
watch (SbRunLog *self, SbRunItem *item)
{
  g_signal_connect_object (item, "notify::pinned", G_CALLBACK (on_pinned), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (item, "notify", G_CALLBACK (emit_changed), self, G_CONNECT_SWAPPED);
}

/* Steps and sweeps have no plot in common. The runs of saved sessions stay as they are. */
static void
untick_older (SbRunLog *self, const SbRun *newest)
{
  for (guint i = 1; peek (self, i) != NULL; i++)
    {
      const SbRun *run = sb_run_item_get_run (peek (self, i));

      if (run->is_sweep != newest->is_sweep || (i >= N_SUGGESTED && run->motor != 0))
        sb_run_item_suggest_tick (peek (self, i), FALSE);
    }
}

/* One that repeats the run before takes its place, unless the gains differ. */
static void
add (SbRunLog *self, const SbMotor *motor, const SbRun *run, GArray *points)
{
  SbRunItem *newest = peek (self, 0);
  gboolean repeats = run->n_earlier_steps > 0 && newest != NULL;
  gboolean replaces =
      repeats && !is_marked (newest) && have_same_gains (run, sb_run_item_get_run (newest));
  guint style = replaces ? sb_run_item_get_style (newest) : choose_style (self);
  g_autoptr (SbRunItem) item = sb_run_item_new ('\0', style, motor, run, points);

  sb_run_item_suggest_tick (item, TRUE);
  watch (self, item);
  g_list_store_splice (self->runs, 0, replaces ? 1 : 0, (gpointer *) &item, 1);
  untick_older (self, run);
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

static gboolean
is_replaced (SbSource *source, const SbMotor *motor)
{
  const SbMotor *successor = sb_source_get_motor (source, motor->successor);

  return successor != NULL && successor->id == motor->id;
}

/* The constant is often looked up only once there are runs to show in N·m. */
static void
on_motors_changed (SbSource *source, SbRunLog *self)
{
  gboolean has_changed = FALSE;

  for (guint i = 0; peek (self, i) != NULL; i++)
    {
      const SbMotor *motor =
          sb_source_get_motor (source, sb_run_item_get_run (peek (self, i))->motor);

      if (motor == NULL)
        continue;
      has_changed |= sb_run_item_take_torque_constant (peek (self, i), motor);
      has_changed |= sb_run_item_is_replaced (peek (self, i)) != is_replaced (source, motor);
      sb_run_item_set_replaced (peek (self, i), is_replaced (source, motor));
    }
  if (has_changed)
    emit_changed (self);
}

void
sb_run_log_add_saved (SbRunLog *self, const SbRecentRuns *recent, gboolean is_own)
{
  char letter = (char) (is_own ? '\0' : 'A' + self->n_sessions++ % ('Z' - 'A' + 1));

  for (guint i = recent->len; i-- > 0;)
    {
      const SbRecentRun *entry = &g_array_index (recent, SbRecentRun, i);
      g_autoptr (SbRunItem) item = NULL;
      SbRun run = entry->saved.run;

      run.motor = 0;
      item = sb_run_item_new (letter, choose_style (self), &entry->motor, &run, entry->points);
      sb_run_item_set_name (item, entry->saved.name);
      sb_run_item_suggest_tick (
          item, i + (is_own ? N_SUGGESTED : 1) >= recent->len &&
                    run.is_sweep ==
                        g_array_index (recent, SbRecentRun, recent->len - 1).saved.run.is_sweep);
      watch (self, item);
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

SbRunItem *
sb_run_log_get_baseline (SbRunLog *self)
{
  guint position = 0;

  while (peek (self, position) != NULL && !sb_run_item_get_pinned (peek (self, position)))
    position++;
  return peek (self, position);
}

GPtrArray *
sb_run_log_list_varying_gains (SbRunLog *self)
{
  g_autoptr (GHashTable) first_runs = g_hash_table_new (g_str_hash, g_str_equal);
  GPtrArray *names = g_ptr_array_new ();

  for (guint i = 0; peek (self, i) != NULL; i++)
    {
      const SbRun *run = sb_run_item_get_run (peek (self, i));

      for (guint k = 0; k < run->n_gains; k++)
        {
          const char *name = run->gains[k].parameter->info->name;
          const SbRun *first = g_hash_table_lookup (first_runs, name);

          if (first == NULL)
            g_hash_table_insert (first_runs, (gpointer) name, (gpointer) run);
          else if (sb_run_gain_differs (run, first, name) &&
                   !g_ptr_array_find_with_equal_func (names, name, g_str_equal, NULL))
            g_ptr_array_add (names, (gpointer) name);
        }
    }
  return names;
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
      g_signal_connect_object (source, "motors-changed", G_CALLBACK (on_motors_changed), self,
                               G_CONNECT_DEFAULT);
      if (SB_IS_REPLAY (source))
        sb_run_log_add_saved (self, sb_replay_get_runs (SB_REPLAY (source)), TRUE);
    }
  return self;
}
