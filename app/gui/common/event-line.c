#include "app/gui/common/event-line.h"

#include "app/gui/common/util.h"

#include <glib/gi18n.h>

#define ICON_PX 16
#define ICON_GAP_PX 6
#define TIME_GAP_PX 12
#define MIN_WORDS_PX 100
#define TIME_ALPHA 0.65
#define NARROW_TIME_SCALE 0.9

struct _SbEventLine
{
  GtkWidget parent_instance;

  gboolean is_wide;
  SbTimeBase time_base;
  double time_s;

  GtkImage *icon;
  PangoLayout *time;
  PangoLayout *words;
};

G_DEFINE_FINAL_TYPE (SbEventLine, sb_event_line, GTK_TYPE_WIDGET)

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
set_text (SbEventLine *self, PangoLayout *layout, const char *text)
{
  g_autoptr (GString) joined = g_string_new (text);

  /* A line must not break within a speed or a temperature. */
  g_string_replace (joined, " °/s", "\u00a0°/\u2060s", 0);
  g_string_replace (joined, " °C", "\u00a0°C", 0);
  if (g_str_equal (pango_layout_get_text (layout), joined->str))
    return;
  pango_layout_set_text (layout, joined->str, -1);
  gtk_widget_queue_resize (GTK_WIDGET (self));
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
  set_text (self, self->time, both);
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
  set_text (self, self->words, words);
  sb_accessible_set_name (self, words);
  sb_image_update_icon (self->icon, icon);
  sb_widget_set_css_class (widget, "folded", span->is_in_fold);
  sb_widget_set_css_class (widget, "note", record->kind == SB_EVENT_NOTE);
  sb_widget_set_css_class (widget, "problem", sb_record_is_bad_news (record));
  if (gtk_widget_get_parent (widget) != NULL)
    name_row (GTK_ACCESSIBLE (gtk_widget_get_parent (widget)), words, span);
}

void
sb_event_line_clear (SbEventLine *self)
{
  GtkWidget *row = gtk_widget_get_parent (GTK_WIDGET (self));

  /* Its size is left as it was, which is as good a guess as any. */
  pango_layout_set_text (self->words, "", 0);
  sb_accessible_set_name (self, "");
  if (row != NULL)
    sb_accessible_set_name (row, "");
  gtk_widget_queue_allocate (GTK_WIDGET (self));
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

/* Wraps the words for that width, and returns their corner. */
static graphene_point_t
place_words (SbEventLine *self, int width)
{
  graphene_point_t corner = { ICON_PX + ICON_GAP_PX, 0 };
  int time_width;
  int time_height;

  pango_layout_get_pixel_size (self->time, &time_width, &time_height);
  if (self->is_wide)
    corner.x += (float) (time_width + TIME_GAP_PX);
  else
    corner.y = (float) time_height;
  if (width >= 0)
    pango_layout_set_width (self->words, MAX (width - (int) corner.x, MIN_WORDS_PX) * PANGO_SCALE);
  return corner;
}

static GtkSizeRequestMode
sb_event_line_get_request_mode (GtkWidget *widget)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void
sb_event_line_measure (GtkWidget *widget,
                       GtkOrientation orientation,
                       int for_size,
                       int *minimum,
                       int *natural,
                       int *minimum_baseline,
                       int *natural_baseline)
{
  SbEventLine *self = SB_EVENT_LINE (widget);
  const gboolean is_height = orientation == GTK_ORIENTATION_VERTICAL;
  const graphene_point_t corner = place_words (self, is_height ? for_size : -1);
  int height = 0;

  if (is_height && for_size >= 0)
    pango_layout_get_pixel_size (self->words, NULL, &height);
  *minimum = *natural =
      is_height ? (int) corner.y + MAX (height, ICON_PX) : (int) corner.x + MIN_WORDS_PX;
}

static void
sb_event_line_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  GtkWidget *icon = GTK_WIDGET (SB_EVENT_LINE (widget)->icon);
  GtkRequisition size;

  gtk_widget_get_preferred_size (icon, &size, NULL);
  gtk_widget_allocate (icon, size.width, size.height, -1, NULL);
}

