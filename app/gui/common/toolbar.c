#include "app/gui/common/toolbar.h"

struct _SbToolbar
{
  GtkWidget parent_instance;

  int spacing;
  GPtrArray *optional; /* of children */
};

G_DEFINE_FINAL_TYPE (SbToolbar, sb_toolbar, GTK_TYPE_WIDGET)

/* A visible child. Its widths include the spacing after it, and are 0 for one that hides. */
typedef struct
{
  GtkWidget *child;
  int least;
  int width;
} Place;

static GArray *
list_places (SbToolbar *self)
{
  GArray *places = g_array_new (FALSE, FALSE, sizeof (Place));

  for (GtkWidget *child = gtk_widget_get_first_child (GTK_WIDGET (self)); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    {
      Place place = { child };

      if (!gtk_widget_should_layout (child))
        continue;
      gtk_widget_measure (child, GTK_ORIENTATION_HORIZONTAL, -1, &place.least, &place.width, NULL,
                          NULL);
      place.least += self->spacing;
      place.width += self->spacing;
      if (place.least == place.width && g_ptr_array_find (self->optional, child, NULL))
        place.least = 0;
      g_array_append_val (places, place);
    }
  return places;
}

static void
sb_toolbar_measure (GtkWidget *widget,
                    GtkOrientation orientation,
                    int for_size,
                    int *minimum,
                    int *natural,
                    int *minimum_baseline,
                    int *natural_baseline)
{
  SbToolbar *self = SB_TOOLBAR (widget);
  g_autoptr (GArray) places = list_places (self);
  int least = -self->spacing;
  int width = -self->spacing;
  int height = 0;

  for (guint i = 0; i < places->len; i++)
    {
      const Place *place = &g_array_index (places, Place, i);
      int child_height;

      gtk_widget_measure (place->child, GTK_ORIENTATION_VERTICAL, -1, NULL, &child_height, NULL,
                          NULL);
      least += place->least;
      width += place->width;
      height = MAX (height, child_height);
    }
  *minimum = orientation == GTK_ORIENTATION_HORIZONTAL ? MAX (least, 0) : height;
  *natural = orientation == GTK_ORIENTATION_HORIZONTAL ? MAX (width, 0) : height;
}

/* Returns how much is to spare afterwards. */
static int
give_way (Place *place, int spare)
{
  int given = place->least == 0 ? place->width : MIN (-spare, place->width - place->least);

  if (spare >= 0)
    return spare;
  place->width -= given;
  return spare + given;
}

/* Returns how much of `width` is to spare. */
static int
fit (SbToolbar *self, Place *places, guint n_places, int width)
{
  int spare = width + self->spacing;

  for (guint i = 0; i < n_places; i++)
    spare -= places[i].width;
  for (guint turn = 0; turn < self->optional->len; turn++)
    for (guint i = 0; i < n_places; i++)
      if (places[i].child == self->optional->pdata[turn])
        spare = give_way (&places[i], spare);
  for (guint i = 0; i < n_places; i++)
    spare = give_way (&places[i], spare);
  return MAX (spare, 0);
}

static void
sb_toolbar_size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  SbToolbar *self = SB_TOOLBAR (widget);
  g_autoptr (GArray) places = list_places (self);
  gboolean is_rtl = gtk_widget_get_direction (widget) == GTK_TEXT_DIR_RTL;
  int spare = fit (self, (Place *) places->data, places->len, width);
  int x = gtk_widget_compute_expand (widget, GTK_ORIENTATION_HORIZONTAL) ? 0 : spare;

  for (guint i = 0; i < places->len; i++)
    {
      const Place *place = &g_array_index (places, Place, i);
      GtkAllocation box = { x, 0, place->width - self->spacing, height };

      gtk_widget_set_child_visible (place->child, place->width > 0);
      if (place->width == 0)
        continue;
      if (gtk_widget_compute_expand (place->child, GTK_ORIENTATION_HORIZONTAL))
        {
          box.width += spare;
          spare = 0;
        }
      x += box.width + self->spacing;
      if (is_rtl)
        box.x = width - box.x - box.width;
      gtk_widget_size_allocate (place->child, &box, -1);
    }
}

static void
sb_toolbar_compute_expand (GtkWidget *widget, gboolean *hexpand, gboolean *vexpand)
{
  *hexpand = FALSE;
  *vexpand = FALSE;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    *hexpand |= gtk_widget_compute_expand (child, GTK_ORIENTATION_HORIZONTAL);
}

static void
sb_toolbar_dispose (GObject *object)
{
  GtkWidget *child;

  while ((child = gtk_widget_get_first_child (GTK_WIDGET (object))) != NULL)
    gtk_widget_unparent (child);
  G_OBJECT_CLASS (sb_toolbar_parent_class)->dispose (object);
}

static void
sb_toolbar_finalize (GObject *object)
{
  g_ptr_array_unref (SB_TOOLBAR (object)->optional);
  G_OBJECT_CLASS (sb_toolbar_parent_class)->finalize (object);
}

static void
sb_toolbar_class_init (SbToolbarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sb_toolbar_dispose;
  G_OBJECT_CLASS (klass)->finalize = sb_toolbar_finalize;
  widget_class->compute_expand = sb_toolbar_compute_expand;
  widget_class->measure = sb_toolbar_measure;
  widget_class->size_allocate = sb_toolbar_size_allocate;
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void
sb_toolbar_init (SbToolbar *self)
{
  self->optional = g_ptr_array_new ();
}

void
sb_toolbar_set_spacing (SbToolbar *self, int spacing)
{
  self->spacing = spacing;
  gtk_widget_queue_resize (GTK_WIDGET (self));
}

void
sb_toolbar_make_optional (SbToolbar *self, gpointer child)
{
  g_ptr_array_add (self->optional, child);
  gtk_widget_queue_resize (GTK_WIDGET (self));
}
