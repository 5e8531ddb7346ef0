#include "app/gui/common/event-list.h"

#include "app/core/service/replay.h"
#include "app/gui/common/event-filter-bar.h"
#include "app/gui/common/event-line.h"
#include "app/gui/common/util.h"

#include <glib/gi18n.h>

/* How near the end the list must be to stay there as events come. */
#define END_SLACK_PX 8
/* A list view only guesses at the heights of the rows that it has not laid out yet. */
#define N_SCROLL_FRAMES 3
/* A list view keeps this many rows, and a jump in a longer list replaces them all. Wording so many
 * at once would hold up Escape, so there each waits until it is near the view. */
#define N_KEPT_ROWS 200
#define NEAR_PX 200

struct _SbEventList
{
  GtkBox parent_instance;

  gboolean is_wide;
  gboolean is_picking;
  SbSource *source; /* that of the rows */
  SbEventLog *log;
  SbEventRows *rows;
  GPtrArray *bound;   /* GtkListItem */
  GPtrArray *waiting; /* those of them that are not worded yet */
  guint n_passed;     /* as it is marked */
  guint n_followed;   /* as it was scrolled to */
  gboolean is_at_end;
  gboolean is_searching; /* since the filter or the source changed */
  guint wanted;          /* the event to scroll to */
  guint n_scrolls_left;

  SbEventFilterBar *filter_bar;
  GtkWidget *scroller;
  GtkListView *view;
  GtkWidget *empty;
  GtkLabel *absence;
  GtkWidget *clear;
  GtkLabel *count;
};

G_DEFINE_FINAL_TYPE (SbEventList, sb_event_list, GTK_TYPE_BOX)

enum
{
  PROP_WIDE = 1,
  PROP_PICKING,
};

static const SbEventSpan *
get_span (GtkListItem *item)
{
  return sb_event_row_get_span (gtk_list_item_get_item (item));
}

static gboolean
has_playhead (SbEventList *self)
{
  return SB_IS_REPLAY (self->source) && !self->is_picking;
}

/* Scrolling */

static void
scroll_to_row (SbEventList *self, guint position)
{
  if (position < g_list_model_get_n_items (G_LIST_MODEL (self->rows)))
    gtk_widget_activate_action (GTK_WIDGET (self->view), "list.scroll-to-item", "u", position);
}

static gboolean
on_frame (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  SbEventList *self = SB_EVENT_LIST (widget);

  if (self->rows != NULL)
    {
      const guint next = sb_event_rows_count_before (self->rows, self->wanted + 1);

      /* With the row after it, if there is room for both. */
      scroll_to_row (self, --self->n_scrolls_left > 0 ? next : MAX (next, 1) - 1);
      if (next == g_list_model_get_n_items (G_LIST_MODEL (self->rows)))
        scroll_to_row (self, next - 1);
    }
  else
    self->n_scrolls_left = 0;
  return self->n_scrolls_left > 0;
}

static void
reveal (SbEventList *self, guint index)
{
  self->wanted = index;
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  if (self->n_scrolls_left == 0)
    gtk_widget_add_tick_callback (GTK_WIDGET (self), on_frame, NULL, NULL);
  self->n_scrolls_left = N_SCROLL_FRAMES;
}

static void
reveal_present (SbEventList *self)
{
  const guint chosen = self->log != NULL ? sb_event_log_get_chosen (self->log) : SB_NO_EVENT;

  if (self->log == NULL)
    return;
  self->n_followed = sb_event_log_count_passed (self->log);
  if (chosen != SB_NO_EVENT && !has_playhead (self) && !self->is_at_end)
    reveal (self, chosen);
  else
    reveal (self, self->is_picking ? 0 : MAX (self->n_followed, 1) - 1);
}

static void
on_scrolled (SbEventList *self, GtkAdjustment *adjustment)
{
  if (self->n_scrolls_left == 0)
    self->is_at_end =
        !SB_IS_REPLAY (self->source) &&
        gtk_adjustment_get_value (adjustment) + gtk_adjustment_get_page_size (adjustment) >=
            gtk_adjustment_get_upper (adjustment) - END_SLACK_PX;
}

