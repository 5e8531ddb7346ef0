#include "app/core/service/source.h"

typedef struct
{
  gboolean is_closed; /* or closing */
  gboolean has_closed;
  SbMedium medium;
  gint64 start_us;
  SbTimeBase time_base;
  char *session_path;
  SbTrace *trace;
  guint tick_source;

  GPtrArray *items;   /* by handle, less 1 */
  GListStore *motors; /* those that are not gone */
  gboolean have_motors_changed;
} SbSourcePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (SbSource, sb_source, G_TYPE_OBJECT)

#define PRIVATE(self) ((SbSourcePrivate *) sb_source_get_instance_private (self))

enum
{
  SAMPLE,
  GAP,
  FRAME,
  EVENT,
  RUN,
  MOTORS_CHANGED,
  TICK,
  CLOSED,
  N_SIGNALS,
};

static guint signals[N_SIGNALS];

/* With as many of the two as that signal takes. */
static void
emit (SbSource *self, guint signal, gconstpointer first, gconstpointer second)
{
  if (!PRIVATE (self)->has_closed)
    g_signal_emit (self, signals[signal], 0, first, second);
}

void
sb_source_notify (SbSource *self, GParamSpec *pspec)
{
  if (!PRIVATE (self)->is_closed)
    g_object_notify_by_pspec (G_OBJECT (self), pspec);
}

static gint
compare_items (gconstpointer a, gconstpointer b, gpointer data)
{
  return sb_motor_item_get_motor ((SbMotorItem *) a)->id -
         sb_motor_item_get_motor ((SbMotorItem *) b)->id;
}

void
sb_source_set_motor (SbSource *self, const SbMotor *motor)
{
  SbSourcePrivate *priv = PRIVATE (self);
  SbMotorItem *item;
  gboolean is_listed;
  guint position;

  if (motor->handle > priv->items->len)
    g_ptr_array_add (priv->items, sb_motor_item_new (motor));
  item = sb_source_get_item (self, motor->handle);
  sb_motor_item_set_motor (item, motor);
  sb_trace_introduce (priv->trace, 0, motor);

  is_listed = g_list_store_find (priv->motors, item, &position);
  if (is_listed && motor->presence == SB_PRESENCE_GONE)
    g_list_store_remove (priv->motors, position);
  else if (!is_listed && motor->presence != SB_PRESENCE_GONE)
    g_list_store_insert_sorted (priv->motors, item, compare_items, NULL);
  priv->have_motors_changed = TRUE;
}

void
sb_source_commit_motors (SbSource *self)
{
  if (!PRIVATE (self)->have_motors_changed || PRIVATE (self)->is_closed)
    return;
  PRIVATE (self)->have_motors_changed = FALSE;
  emit (self, MOTORS_CHANGED, NULL, NULL);
}

void
sb_source_add_sample (SbSource *self, const SbSample *sample)
{
  sb_motor_item_add_sample (sb_source_get_item (self, sample->motor), sample);
  emit (self, SAMPLE, sample, NULL);
}

void
sb_source_add_gap (SbSource *self, guint handle)
{
  const GPtrArray *items = PRIVATE (self)->items;

  for (guint i = 0; i < items->len; i++)
    if ((handle == 0 || handle == i + 1) && sb_motor_item_add_gap (items->pdata[i]))
      emit (self, GAP, items->pdata[i], NULL);
}

void
sb_source_add_frame (SbSource *self, const SbFrame *frame)
{
  sb_trace_add (PRIVATE (self)->trace, frame);
  emit (self, FRAME, frame, NULL);
}

void
sb_source_add_event (SbSource *self, const SbEvent *event)
{
  emit (self, EVENT, event, NULL);
}

void
sb_source_add_run (SbSource *self, const SbRun *run, GArray *points)
{
  emit (self, RUN, run, points);
}

void
sb_source_add_note (SbSource *self, const SbEvent *note)
{
  SbEvent event = *note;

  event.time_us += PRIVATE (self)->start_us;
  sb_source_add_event (self, &event);
}

void
sb_source_dispatch (SbSource *self)
{
  if (!PRIVATE (self)->is_closed)
    SB_SOURCE_GET_CLASS (self)->dispatch (self);
}

void
sb_source_tick (SbSource *self)
{
  sb_source_dispatch (self);
  emit (self, TICK, NULL, NULL);
}

static gboolean
on_tick_due (gpointer data)
{
  sb_source_tick (data);
  return G_SOURCE_CONTINUE;
}

void
sb_source_start_ticking (SbSource *self)
{
  PRIVATE (self)->tick_source = g_timeout_add (SB_SOURCE_TICK_US / 1000, on_tick_due, self);
}

void
sb_source_begin (SbSource *self, SbMedium medium, gint64 start_us, SbTimeBase time_base)
{
  SbSourcePrivate *priv = PRIVATE (self);

  priv->medium = medium;
  priv->start_us = start_us;
  priv->time_base = time_base;
  priv->trace = sb_trace_new (medium, start_us);
}

