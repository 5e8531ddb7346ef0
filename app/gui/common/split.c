#include "app/gui/common/split.h"

#include "app/gui/common/settings.h"

#define NARROW_PX 1000
#define HANDLE_PX 1

struct _SbSplit
{
  GtkWidget parent_instance;

  GtkPaned *paned;
  GtkWidget *content;
  GtkWidget *pane;
  GtkPositionType edge;
  char *key;
  char *label;
  int sizes_px[2]; /* as wanted, by `is_narrow`; the pane gets less while there is no room */
  int min_content_px;
  gboolean is_narrow;
  gboolean is_revealed;
  gboolean is_allocating;
};

G_DEFINE_FINAL_TYPE (SbSplit, sb_split, GTK_TYPE_WIDGET)

enum
{
  PROP_CONTENT = 1,
  PROP_PANE,
  PROP_EDGE,
  PROP_KEY,
  PROP_LABEL,
  PROP_SIZE,
  PROP_NARROW_SIZE,
  PROP_MIN_CONTENT,
  PROP_REVEALED,
  N_PROPS,
};

static GParamSpec *properties[N_PROPS];
static const char *const size_suffixes[] = { ".size", ".narrow-size" };

static gboolean
is_pane_first (const SbSplit *self)
{
  return self->edge == GTK_POS_LEFT || self->edge == GTK_POS_TOP;
}

static GtkOrientation
get_orientation (const SbSplit *self)
{
  return self->edge == GTK_POS_LEFT || self->edge == GTK_POS_RIGHT ? GTK_ORIENTATION_HORIZONTAL
                                                                   : GTK_ORIENTATION_VERTICAL;
}

/* Turns the pane's size into the handle's position, and back. */
static int
mirror (SbSplit *self, int px)
{
  int total_px = gtk_widget_get_size (GTK_WIDGET (self), get_orientation (self));

  return is_pane_first (self) ? px : MAX (total_px - px - HANDLE_PX, 0);
}

static int
recall (const SbSplit *self, const char *suffix, int fallback)
{
  g_autoptr (GVariant) panes = g_settings_get_value (sb_settings_get_layout (), "panes");
  g_autofree char *key = g_strconcat (self->key, suffix, NULL);
  int value;

  return g_variant_lookup (panes, key, "i", &value) ? CLAMP (value, 0, G_MAXINT16) : fallback;
}

static void
remember (const SbSplit *self, const char *suffix, int value)
{
  g_autoptr (GVariant) panes = g_settings_get_value (sb_settings_get_layout (), "panes");
  g_autoptr (GVariantDict) dict = g_variant_dict_new (panes);
  g_autofree char *key = g_strconcat (self->key, suffix, NULL);

  g_variant_dict_insert (dict, key, "i", value);
  g_settings_set_value (sb_settings_get_layout (), "panes", g_variant_dict_end (dict));
}

static void
on_moved (SbSplit *self)
{
  if (self->is_allocating || !self->is_revealed)
    return;
  self->sizes_px[self->is_narrow] = mirror (self, gtk_paned_get_position (self->paned));
  remember (self, size_suffixes[self->is_narrow], self->sizes_px[self->is_narrow]);
}

static void
sb_split_measure (GtkWidget *widget,
                  GtkOrientation orientation,
                  int for_size,
                  int *minimum,
                  int *natural,
                  int *minimum_baseline,
                  int *natural_baseline)
{
  /* GtkPaned would measure for the place that its handle had before, so no size is passed on. */
  gtk_widget_measure (GTK_WIDGET (SB_SPLIT (widget)->paned), orientation, -1, minimum, natural,
                      NULL, NULL);
}

static void
sb_split_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  SbSplit *self = SB_SPLIT (widget);
  int size_px;

  self->is_narrow = self->sizes_px[TRUE] != 0 && width < NARROW_PX;
  size_px = self->sizes_px[self->is_narrow];
  if (size_px == 0)
    {
      gtk_widget_measure (self->pane, get_orientation (self), -1, NULL, &size_px, NULL, NULL);
      size_px = MIN (size_px, gtk_widget_get_size (widget, get_orientation (self)) * 2 / 5);
    }
  if (gtk_widget_get_size (widget, get_orientation (self)) - size_px < self->min_content_px)
    size_px = gtk_widget_get_size (widget, get_orientation (self));
  self->is_allocating = TRUE;
  gtk_paned_set_position (self->paned, mirror (self, size_px));
  gtk_widget_allocate (GTK_WIDGET (self->paned), width, height, baseline, NULL);
  self->is_allocating = FALSE;
}

