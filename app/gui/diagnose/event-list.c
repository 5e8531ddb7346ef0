#include "app/gui/diagnose/event-list.h"

#include "app/core/service/replay.h"
#include "app/gui/common/event-words.h"
#include "app/gui/common/util.h"

/* The session file keeps them all. */
#define MAX_ROWS 200
#define MAX_REPLAYED_ROWS 50

struct _SbEventList
{
  AdwBin parent_instance;

  guint n_passed; /* of a replay's events */
  GtkListBox *rows;
};

G_DEFINE_FINAL_TYPE (SbEventList, sb_event_list, ADW_TYPE_BIN)

static void
add_row (SbEventList *self, const SbRecord *event, const char *text, SbSource *source)
{
  g_autofree char *time =
      sb_source_format_time (source, sb_source_to_seconds (source, event->time_us));
  GtkWidget *time_label = g_object_new (GTK_TYPE_LABEL, "label", time, "yalign", 0.0, NULL);
  GtkWidget *text_label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                                        "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12);
  GtkWidget *row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", box, "activatable", FALSE, NULL);
  GtkListBoxRow *oldest = gtk_list_box_get_row_at_index (self->rows, MAX_ROWS - 1);

  gtk_widget_add_css_class (time_label, "dim-label");
  gtk_widget_add_css_class (time_label, "numeric");
  if (event->kind == SB_EVENT_NOTE)
    gtk_widget_add_css_class (text_label, "accent");
  if (sb_record_is_bad_news (event))
    gtk_widget_add_css_class (text_label, "error");
  gtk_box_append (GTK_BOX (box), time_label);
  gtk_box_append (GTK_BOX (box), text_label);
  sb_accessible_set_name (row, text);

  if (oldest != NULL)
    gtk_list_box_remove (self->rows, GTK_WIDGET (oldest));
  gtk_list_box_prepend (self->rows, row);
}

static void
on_event (SbEventList *self, const SbEvent *event, SbSource *source)
{
  SbRecord record = sb_event_to_record (event);
  g_autofree char *text = sb_event_describe (event);

  add_row (self, &record, text, source);
}

/* On ticks, since making the rows for every move of the playhead would slow the scrubbing. */
static void
follow_playhead (SbEventList *self, SbSource *source)
{
  SbReplay *replay = SB_REPLAY (source);
  const SbTimeline *timeline = sb_replay_get_timeline (replay);
  guint n_passed = sb_timeline_count_until (timeline, sb_replay_get_playhead_us (replay));

  if (n_passed == self->n_passed)
    return;
  self->n_passed = n_passed;
  sb_list_box_clear (self->rows);
  for (guint i = n_passed - MIN (n_passed, MAX_REPLAYED_ROWS); i < n_passed; i++)
    {
      const SbRecord *record = &g_array_index (timeline->records, SbRecord, i);
      g_autofree char *text = sb_record_describe (record);

      add_row (self, record, text, source);
    }
}

static void
sb_event_list_class_init (SbEventListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/diagnose/event-list.ui");
  gtk_widget_class_bind_template_child (widget_class, SbEventList, rows);
}

static void
sb_event_list_init (SbEventList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
sb_event_list_set_source (SbEventList *self, SbSource *source)
{
  sb_list_box_clear (self->rows);
  self->n_passed = 0;
  if (SB_IS_REPLAY (source))
    {
      g_signal_connect_object (source, "tick", G_CALLBACK (follow_playhead), self,
                               G_CONNECT_SWAPPED);
      follow_playhead (self, source);
    }
  else if (source != NULL)
    g_signal_connect_object (source, "event", G_CALLBACK (on_event), self, G_CONNECT_SWAPPED);
}
