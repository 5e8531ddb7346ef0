#include "app/gui/sessions/align-dialog.h"

#include "app/core/service/event-log.h"
#include "app/gui/common/event-list.h"
#include "app/gui/common/util.h"

#include <glib/gi18n.h>

typedef struct
{
  SbReplay *replay;
  SbEventLog *log; /* the replay's */

  GtkLabel *name;
  GtkLabel *moment;
  SbEventList *events;
} Side;

struct _SbAlignDialog
{
  AdwWindow parent_instance;

  Side own;
  Side other;
  gboolean is_at_playhead; /* rather than at its start, while none of its own events is chosen */
};

G_DEFINE_FINAL_TYPE (SbAlignDialog, sb_align_dialog, ADW_TYPE_WINDOW)

static double
get_moment_s (SbAlignDialog *self, const Side *side)
{
  const guint chosen = sb_event_log_get_chosen (side->log);

  if (chosen != SB_NO_EVENT)
    return sb_event_log_get_time_s (side->log, chosen);
  return side == &self->own && self->is_at_playhead ? sb_replay_get_playhead_s (side->replay) : 0;
}

static void
show_moment (SbAlignDialog *self, const Side *side)
{
  const guint chosen = sb_event_log_get_chosen (side->log);
  g_autofree char *time =
      sb_source_format_time (SB_SOURCE (side->replay), get_moment_s (self, side));
  g_autofree char *words =
      chosen != SB_NO_EVENT
          ? sb_text_make_printable (sb_event_log_describe (side->log, chosen))
          : g_strdup (side == &self->own && self->is_at_playhead ? _ ("Playhead")
                                                                 : _ ("Start of the recording"));
  g_autofree char *text = g_strdup_printf ("%s · %s", time, words);

  sb_label_show_text (side->moment, text);
  gtk_widget_set_tooltip_text (GTK_WIDGET (side->moment), text);
}

static void
on_other_chosen (SbAlignDialog *self)
{
  show_moment (self, &self->other);
}

static guint
find_like (SbAlignDialog *self, guint index)
{
  guint like = SB_NO_EVENT;

  if (index != SB_NO_EVENT)
    sb_records_find_like (sb_event_log_get_records (self->own.log), index,
                          sb_event_log_get_records (self->other.log), &like);
  return like;
}

static void
on_own_chosen (SbAlignDialog *self)
{
  show_moment (self, &self->own);
  sb_event_log_choose (self->other.log, find_like (self, sb_event_log_get_chosen (self->own.log)));
}

static void
on_use (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbAlignDialog *self = SB_ALIGN_DIALOG (widget);

  if (g_str_equal (name, "align.use-other-start"))
    sb_event_log_choose (self->other.log, SB_NO_EVENT);
  else
    {
      self->is_at_playhead = g_str_equal (name, "align.use-playhead");
      sb_event_log_choose (self->own.log, SB_NO_EVENT);
    }
}

static void
on_accept (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbAlignDialog *self = SB_ALIGN_DIALOG (widget);

  sb_replay_compare (self->own.replay, self->other.replay,
                     get_moment_s (self, &self->own) - get_moment_s (self, &self->other));
  gtk_window_destroy (GTK_WINDOW (self));
}

static void
set_up_side (Side *side, SbReplay *replay)
{
  g_autofree char *name = sb_replay_dup_name (replay);

  side->replay = g_object_ref (replay);
  side->log = sb_event_log_get (SB_SOURCE (replay));
  sb_label_show_text (side->name, name);
  gtk_widget_set_tooltip_text (GTK_WIDGET (side->name), name);
  sb_event_list_set_source (side->events, SB_SOURCE (replay));
}

void
sb_align_dialog_show (GtkWindow *parent, SbReplay *replay, SbReplay *other)
{
  const gboolean is_new = other != sb_replay_get_comparison (replay).other;
  SbAlignDialog *self;
  guint chosen;

  if (other == NULL)
    return;
  self = g_object_new (SB_TYPE_ALIGN_DIALOG, "transient-for", parent, NULL);
  set_up_side (&self->own, replay);
  set_up_side (&self->other, other);
  g_signal_connect_object (self->own.log, "chosen", G_CALLBACK (on_own_chosen), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->other.log, "chosen", G_CALLBACK (on_other_chosen), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (replay, "closed", G_CALLBACK (gtk_window_destroy), self,
                           G_CONNECT_SWAPPED);

  chosen = sb_event_log_get_chosen (self->own.log);
  if (is_new && chosen == SB_NO_EVENT)
    sb_records_find_landmark (sb_event_log_get_records (self->own.log),
                              sb_event_log_get_records (self->other.log), &chosen);
  if (is_new)
    sb_event_log_choose (self->own.log, chosen);
  show_moment (self, &self->own);
  show_moment (self, &self->other);
  gtk_window_present (GTK_WINDOW (self));
}

static void
sb_align_dialog_finalize (GObject *object)
{
  SbAlignDialog *self = SB_ALIGN_DIALOG (object);

  g_object_unref (self->own.replay);
  g_object_unref (self->other.replay);
  G_OBJECT_CLASS (sb_align_dialog_parent_class)->finalize (object);
}

static void
bind_side (GtkWidgetClass *widget_class, const char *prefix, gsize offset)
{
  static const struct
  {
    const char *name;
    gsize offset;
  } children[] = { { "name", offsetof (Side, name) },
                   { "moment", offsetof (Side, moment) },
                   { "events", offsetof (Side, events) } };

  for (guint i = 0; i < G_N_ELEMENTS (children); i++)
    {
      g_autofree char *id = g_strconcat (prefix, children[i].name, NULL);

      gtk_widget_class_bind_template_child_full (widget_class, id, FALSE,
                                                 (gssize) (offset + children[i].offset));
    }
}

static void
sb_align_dialog_class_init (SbAlignDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_align_dialog_finalize;
  gtk_widget_class_install_action (widget_class, "align.use-start", NULL, on_use);
  gtk_widget_class_install_action (widget_class, "align.use-playhead", NULL, on_use);
  gtk_widget_class_install_action (widget_class, "align.use-other-start", NULL, on_use);
  gtk_widget_class_install_action (widget_class, "align.accept", NULL, on_accept);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);

  g_type_ensure (SB_TYPE_EVENT_LIST);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/sessions/align-dialog.ui");
  bind_side (widget_class, "own_", offsetof (SbAlignDialog, own));
  bind_side (widget_class, "other_", offsetof (SbAlignDialog, other));
}

static void
sb_align_dialog_init (SbAlignDialog *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
