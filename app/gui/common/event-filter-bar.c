#include "app/gui/common/event-filter-bar.h"

#include "app/gui/common/util.h"

#include <glib/gi18n.h>

struct _SbEventFilterBar
{
  GtkBox parent_instance;

  GSignalGroup *source_signals;

  GtkEditable *entry;
  GtkDropDown *topic;
  GtkDropDown *motor;
  GtkStringList *motor_names; /* "All Motors", and then by handle */
};

G_DEFINE_FINAL_TYPE (SbEventFilterBar, sb_event_filter_bar, GTK_TYPE_BOX)

static guint changed_signal;

static void
on_changed (SbEventFilterBar *self)
{
  g_signal_emit (self, changed_signal, 0);
}

static void
name_motors (SbEventFilterBar *self, SbSource *source)
{
  const guint selected = gtk_drop_down_get_selected (self->motor);

  for (guint handle = 1; handle <= sb_source_count_handles (source); handle++)
    {
      g_autofree char *label = sb_motor_get_label (sb_source_get_motor (source, handle));
      const char *shown = gtk_string_list_get_string (self->motor_names, handle);

      if (g_strcmp0 (label, shown) != 0)
        gtk_string_list_splice (self->motor_names, handle, shown != NULL,
                                (const char *const[]){ label, NULL });
    }
  gtk_drop_down_set_selected (self->motor, selected);
}

void
sb_event_filter_bar_set_source (SbEventFilterBar *self, SbSource *source)
{
  sb_event_filter_bar_clear (self);
  gtk_string_list_splice (self->motor_names, 1,
                          g_list_model_get_n_items (G_LIST_MODEL (self->motor_names)) - 1, NULL);
  g_signal_group_set_target (self->source_signals, source);
  if (source != NULL)
    name_motors (self, source);
}

SbEventFilter
sb_event_filter_bar_get_filter (SbEventFilterBar *self)
{
  return (SbEventFilter){ gtk_editable_get_text (self->entry),
                          gtk_drop_down_get_selected (self->topic),
                          gtk_drop_down_get_selected (self->motor) };
}

void
sb_event_filter_bar_clear (SbEventFilterBar *self)
{
  gtk_editable_set_text (self->entry, "");
  gtk_drop_down_set_selected (self->topic, SB_TOPIC_ALL);
  gtk_drop_down_set_selected (self->motor, 0);
}

static void
set_up_label (GtkListItemFactory *factory, GtkListItem *item)
{
  gtk_list_item_set_child (
      item, g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
}

static void
bind_label (GtkListItemFactory *factory, GtkListItem *item)
{
  gtk_label_set_text (GTK_LABEL (gtk_list_item_get_child (item)),
                      gtk_string_object_get_string (gtk_list_item_get_item (item)));
}

/* Its list still has the whole names. */
static void
let_shrink (GtkDropDown *drop_down)
{
  g_autoptr (GtkListItemFactory) factory = gtk_signal_list_item_factory_new ();

  g_signal_connect (factory, "setup", G_CALLBACK (set_up_label), NULL);
  g_signal_connect (factory, "bind", G_CALLBACK (bind_label), NULL);
  gtk_drop_down_set_list_factory (drop_down, gtk_drop_down_get_factory (drop_down));
  gtk_drop_down_set_factory (drop_down, factory);
}

static void
sb_event_filter_bar_finalize (GObject *object)
{
  g_object_unref (SB_EVENT_FILTER_BAR (object)->source_signals);
  G_OBJECT_CLASS (sb_event_filter_bar_parent_class)->finalize (object);
}

static void
sb_event_filter_bar_class_init (SbEventFilterBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_event_filter_bar_finalize;
  changed_signal = g_signal_new ("changed", SB_TYPE_EVENT_FILTER_BAR, G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 0);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/common/event-filter-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, SbEventFilterBar, entry);
  gtk_widget_class_bind_template_child (widget_class, SbEventFilterBar, topic);
  gtk_widget_class_bind_template_child (widget_class, SbEventFilterBar, motor);
  gtk_widget_class_bind_template_child (widget_class, SbEventFilterBar, motor_names);
  gtk_widget_class_bind_template_callback (widget_class, on_changed);
}

static void
sb_event_filter_bar_init (SbEventFilterBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  let_shrink (self->topic);
  let_shrink (self->motor);
  sb_drop_down_set_name (self->topic, _ ("Kind of Event"));
  sb_drop_down_set_name (self->motor, _ ("Motor of the Events"));
  self->source_signals = g_signal_group_new (SB_TYPE_SOURCE);
  g_signal_group_connect_swapped (self->source_signals, "motors-changed", G_CALLBACK (name_motors),
                                  self);
}