static void
draw_text (GtkSnapshot *snapshot, PangoLayout *layout, graphene_point_t corner, GdkRGBA color)
{
  gtk_snapshot_save (snapshot);
  gtk_snapshot_translate (snapshot, &corner);
  gtk_snapshot_append_layout (snapshot, layout, &color);
  gtk_snapshot_restore (snapshot);
}

static void
sb_event_line_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  SbEventLine *self = SB_EVENT_LINE (widget);
  GdkRGBA color;

  gtk_style_context_get_color (gtk_widget_get_style_context (widget), &color);
  gtk_widget_snapshot_child (widget, GTK_WIDGET (self->icon), snapshot);
  draw_text (snapshot, self->words, place_words (self, gtk_widget_get_width (widget)), color);
  color.alpha = MIN (color.alpha, TIME_ALPHA);
  draw_text (snapshot, self->time, (graphene_point_t){ ICON_PX + ICON_GAP_PX, 0 }, color);
}

static gboolean
sb_event_line_query_tooltip (GtkWidget *widget,
                             int x,
                             int y,
                             gboolean by_keyboard,
                             GtkTooltip *tooltip)
{
  SbEventLine *self = SB_EVENT_LINE (widget);
  const graphene_point_t corner = place_words (self, -1);
  g_autofree char *text = NULL;

  if ((float) x >= corner.x && (float) y >= corner.y)
    return FALSE;
  text = sb_time_base_describe (&self->time_base, self->time_s);
  gtk_tooltip_set_text (tooltip, text);
  return TRUE;
}

static void
sb_event_line_finalize (GObject *object)
{
  SbEventLine *self = SB_EVENT_LINE (object);

  g_object_unref (self->time);
  g_object_unref (self->words);
  G_OBJECT_CLASS (sb_event_line_parent_class)->finalize (object);
}

static void
sb_event_line_dispose (GObject *object)
{
  SbEventLine *self = SB_EVENT_LINE (object);

  if (self->icon != NULL)
    gtk_widget_unparent (GTK_WIDGET (g_steal_pointer (&self->icon)));
  G_OBJECT_CLASS (sb_event_line_parent_class)->dispose (object);
}

static void
sb_event_line_class_init (SbEventLineClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sb_event_line_dispose;
  G_OBJECT_CLASS (klass)->finalize = sb_event_line_finalize;
  widget_class->get_request_mode = sb_event_line_get_request_mode;
  widget_class->measure = sb_event_line_measure;
  widget_class->size_allocate = sb_event_line_size_allocate;
  widget_class->snapshot = sb_event_line_snapshot;
  widget_class->query_tooltip = sb_event_line_query_tooltip;
  gtk_widget_class_set_css_name (widget_class, "event");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_LABEL);
}

static void
sb_event_line_init (SbEventLine *self)
{
  GtkWidget *widget = GTK_WIDGET (self);

  self->icon =
      g_object_new (GTK_TYPE_IMAGE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
  self->time = gtk_widget_create_pango_layout (widget, NULL);
  self->words = gtk_widget_create_pango_layout (widget, NULL);
  pango_layout_set_wrap (self->words, PANGO_WRAP_WORD_CHAR);
  gtk_widget_set_parent (GTK_WIDGET (self->icon), widget);
  gtk_widget_set_has_tooltip (widget, TRUE);
}

GtkWidget *
sb_event_line_new (gboolean is_wide)
{
  SbEventLine *self = g_object_new (SB_TYPE_EVENT_LINE, NULL);
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();

  self->is_wide = is_wide;
  pango_attr_list_insert (attributes, pango_attr_font_features_new ("tnum"));
  pango_attr_list_insert (attributes, pango_attr_scale_new (is_wide ? 1 : NARROW_TIME_SCALE));
  pango_layout_set_attributes (self->time, attributes);
  return GTK_WIDGET (self);
}
