#include "app/gui/diagnose/trace-view.h"

#include "app/core/operations/read-frames.h"
#include "app/core/service/replay.h"
#include "app/gui/common/util.h"

#include <glib/gi18n.h>

#define REFRESH_PERIOD_MS 100
/* A few milliseconds' work, and twice what a full bus brings in a period. */
#define FRAMES_PER_SPELL 2000
#define REPLAYED_FRAMES 5000
#define LINES_PER_NOTCH 3

struct _SbTraceView
{
  GtkBox parent_instance;

  SbSource *source; /* the window's */
  SbTraceFilter *filter;
  guint64 top; /* the number of the first frame in view */
  guint refresh_source;
  gboolean is_refreshing;
  SbSource *read_source; /* whose frames are being read; or NULL */
  gint64 read_until_us;  /* of a replay; -1 for nothing yet */
  GString *copy;         /* while the lines are being gathered for the clipboard */
  guint64 next_copied;
  guint64 copy_end;

  GtkEditable *entry;
  GtkLabel *count;
  GtkToggleButton *follow;
  GtkWidget *scroller;
  GtkLabel *lines;
  GtkScrollbar *scrollbar;
};

G_DEFINE_FINAL_TYPE (SbTraceView, sb_trace_view, GTK_TYPE_BOX)

/* The place among the matches of the first frame from that number on. */
static guint
find_match (const GArray *matches, guint64 number)
{
  guint low = 0;
  guint high = matches->len;

  while (low < high)
    if (g_array_index (matches, guint64, (low + high) / 2) < number)
      low = (low + high) / 2 + 1;
    else
      high = (low + high) / 2;
  return low;
}

static void
append_lines (SbTraceView *self, guint first, guint end, GString *text)
{
  const GArray *matches = sb_trace_filter_get_matches (self->filter);

  for (guint i = first; i < MIN (end, matches->len); i++)
    {
      sb_trace_append_line (sb_source_get_trace (self->source), g_array_index (matches, guint64, i),
                            text);
      g_string_append_c (text, '\n');
    }
}

static guint
count_rows (SbTraceView *self)
{
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (GTK_WIDGET (self->lines), "→0");
  int height;

  pango_layout_get_pixel_size (layout, NULL, &height);
  return MAX (gtk_widget_get_height (self->scroller) / height, 1);
}

static char *
describe_count (SbTraceView *self, guint n_matches)
{
  g_autofree char *count =
      g_strdup_printf (ngettext ("%u frame", "%u frames", n_matches), n_matches);

  if (SB_IS_REPLAY (self->source))
    /* Translators: "5000 frames", and a number of thousands. */
    return g_strdup_printf (_ ("%s · Holds the last %d before the playhead"), count,
                            REPLAYED_FRAMES);
  if (sb_trace_get_end (sb_source_get_trace (self->source)) > SB_TRACE_CAPACITY)
    /* Translators: "5000 frames", and a number of thousands. */
    return g_strdup_printf (_ ("%s · Holds the last %d"), count, SB_TRACE_CAPACITY);
  return g_steal_pointer (&count);
}

static void
show_lines (SbTraceView *self, gboolean is_complete)
{
  const GArray *matches = sb_trace_filter_get_matches (self->filter);
  guint n_rows = count_rows (self);
  guint last_top = matches->len - MIN (matches->len, n_rows);
  guint top = gtk_toggle_button_get_active (self->follow)
                  ? last_top
                  : MIN (find_match (matches, self->top), last_top);
  g_autofree char *count = describe_count (self, matches->len);
  g_autoptr (GString) text = g_string_new (NULL);

  self->top = top < matches->len ? g_array_index (matches, guint64, top) : 0;
  append_lines (self, top, top + n_rows, text);
  if (text->len == 0)
    g_string_assign (text, *gtk_editable_get_text (self->entry) != '\0'
                               ? _ ("No frame matches the filter.")
                               : _ ("No frames yet."));
  sb_label_show_text (self->lines, g_strchomp (text->str));
  sb_label_show_text (self->count, self->copy != NULL ? _ ("Copying…")
                                   : is_complete      ? count
                                                      : _ ("Searching…"));
  self->is_refreshing = TRUE;
  gtk_adjustment_configure (gtk_scrollbar_get_adjustment (self->scrollbar), top, 0, matches->len, 1,
                            n_rows, n_rows);
  self->is_refreshing = FALSE;
}