/* Not on every move, since laying the rows out would slow the scrubbing. */
static void
on_tick (SbEventList *self)
{
  if (self->n_followed != self->n_passed)
    reveal_present (self);
}

/* Marks */

static void
mark (SbEventList *self, GtkListItem *item)
{
  const SbEventSpan *span = get_span (item);
  const guint position = gtk_list_item_get_position (item);
  const guint n_before = sb_event_rows_count_before (self->rows, self->n_passed);
  const guint chosen = sb_event_log_get_chosen (self->log);
  GtkWidget *line = gtk_list_item_get_child (item);

  sb_widget_set_css_class (line, "chosen",
                           chosen >= span->first && chosen <= span->last && !span->is_expanded);
  sb_widget_set_css_class (line, "ahead", has_playhead (self) && position >= n_before);
  sb_widget_set_css_class (line, "above-playhead", has_playhead (self) && position + 1 == n_before);
  sb_widget_set_css_class (line, "below-playhead",
                           has_playhead (self) && position == 0 && n_before == 0);
}

static void
mark_all (SbEventList *self)
{
  self->n_passed = sb_event_log_count_passed (self->log);
  for (guint i = 0; i < self->bound->len; i++)
    mark (self, self->bound->pdata[i]);
}

static void
on_moved (SbEventList *self)
{
  if (gtk_widget_get_mapped (GTK_WIDGET (self)) &&
      self->n_passed != sb_event_log_count_passed (self->log))
    mark_all (self);
}

static void
on_chosen (SbEventList *self)
{
  const guint chosen = sb_event_log_get_chosen (self->log);

  mark_all (self);
  self->is_at_end = chosen == SB_NO_EVENT && !SB_IS_REPLAY (self->source);
  if (chosen != SB_NO_EVENT)
    reveal (self, chosen);
  else if (self->is_at_end)
    reveal_present (self);
}

/* Rows */

static void
set_up_item (SbEventList *self, GtkListItem *item)
{
  gtk_list_item_set_child (item, sb_event_line_new (self->is_wide));
}

static void
show_item (SbEventList *self, GtkListItem *item)
{
  sb_event_line_show (SB_EVENT_LINE (gtk_list_item_get_child (item)), self->source,
                      get_span (item));
}

static void
bind_item (SbEventList *self, GtkListItem *item)
{
  g_ptr_array_add (self->bound, item);
  if (g_list_model_get_n_items (G_LIST_MODEL (self->rows)) > N_KEPT_ROWS)
    {
      g_ptr_array_add (self->waiting, item);
      sb_event_line_clear (SB_EVENT_LINE (gtk_list_item_get_child (item)));
    }
  else
    show_item (self, item);
  mark (self, item);
}

static void
unbind_item (SbEventList *self, GtkListItem *item)
{
  g_ptr_array_remove_fast (self->bound, item);
  g_ptr_array_remove_fast (self->waiting, item);
}

static gboolean
is_near_view (SbEventList *self, GtkListItem *item)
{
  GtkWidget *line = gtk_list_item_get_child (item);
  graphene_rect_t box;

  /* A list view may hide the rows that are out of sight, and not place them. */
  return gtk_widget_get_mapped (line) && gtk_widget_compute_bounds (line, self->scroller, &box) &&
         box.origin.y + box.size.height > -NEAR_PX &&
         box.origin.y < (float) (gtk_widget_get_height (self->scroller) + NEAR_PX);
}

/* What this resizes is laid out again before the frame is drawn. */
static void
on_laid_out (SbEventList *self)
{
  for (guint i = self->waiting->len; i-- > 0;)
    if (is_near_view (self, self->waiting->pdata[i]))
      show_item (self, g_ptr_array_steal_index_fast (self->waiting, i));
}

static void
on_activated (SbEventList *self, guint position)
{
  g_autoptr (SbEventRow) row = g_list_model_get_item (G_LIST_MODEL (self->rows), position);
  const SbEventSpan *span = sb_event_row_get_span (row);

  self->is_at_end = FALSE;
  if (span->is_fold)
    {
      sb_event_rows_set_expanded (self->rows, position, !span->is_expanded);
      return;
    }
  sb_event_log_choose (self->log, span->first);
  if (!self->is_picking)
    gtk_widget_activate_action (GTK_WIDGET (self), "workspace.show-time", "(ud)",
                                sb_event_log_get_record (self->log, span->first)->motor,
                                sb_event_log_get_time_s (self->log, span->first));
}