/* A template sets the properties in any order, and all of them before this. */
static void
sb_split_root (GtkWidget *widget)
{
  SbSplit *self = SB_SPLIT (widget);

  GTK_WIDGET_CLASS (sb_split_parent_class)->root (widget);

  gtk_orientable_set_orientation (GTK_ORIENTABLE (self->paned), get_orientation (self));
  gtk_paned_set_start_child (self->paned, is_pane_first (self) ? self->pane : self->content);
  gtk_paned_set_end_child (self->paned, is_pane_first (self) ? self->content : self->pane);
  for (guint i = 0; i < G_N_ELEMENTS (size_suffixes); i++)
    self->sizes_px[i] = recall (self, size_suffixes[i], self->sizes_px[i]);
  sb_split_set_revealed (self, self->label == NULL || recall (self, ".revealed", TRUE));
}

static void
sb_split_dispose (GObject *object)
{
  SbSplit *self = SB_SPLIT (object);

  if (self->paned != NULL)
    gtk_widget_unparent (GTK_WIDGET (g_steal_pointer (&self->paned)));
  g_clear_object (&self->content);
  g_clear_object (&self->pane);
  g_clear_pointer (&self->key, g_free);
  g_clear_pointer (&self->label, g_free);

  G_OBJECT_CLASS (sb_split_parent_class)->dispose (object);
}

static void
sb_split_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  if (id == PROP_REVEALED)
    g_value_set_boolean (value, SB_SPLIT (object)->is_revealed);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
sb_split_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  SbSplit *self = SB_SPLIT (object);

  switch (id)
    {
    case PROP_CONTENT:
      self->content = g_object_ref_sink (g_value_get_object (value));
      break;
    case PROP_PANE:
      self->pane = g_object_ref_sink (g_value_get_object (value));
      break;
    case PROP_EDGE:
      self->edge = g_value_get_enum (value);
      break;
    case PROP_KEY:
      self->key = g_value_dup_string (value);
      break;
    case PROP_LABEL:
      self->label = g_value_dup_string (value);
      break;
    case PROP_SIZE:
    case PROP_NARROW_SIZE:
      self->sizes_px[id == PROP_NARROW_SIZE] = g_value_get_int (value);
      break;
    case PROP_MIN_CONTENT:
      self->min_content_px = g_value_get_int (value);
      break;
    case PROP_REVEALED:
      sb_split_set_revealed (self, g_value_get_boolean (value));
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
    }
}

static void
sb_split_class_init (SbSplitClass *klass)
{
  const GParamFlags once = G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS;
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  object_class->dispose = sb_split_dispose;
  object_class->get_property = sb_split_get_property;
  object_class->set_property = sb_split_set_property;
  widget_class->measure = sb_split_measure;
  widget_class->size_allocate = sb_split_size_allocate;
  widget_class->root = sb_split_root;

  properties[PROP_CONTENT] = g_param_spec_object ("content", NULL, NULL, GTK_TYPE_WIDGET, once);
  properties[PROP_PANE] = g_param_spec_object ("pane", NULL, NULL, GTK_TYPE_WIDGET, once);
  properties[PROP_EDGE] =
      g_param_spec_enum ("edge", NULL, NULL, GTK_TYPE_POSITION_TYPE, GTK_POS_LEFT, once);
  properties[PROP_KEY] = g_param_spec_string ("key", NULL, NULL, NULL, once);
  properties[PROP_LABEL] = g_param_spec_string ("label", NULL, NULL, NULL, once);
  properties[PROP_SIZE] = g_param_spec_int ("size", NULL, NULL, 0, G_MAXINT16, 0, once);
  properties[PROP_NARROW_SIZE] =
      g_param_spec_int ("narrow-size", NULL, NULL, 0, G_MAXINT16, 0, once);
  properties[PROP_MIN_CONTENT] =
      g_param_spec_int ("min-content", NULL, NULL, 0, G_MAXINT16, 0, once);
  properties[PROP_REVEALED] = g_param_spec_boolean (
      "revealed", NULL, NULL, TRUE, once | G_PARAM_READABLE | G_PARAM_EXPLICIT_NOTIFY);
  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
sb_split_init (SbSplit *self)
{
  self->is_revealed = TRUE;
  /* It must leave the handle where it is put, and never cut a child off. */
  self->paned = g_object_new (GTK_TYPE_PANED, "resize-start-child", FALSE, "shrink-start-child",
                              FALSE, "shrink-end-child", FALSE, NULL);
  gtk_widget_set_parent (GTK_WIDGET (self->paned), GTK_WIDGET (self));
  g_signal_connect_swapped (self->paned, "notify::position", G_CALLBACK (on_moved), self);
  gtk_widget_set_hexpand (GTK_WIDGET (self), TRUE);
  gtk_widget_set_vexpand (GTK_WIDGET (self), TRUE);
}

GtkPositionType
sb_split_get_edge (SbSplit *self)
{
  return self->edge;
}

const char *
sb_split_get_label (SbSplit *self)
{
  return self->label;
}

void
sb_split_set_revealed (SbSplit *self, gboolean revealed)
{
  if (self->is_revealed == !!revealed)
    return;
  self->is_revealed = !!revealed;
  gtk_widget_set_visible (self->pane, revealed);
  remember (self, ".revealed", self->is_revealed);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_REVEALED]);
}
