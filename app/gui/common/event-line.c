#include "app/gui/common/event-line.h"

#include "app/gui/common/tune-util.h"
#include "app/gui/common/util.h"

#include <glib/gi18n.h>

struct _SbEventLine
{
  GtkBox parent_instance;

  SbTimeBase time_base;
  double time_s;

  GtkImage *icon;
  GtkLabel *time;
  GtkLabel *words;
};

G_DEFINE_FINAL_TYPE (SbEventLine, sb_event_line, GTK_TYPE_BOX)

static char *
describe_fold (SbSource *source, const SbEventSpan *span)
{
  SbEventLog *log = sb_event_log_get (source);
  const SbMotor *motor =
      sb_source_get_motor (source, sb_event_log_get_record (log, span->first)->motor);
  g_autofree char *label = motor != NULL ? sb_motor_get_label (motor) : g_strdup (_ ("Bus"));
  g_autofree char *end = sb_source_format_time (source, sb_event_log_get_time_s (log, span->last));
  g_autofree char *writes =
      g_strdup_printf (ngettext ("%u write", "%u writes", span->n_writes), span->n_writes);
  g_autofree char *commands =
      g_strdup_printf (ngettext ("%u command", "%u commands", span->n_commands), span->n_commands);

  if (span->n_writes > 0 && span->n_commands > 0)
    /* Translators: a motor, "114 writes", "287 commands" and a time. */
    return g_strdup_printf (_ ("%s: %s and %s, until %s"), label, writes, commands, end);
  /* Translators: a motor, "114 writes" or "287 commands", and a time. */
  return g_strdup_printf (_ ("%s: %s, until %s"), label, span->n_writes > 0 ? writes : commands,
                          end);
}

static const char *
choose_icon (const SbRecord *record, const SbEventSpan *span)
{
  if (span->is_fold)
    return span->is_expanded ? "pan-down-symbolic" : "pan-end-symbolic";
  if (record->kind == SB_EVENT_NOTE)
    return "sb-note-symbolic";
  return sb_record_is_bad_news (record) ? "dialog-warning-symbolic" : NULL;
}

/* The row takes the focus, so it is what a screen reader speaks of. */
static void
name_row (GtkAccessible *row, const char *words, const SbEventSpan *span)
{
  sb_accessible_set_name (row, words);
  if (span->is_fold)
    gtk_accessible_update_state (row, GTK_ACCESSIBLE_STATE_EXPANDED, span->is_expanded, -1);
  else
    gtk_accessible_reset_state (row, GTK_ACCESSIBLE_STATE_EXPANDED);
}

static void
show_time (SbEventLine *self, SbSource *source, double time_s)
{
  const SbTimeBase *time_base = sb_source_get_time_base (source);
  g_autofree char *time = sb_source_format_time (source, time_s);
  g_autofree char *time_of_day = sb_time_base_format_time_of_day (time_base, time_s, 0);
  g_autofree char *both = g_strjoin (" · ", time, time_of_day, NULL);

  self->time_base = *time_base;
  self->time_s = time_s;
  sb_label_show_text (self->time, both);
}

void
sb_event_line_show (SbEventLine *self, SbSource *source, const SbEventSpan *span)
{
  SbEventLog *log = sb_event_log_get (source);
  const SbRecord *record = sb_event_log_get_record (log, span->first);
  g_autofree char *summary = span->is_fold ? describe_fold (source, span) : NULL;
  const char *words = span->is_fold ? summary : sb_event_log_describe (log, span->first);
  const char *icon = choose_icon (record, span);
  GtkWidget *widget = GTK_WIDGET (self);

  show_time (self, source, sb_event_log_get_time_s (log, span->first));
  sb_label_show_text (self->words, words);
  if (g_strcmp0 (icon, gtk_image_get_icon_name (self->icon)) != 0)
    gtk_image_set_from_icon_name (self->icon, icon);
  sb_widget_set_css_class (widget, "folded", span->is_in_fold);
  sb_widget_set_css_class (widget, "note", record->kind == SB_EVENT_NOTE);
  sb_widget_set_css_class (widget, "problem", sb_record_is_bad_news (record));
  if (gtk_widget_get_parent (widget) != NULL)
    name_row (GTK_ACCESSIBLE (gtk_widget_get_parent (widget)), words, span);
}

static gboolean
on_query_tooltip (SbEventLine *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  g_autofree char *text = sb_time_base_describe (&self->time_base, self->time_s);

  gtk_tooltip_set_text (tooltip, text);
  return TRUE;
}

static void
sb_event_line_class_init (SbEventLineClass *klass)
{
  gtk_widget_class_set_css_name (GTK_WIDGET_CLASS (klass), "event");
}

static void
sb_event_line_init (SbEventLine *self)
{
}

/* Without a template, which would be parsed for each of the hundreds that a list view makes. */
GtkWidget *
sb_event_line_new (gboolean is_wide)
{
  SbEventLine *self = g_object_new (SB_TYPE_EVENT_LINE, "spacing", 6, NULL);
  GtkWidget *texts = is_wide ? gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12)
                             : gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);

  self->icon = g_object_new (GTK_TYPE_IMAGE, "valign", GTK_ALIGN_START, "accessible-role",
                             GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
  self->time =
      g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "yalign", 0.0, "has-tooltip", TRUE, NULL);
  self->words = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "yalign", 0.0, "hexpand", TRUE, "wrap",
                              TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self->time), "time");
  g_signal_connect_swapped (self->time, "query-tooltip", G_CALLBACK (on_query_tooltip), self);
  gtk_box_append (GTK_BOX (texts), GTK_WIDGET (self->time));
  gtk_box_append (GTK_BOX (texts), GTK_WIDGET (self->words));
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->icon));
  gtk_box_append (GTK_BOX (self), texts);
  return GTK_WIDGET (self);
}