static void
go_on_copying (SbTraceView *self)
{
  const GArray *matches = sb_trace_filter_get_matches (self->filter);
  guint first = find_match (matches, self->next_copied);
  guint end = find_match (matches, self->copy_end);
  guint stop = MIN (first + 2 * FRAMES_PER_SPELL, end);

  append_lines (self, first, stop, self->copy);
  if (stop < end)
    {
      self->next_copied = g_array_index (matches, guint64, stop);
      return;
    }
  gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (self)), self->copy->str);
  g_string_free (g_steal_pointer (&self->copy), TRUE);
  sb_toast (GTK_WIDGET (self), _ ("Frames copied"));
}

static void
on_frames_read (GObject *read, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbTraceView) self = data;
  g_autoptr (SbSource) source = g_steal_pointer (&self->read_source);
  const GArray *frames = sb_read_frames_operation_get_frames (SB_READ_FRAMES_OPERATION (read));
  SbTrace *trace = sb_source_get_trace (source);

  sb_trace_clear (trace);
  for (guint i = 0; frames != NULL && i < frames->len; i++)
    sb_trace_add (trace, &g_array_index (frames, SbFrame, i));
}

static void
follow_playhead (SbTraceView *self, SbReplay *replay)
{
  const SbSession *session = sb_replay_get_session (replay);
  gint64 until_us = sb_replay_get_playhead_us (replay);
  g_autoptr (SbOperation) read = NULL;

  /* Without times, the frames of a sample follow its number by microseconds. */
  if (!session->timed)
    until_us += G_USEC_PER_SEC - 1 - until_us % G_USEC_PER_SEC;
  if (self->read_source != NULL || until_us == self->read_until_us || self->copy != NULL)
    return;
  self->read_source = g_object_ref (self->source);
  self->read_until_us = until_us;
  read = sb_read_frames_operation_new (session->path, until_us, REPLAYED_FRAMES);
  sb_operation_run_async (read, on_frames_read, g_object_ref (self));
}

static gboolean
refresh (gpointer data)
{
  SbTraceView *self = data;
  gboolean is_complete;

  if (self->source == NULL)
    return G_SOURCE_CONTINUE;
  sb_source_dispatch (self->source);
  is_complete =
      sb_trace_filter_update (self->filter, sb_source_get_trace (self->source), FRAMES_PER_SPELL);
  if (self->copy != NULL && is_complete)
    go_on_copying (self);
  show_lines (self, is_complete);
  if (SB_IS_REPLAY (self->source) && is_complete)
    follow_playhead (self, SB_REPLAY (self->source));
  return G_SOURCE_CONTINUE;
}

static void
on_filter_changed (SbTraceView *self)
{
  g_clear_pointer (&self->filter, sb_trace_filter_free);
  self->filter = sb_trace_filter_new (gtk_editable_get_text (self->entry));
  if (self->copy != NULL)
    g_string_free (g_steal_pointer (&self->copy), TRUE);
}

static void
on_scrolled (SbTraceView *self, GtkAdjustment *adjustment)
{
  const GArray *matches = sb_trace_filter_get_matches (self->filter);
  guint top = (guint) gtk_adjustment_get_value (adjustment);

  if (self->is_refreshing || top >= matches->len)
    return;
  self->top = g_array_index (matches, guint64, top);
  gtk_toggle_button_set_active (self->follow, FALSE);
  refresh (self);
}