void
sb_source_close (SbSource *self)
{
  SbSourcePrivate *priv = PRIVATE (self);

  if (priv->is_closed)
    return;
  priv->is_closed = TRUE;
  g_clear_handle_id (&priv->tick_source, g_source_remove);
  if (SB_SOURCE_GET_CLASS (self)->close != NULL)
    SB_SOURCE_GET_CLASS (self)->close (self);
  priv->has_closed = TRUE;
  g_signal_emit (self, signals[CLOSED], 0);
}

gboolean
sb_source_is_closed (SbSource *self)
{
  return PRIVATE (self)->is_closed;
}

GListModel *
sb_source_get_motors (SbSource *self)
{
  return G_LIST_MODEL (PRIVATE (self)->motors);
}

guint
sb_source_count_handles (SbSource *self)
{
  return PRIVATE (self)->items->len;
}

SbMotorItem *
sb_source_get_item (SbSource *self, guint handle)
{
  const GPtrArray *items = PRIVATE (self)->items;

  return handle >= 1 && handle <= items->len ? items->pdata[handle - 1] : NULL;
}

const SbMotor *
sb_source_get_motor (SbSource *self, guint handle)
{
  SbMotorItem *item = sb_source_get_item (self, handle);

  return item != NULL ? sb_motor_item_get_motor (item) : NULL;
}

SbMedium
sb_source_get_medium (SbSource *self)
{
  return PRIVATE (self)->medium;
}

SbTrace *
sb_source_get_trace (SbSource *self)
{
  return PRIVATE (self)->trace;
}

double
sb_source_to_seconds (SbSource *self, gint64 time_us)
{
  return (double) (time_us - PRIVATE (self)->start_us) / G_USEC_PER_SEC;
}

double
sb_source_get_elapsed_s (SbSource *self)
{
  return SB_SOURCE_GET_CLASS (self)->get_elapsed_s (self);
}

gboolean
sb_source_is_timed (SbSource *self)
{
  return PRIVATE (self)->time_base.is_timed;
}

const SbTimeBase *
sb_source_get_time_base (SbSource *self)
{
  return &PRIVATE (self)->time_base;
}

char *
sb_source_format_time (SbSource *self, double time_s)
{
  return sb_time_base_format (&PRIVATE (self)->time_base, time_s, SB_TIME_DECIMALS);
}

const char *
sb_source_get_session_path (SbSource *self)
{
  return PRIVATE (self)->session_path;
}

void
sb_source_set_session_path (SbSource *self, const char *path)
{
  g_free (PRIVATE (self)->session_path);
  PRIVATE (self)->session_path = g_strdup (path);
}

static void
sb_source_dispose (GObject *object)
{
  sb_source_close (SB_SOURCE (object));

  G_OBJECT_CLASS (sb_source_parent_class)->dispose (object);
}

static void
sb_source_finalize (GObject *object)
{
  SbSourcePrivate *priv = PRIVATE (SB_SOURCE (object));

  g_clear_pointer (&priv->trace, sb_trace_free);
  g_object_unref (priv->motors);
  g_ptr_array_unref (priv->items);
  g_free (priv->session_path);

  G_OBJECT_CLASS (sb_source_parent_class)->finalize (object);
}

static void
sb_source_class_init (SbSourceClass *klass)
{
  static const struct
  {
    const char *name;
    guint n_pointers;
    guint class_offset;
  } table[N_SIGNALS] = {
    [SAMPLE] = { "sample", 1 },
    [GAP] = { "gap", 1 },
    [FRAME] = { "frame", 1 },
    [EVENT] = { "event", 1, G_STRUCT_OFFSET (SbSourceClass, event) },
    [RUN] = { "run", 2 },
    [MOTORS_CHANGED] = { "motors-changed" },
    [TICK] = { "tick", 0, G_STRUCT_OFFSET (SbSourceClass, tick) },
    [CLOSED] = { "closed" },
  };

  G_OBJECT_CLASS (klass)->dispose = sb_source_dispose;
  G_OBJECT_CLASS (klass)->finalize = sb_source_finalize;

  for (guint i = 0; i < N_SIGNALS; i++)
    signals[i] = g_signal_new (table[i].name, SB_TYPE_SOURCE, G_SIGNAL_RUN_FIRST,
                               table[i].class_offset, NULL, NULL, NULL, G_TYPE_NONE,
                               table[i].n_pointers, G_TYPE_POINTER, G_TYPE_POINTER);
}

static void
sb_source_init (SbSource *self)
{
  PRIVATE (self)->items = g_ptr_array_new_with_free_func (g_object_unref);
  PRIVATE (self)->motors = g_list_store_new (SB_TYPE_MOTOR_ITEM);
}
