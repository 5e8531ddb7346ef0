#include "app/core/service/event-rows.h"

#define SPELL_US 3000
#define RECORDS_PER_LOOK_AT_CLOCK 64

struct _SbEventRow
{
  GObject parent_instance;

  SbEventSpan span;
  guint first_match; /* of a fold */
};

G_DEFINE_FINAL_TYPE (SbEventRow, sb_event_row, G_TYPE_OBJECT)

static void
sb_event_row_class_init (SbEventRowClass *klass)
{
}

static void
sb_event_row_init (SbEventRow *self)
{
}

const SbEventSpan *
sb_event_row_get_span (SbEventRow *self)
{
  return &self->span;
}

typedef struct
{
  guint index;
  gboolean is_in_fold;
  SbEventRow *item; /* a fold's is made at once, and the others' when they are asked for */
} Row;

struct _SbEventRows
{
  GObject parent_instance;

  SbSource *source;
  SbEventLog *log;        /* the source's */
  SbTraceFilter *phrases; /* or NULL */
  SbTopic topic;
  guint motor;

  guint n_seen;
  GArray *matches; /* numbers in the log */
  GArray *rows;
  guint n_in_stretch; /* how many of the last matches belong together */
  SbEventRow *fold;   /* of that stretch, once it is long enough */
  guint spell_source;
};