static gboolean
on_wheel (SbTraceView *self, double dx, double dy)
{
  GtkAdjustment *adjustment = gtk_scrollbar_get_adjustment (self->scrollbar);

  gtk_adjustment_set_value (adjustment,
                            gtk_adjustment_get_value (adjustment) + LINES_PER_NOTCH * dy);
  return dy != 0;
}

static gboolean
on_key (SbTraceView *self, guint keyval)
{
  if (keyval != GDK_KEY_Page_Up && keyval != GDK_KEY_Page_Down)
    return GDK_EVENT_PROPAGATE;
  return on_wheel (self, 0,
                   (keyval == GDK_KEY_Page_Up ? -1.0 : 1.0) * count_rows (self) / LINES_PER_NOTCH);
}

static void
copy_all (SbTraceView *self)
{
  if (self->copy != NULL)
    return;
  self->copy = g_string_new (NULL);
  self->next_copied = 0;
  self->copy_end = sb_trace_get_end (sb_source_get_trace (self->source));
}

static void
sb_trace_view_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (sb_trace_view_parent_class)->map (widget);
  SB_TRACE_VIEW (widget)->refresh_source = g_timeout_add (REFRESH_PERIOD_MS, refresh, widget);
}

static void
sb_trace_view_unmap (GtkWidget *widget)
{
  g_clear_handle_id (&SB_TRACE_VIEW (widget)->refresh_source, g_source_remove);
  GTK_WIDGET_CLASS (sb_trace_view_parent_class)->unmap (widget);
}

static void
sb_trace_view_finalize (GObject *object)
{
  SbTraceView *self = SB_TRACE_VIEW (object);

  sb_trace_filter_free (self->filter);
  if (self->copy != NULL)
    g_string_free (self->copy, TRUE);
  G_OBJECT_CLASS (sb_trace_view_parent_class)->finalize (object);
}

static void
sb_trace_view_class_init (SbTraceViewClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_trace_view_finalize;
  widget_class->map = sb_trace_view_map;
  widget_class->unmap = sb_trace_view_unmap;

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/diagnose/trace-view.ui");
  gtk_widget_class_bind_template_child (widget_class, SbTraceView, entry);
  gtk_widget_class_bind_template_child (widget_class, SbTraceView, count);
  gtk_widget_class_bind_template_child (widget_class, SbTraceView, follow);
  gtk_widget_class_bind_template_child (widget_class, SbTraceView, scroller);
  gtk_widget_class_bind_template_child (widget_class, SbTraceView, lines);
  gtk_widget_class_bind_template_child (widget_class, SbTraceView, scrollbar);
  gtk_widget_class_bind_template_callback (widget_class, on_filter_changed);
  gtk_widget_class_bind_template_callback (widget_class, copy_all);
}

static void
sb_trace_view_init (SbTraceView *self)
{
  GtkEventController *wheel =
      gtk_event_controller_scroll_new (GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
  GtkEventController *keys = gtk_event_controller_key_new ();

  gtk_widget_init_template (GTK_WIDGET (self));
  on_filter_changed (self);
  gtk_event_controller_set_propagation_phase (wheel, GTK_PHASE_CAPTURE);
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (wheel, "scroll", G_CALLBACK (on_wheel), self);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key), self);
  gtk_widget_add_controller (GTK_WIDGET (self), wheel);
  gtk_widget_add_controller (GTK_WIDGET (self), keys);
  g_signal_connect_swapped (gtk_scrollbar_get_adjustment (self->scrollbar), "value-changed",
                            G_CALLBACK (on_scrolled), self);
}

void
sb_trace_view_set_source (SbTraceView *self, SbSource *source)
{
  self->source = source;
  self->read_until_us = -1;
  if (source != NULL)
    sb_trace_set_time_base (sb_source_get_trace (source), sb_source_get_time_base (source));
  gtk_toggle_button_set_active (self->follow, TRUE);
  on_filter_changed (self);
}