static char *
describe_count (SbEventList *self)
{
  const guint n_events = sb_event_log_get_records (self->log)->len;
  const guint n_matches = sb_event_rows_count_matches (self->rows);
  const guint n_dropped = sb_event_log_count_dropped (self->log);
  g_autofree char *count =
      n_matches == n_events
          ? g_strdup_printf (ngettext ("%u event", "%u events", n_events), n_events)
          : g_strdup_printf (ngettext ("%u of %u event", "%u of %u events", n_events), n_matches,
                             n_events);

  if (sb_event_rows_is_busy (self->rows))
    return g_strdup (_ ("Searching…"));
  if (n_dropped == 0)
    return n_events > 0 ? g_steal_pointer (&count) : NULL;
  /* Translators: "200000 events", and a number of many thousands. */
  return g_strdup_printf (_ ("%s. The first %u are only in the session file."), count, n_dropped);
}

static void
refresh (SbEventList *self)
{
  const gboolean has_events = sb_event_log_get_records (self->log)->len > 0;
  const gboolean is_empty =
      sb_event_rows_count_matches (self->rows) == 0 && !sb_event_rows_is_busy (self->rows);
  g_autofree char *count = describe_count (self);

  sb_label_show_text (self->count, count);
  sb_label_show_text (self->absence,
                      has_events ? _ ("No event matches the filter.")
                      : SB_IS_REPLAY (self->source)
                          ? _ ("This recording has no events.")
                          : _ ("Commands, writes, stops and faults will be listed here."));
  gtk_widget_set_visible (self->clear, has_events);
  gtk_widget_set_visible (self->empty, is_empty);
  gtk_widget_set_visible (self->scroller, !is_empty);
  for (guint i = 0; i < self->bound->len; i++)
    if (get_span (self->bound->pdata[i])->is_fold)
      show_item (self, self->bound->pdata[i]);
  mark_all (self);
}

static void
on_updated (SbEventList *self)
{
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  refresh (self);
  if (sb_event_rows_is_busy (self->rows))
    return;
  if (self->is_at_end || self->is_searching)
    reveal_present (self);
  self->is_searching = FALSE;
}

static void
on_mapped (SbEventList *self)
{
  if (self->rows == NULL)
    return;
  self->is_searching = sb_event_rows_is_busy (self->rows);
  refresh (self);
  reveal_present (self);
}

static void
on_filter_changed (SbEventList *self)
{
  SbEventFilter filter;

  if (self->rows == NULL)
    return;
  filter = sb_event_filter_bar_get_filter (self->filter_bar);
  self->is_searching = TRUE;
  sb_event_rows_set_filter (self->rows, &filter);
}

static void
let_go (SbEventList *self)
{
  if (self->rows == NULL)
    return;
  g_signal_handlers_disconnect_by_data (self->source, self);
  g_signal_handlers_disconnect_by_data (self->log, self);
  g_signal_handlers_disconnect_by_data (self->rows, self);
  gtk_list_view_set_model (self->view, NULL);
  self->source = NULL;
  self->log = NULL;
  g_clear_object (&self->rows);
}

void
sb_event_list_set_source (SbEventList *self, SbSource *source)
{
  g_autoptr (GtkNoSelection) model = NULL;

  let_go (self);
  sb_event_filter_bar_set_source (self->filter_bar, source);
  if (source == NULL)
    return;
  self->source = source;
  self->log = sb_event_log_get (source);
  self->rows = sb_event_rows_new (source);
  self->is_at_end = !SB_IS_REPLAY (source);
  model = gtk_no_selection_new (G_LIST_MODEL (g_object_ref (self->rows)));
  gtk_list_view_set_model (self->view, GTK_SELECTION_MODEL (model));
  g_signal_connect_swapped (self->rows, "updated", G_CALLBACK (on_updated), self);
  g_signal_connect_swapped (self->log, "chosen", G_CALLBACK (on_chosen), self);
  g_signal_connect_swapped (self->log, "renumbered", G_CALLBACK (reveal_present), self);
  if (has_playhead (self))
    {
      g_signal_connect_swapped (source, "moved", G_CALLBACK (on_moved), self);
      g_signal_connect_swapped (source, "tick", G_CALLBACK (on_tick), self);
    }
  on_mapped (self);
}