static void sb_event_rows_iface_init (GListModelInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (SbEventRows,
                               sb_event_rows,
                               G_TYPE_OBJECT,
                               G_IMPLEMENT_INTERFACE (G_TYPE_LIST_MODEL, sb_event_rows_iface_init))

static guint updated_signal;

static void
clear_row (gpointer row)
{
  g_clear_object (&((Row *) row)->item);
}

static guint
get_match (SbEventRows *self, guint place)
{
  return g_array_index (self->matches, guint, place);
}

static gboolean
accepts (SbEventRows *self, guint index)
{
  const SbRecord *record = sb_event_log_get_record (self->log, index);

  return (self->motor == 0 || record->motor == 0 || record->motor == self->motor) &&
         sb_record_has_topic (record, self->topic) &&
         (self->phrases == NULL ||
          sb_trace_filter_accepts (self->phrases, sb_event_log_describe (self->log, index)));
}

static void
add_to_fold (SbEventRows *self, guint index)
{
  SbEventSpan *span = &self->fold->span;

  span->last = index;
  if (sb_event_log_get_record (self->log, index)->kind == SB_EVENT_WRITE)
    span->n_writes++;
  else
    span->n_commands++;
  if (span->is_expanded)
    g_array_append_vals (self->rows, &(Row){ index, TRUE }, 1);
}

/* In place of the rows that the stretch has had so far. */
static void
begin_fold (SbEventRows *self)
{
  const guint first_match = self->matches->len - self->n_in_stretch;

  self->fold = g_object_new (SB_TYPE_EVENT_ROW, NULL);
  self->fold->first_match = first_match;
  self->fold->span = (SbEventSpan){ get_match (self, first_match), .is_fold = TRUE };
  g_array_set_size (self->rows, self->rows->len - (self->n_in_stretch - 1));
  g_array_append_vals (self->rows, &(Row){ self->fold->span.first, FALSE, self->fold }, 1);
  for (guint i = first_match; i < self->matches->len; i++)
    add_to_fold (self, get_match (self, i));
}

/* Returns how many rows are as they were. */
static guint
add_match (SbEventRows *self, guint index)
{
  const guint n_rows = self->rows->len;

  if (self->phrases != NULL || self->matches->len == 0 ||
      !sb_record_folds_with (
          sb_event_log_get_record (self->log, index),
          sb_event_log_get_record (self->log, get_match (self, self->matches->len - 1))))
    {
      self->n_in_stretch = 0;
      self->fold = NULL;
    }
  g_array_append_val (self->matches, index);
  if (++self->n_in_stretch == SB_FOLD_MIN_RECORDS)
    {
      begin_fold (self);
      return self->rows->len - 1;
    }
  if (self->fold != NULL)
    add_to_fold (self, index);
  else
    g_array_append_vals (self->rows, &(Row){ index }, 1);
  return n_rows;
}

/* `n_shown` is how many rows the model is known to have. */
static void
work (SbEventRows *self, guint n_shown)
{
  const gint64 end_us = g_get_monotonic_time () + SPELL_US;
  guint n_same = self->rows->len;

  while (sb_event_rows_is_busy (self))
    {
      const guint n_left = accepts (self, self->n_seen) ? add_match (self, self->n_seen) : n_same;

      n_same = MIN (n_same, n_left);
      if (++self->n_seen % RECORDS_PER_LOOK_AT_CLOCK == 0 && g_get_monotonic_time () > end_us)
        break;
    }
  if (n_same < MAX (n_shown, self->rows->len))
    g_list_model_items_changed (G_LIST_MODEL (self), n_same, n_shown - n_same,
                                self->rows->len - n_same);
  g_signal_emit (self, updated_signal, 0);
}

static void go_on (SbEventRows *self);

static void
on_idle (gpointer data)
{
  SbEventRows *self = data;

  self->spell_source = 0;
  work (self, self->rows->len);
  go_on (self);
}

static void
go_on (SbEventRows *self)
{
  if (self->spell_source == 0 && sb_event_rows_is_busy (self))
    self->spell_source = g_idle_add_once (on_idle, self);
}

static void
start_over (SbEventRows *self)
{
  const guint n_shown = self->rows->len;

  self->n_seen = 0;
  g_array_set_size (self->matches, 0);
  g_array_set_size (self->rows, 0);
  work (self, n_shown);
  go_on (self);
}

SbEventRows *
sb_event_rows_new (SbSource *source)
{
  SbEventRows *self = g_object_new (SB_TYPE_EVENT_ROWS, NULL);

  self->source = g_object_ref (source);
  self->log = sb_event_log_get (source);
  g_signal_connect_object (self->log, "appended", G_CALLBACK (go_on), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->log, "renumbered", G_CALLBACK (start_over), self,
                           G_CONNECT_SWAPPED);
  start_over (self);
  return self;
}

void
sb_event_rows_set_filter (SbEventRows *self, const SbEventFilter *filter)
{
  g_clear_pointer (&self->phrases, sb_trace_filter_free);
  if (filter->text != NULL && *filter->text != '\0')
    self->phrases = sb_trace_filter_new (filter->text);
  self->topic = filter->topic;
  self->motor = filter->motor;
  start_over (self);
}

gboolean
sb_event_rows_is_busy (SbEventRows *self)
{
  return self->n_seen < sb_event_log_get_records (self->log)->len;
}

guint
sb_event_rows_count_matches (SbEventRows *self)
{
  return self->matches->len;
}

guint
sb_event_rows_count_before (SbEventRows *self, guint index)
{
  guint low = 0;
  guint high = self->rows->len;

  while (low < high)
    if (g_array_index (self->rows, Row, (low + high) / 2).index < index)
      low = (low + high) / 2 + 1;
    else
      high = (low + high) / 2;
  return low;
}

guint
sb_event_rows_find_adjacent (SbEventRows *self, gboolean forwards)
{
  const double playhead_s = sb_source_get_elapsed_s (self->source);
  const Row *rows = (const Row *) self->rows->data;
  guint position = sb_event_rows_count_before (self, sb_event_log_count_passed (self->log));

  if (forwards)
    return position < self->rows->len ? rows[position].index : SB_NO_EVENT;
  while (position > 0 &&
         sb_event_log_get_time_s (self->log, rows[position - 1].index) >= playhead_s)
    position--;
  return position > 0 ? rows[position - 1].index : SB_NO_EVENT;
}

void
sb_event_rows_set_expanded (SbEventRows *self, guint position, gboolean is_expanded)
{
  SbEventRow *fold =
      position < self->rows->len ? g_array_index (self->rows, Row, position).item : NULL;
  guint n_members;

  g_return_if_fail (fold != NULL && fold->span.is_fold);

  if (fold->span.is_expanded == !!is_expanded)
    return;
  fold->span.is_expanded = !!is_expanded;
  n_members = fold->span.n_writes + fold->span.n_commands;
  if (is_expanded)
    {
      g_autofree Row *members = g_new (Row, n_members);

      for (guint i = 0; i < n_members; i++)
        members[i] = (Row){ get_match (self, fold->first_match + i), TRUE };
      g_array_insert_vals (self->rows, position + 1, members, n_members);
    }
  else
    g_array_remove_range (self->rows, position + 1, n_members);
  g_list_model_items_changed (G_LIST_MODEL (self), position + 1, is_expanded ? 0 : n_members,
                              is_expanded ? n_members : 0);
  g_signal_emit (self, updated_signal, 0);
}

static GType
sb_event_rows_get_item_type (GListModel *model)
{
  return SB_TYPE_EVENT_ROW;
}

static guint
sb_event_rows_get_n_items (GListModel *model)
{
  return SB_EVENT_ROWS (model)->rows->len;
}

static gpointer
sb_event_rows_get_item (GListModel *model, guint position)
{
  const GArray *rows = SB_EVENT_ROWS (model)->rows;
  Row *row;

  if (position >= rows->len)
    return NULL;
  row = &g_array_index (rows, Row, position);
  if (row->item == NULL)
    {
      row->item = g_object_new (SB_TYPE_EVENT_ROW, NULL);
      row->item->span = (SbEventSpan){ row->index, row->index, row->is_in_fold };
    }
  return g_object_ref (row->item);
}

static void
sb_event_rows_iface_init (GListModelInterface *iface)
{
  iface->get_item_type = sb_event_rows_get_item_type;
  iface->get_n_items = sb_event_rows_get_n_items;
  iface->get_item = sb_event_rows_get_item;
}

static void
sb_event_rows_finalize (GObject *object)
{
  SbEventRows *self = SB_EVENT_ROWS (object);

  g_clear_handle_id (&self->spell_source, g_source_remove);
  g_clear_pointer (&self->phrases, sb_trace_filter_free);
  g_array_unref (self->matches);
  g_array_unref (self->rows);
  g_object_unref (self->source);
  G_OBJECT_CLASS (sb_event_rows_parent_class)->finalize (object);
}

static void
sb_event_rows_class_init (SbEventRowsClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_event_rows_finalize;
  updated_signal = g_signal_new ("updated", SB_TYPE_EVENT_ROWS, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
sb_event_rows_init (SbEventRows *self)
{
  self->matches = g_array_new (FALSE, FALSE, sizeof (guint));
  self->rows = g_array_new (FALSE, FALSE, sizeof (Row));
  g_array_set_clear_func (self->rows, clear_row);
}