static void
sb_event_list_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SbEventList *self = SB_EVENT_LIST (object);

  if (id == PROP_PICKING)
    {
      self->is_picking = g_value_get_boolean (value);
      return;
    }
  self->is_wide = g_value_get_boolean (value);
  sb_widget_set_css_class (GTK_WIDGET (self), "wide", self->is_wide);
  gtk_orientable_set_orientation (GTK_ORIENTABLE (self->filter_bar),
                                  self->is_wide ? GTK_ORIENTATION_HORIZONTAL
                                                : GTK_ORIENTATION_VERTICAL);
}

static void
sb_event_list_realize (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (sb_event_list_parent_class)->realize (widget);
  g_signal_connect_object (gtk_widget_get_frame_clock (widget), "layout", G_CALLBACK (on_laid_out),
                           widget, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

static void
sb_event_list_unrealize (GtkWidget *widget)
{
  g_signal_handlers_disconnect_by_func (gtk_widget_get_frame_clock (widget), on_laid_out, widget);
  GTK_WIDGET_CLASS (sb_event_list_parent_class)->unrealize (widget);
}

static void
sb_event_list_dispose (GObject *object)
{
  let_go (SB_EVENT_LIST (object));
  G_OBJECT_CLASS (sb_event_list_parent_class)->dispose (object);
}

static void
sb_event_list_finalize (GObject *object)
{
  g_ptr_array_unref (SB_EVENT_LIST (object)->bound);
  g_ptr_array_unref (SB_EVENT_LIST (object)->waiting);
  G_OBJECT_CLASS (sb_event_list_parent_class)->finalize (object);
}

static void
sb_event_list_class_init (SbEventListClass *klass)
{
  const GParamFlags flags = G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS;
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->set_property = sb_event_list_set_property;
  object_class->dispose = sb_event_list_dispose;
  object_class->finalize = sb_event_list_finalize;
  widget_class->realize = sb_event_list_realize;
  widget_class->unrealize = sb_event_list_unrealize;
  g_object_class_install_property (object_class, PROP_WIDE,
                                   g_param_spec_boolean ("wide", NULL, NULL, FALSE, flags));
  g_object_class_install_property (object_class, PROP_PICKING,
                                   g_param_spec_boolean ("picking", NULL, NULL, FALSE, flags));

  sb_load_style (SB_RESOURCE_PATH "/common/event-list.css");
  g_type_ensure (SB_TYPE_EVENT_FILTER_BAR);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/common/event-list.ui");
  gtk_widget_class_bind_template_child (widget_class, SbEventList, filter_bar);
  gtk_widget_class_bind_template_child (widget_class, SbEventList, scroller);
  gtk_widget_class_bind_template_child (widget_class, SbEventList, view);
  gtk_widget_class_bind_template_child (widget_class, SbEventList, empty);
  gtk_widget_class_bind_template_child (widget_class, SbEventList, absence);
  gtk_widget_class_bind_template_child (widget_class, SbEventList, clear);
  gtk_widget_class_bind_template_child (widget_class, SbEventList, count);
  gtk_widget_class_bind_template_callback (widget_class, set_up_item);
  gtk_widget_class_bind_template_callback (widget_class, bind_item);
  gtk_widget_class_bind_template_callback (widget_class, unbind_item);
  gtk_widget_class_bind_template_callback (widget_class, on_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_filter_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_mapped);
  gtk_widget_class_bind_template_callback (widget_class, on_scrolled);
  gtk_widget_class_bind_template_callback (widget_class, sb_event_filter_bar_clear);
}

static void
sb_event_list_init (SbEventList *self)
{
  self->bound = g_ptr_array_new ();
  self->waiting = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}
