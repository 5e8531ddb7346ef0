#include "app/gui/common/details.h"

#include "app/gui/common/util.h"

#define CELL_MAX_CHARS 28
#define NOTE_MAX_CHARS 56

struct _SbDetails
{
  GtkBox parent_instance;

  GtkWidget *scroller;
  GtkGrid *grid;

  int n_rows;
  int n_cells; /* in the last row */
  gboolean refocuses;
  guint focused_key;
  GHashTable *choices; /* GtkCheckButton by key */
  GtkCheckButton *exclusive;
};

G_DEFINE_FINAL_TYPE (SbDetails, sb_details, GTK_TYPE_BOX)

static guint chosen_signal;

static GtkWidget *
new_label (const char *text, int max_chars)
{
  return g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "yalign", 0.0, "wrap", TRUE,
                       "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", max_chars, "hexpand",
                       TRUE, NULL);
}

static int
begin_row (SbDetails *self)
{
  gtk_widget_set_visible (self->scroller, TRUE);
  self->n_cells = 0;
  return self->n_rows++;
}

void
sb_details_add_cell (SbDetails *self, const char *style, const char *text)
{
  GtkWidget *label = new_label (text, CELL_MAX_CHARS);

  /* Only sentences wrap: a name, or a number with its unit, stays whole. */
  gtk_label_set_wrap (GTK_LABEL (label), g_utf8_strlen (text, -1) > CELL_MAX_CHARS);
  gtk_label_set_yalign (GTK_LABEL (label), 0.5F);
  if (style != NULL)
    {
      g_auto (GStrv) classes = g_strsplit (style, " ", -1);

      gtk_widget_set_css_classes (label, (const char **) classes);
    }
  gtk_grid_attach (self->grid, label, self->n_cells++, self->n_rows - 1, 1, 1);
}

void
sb_details_add_row (SbDetails *self, const char *style, ...)
{
  const char *text;
  va_list cells;

  begin_row (self);
  va_start (cells, style);
  while ((text = va_arg (cells, const char *)) != NULL)
    sb_details_add_cell (self, style, text);
  va_end (cells);
}

void
sb_details_add_note (SbDetails *self, const char *text)
{
  gtk_box_append (GTK_BOX (self), new_label (text, NOTE_MAX_CHARS));
}

static void
emit_chosen (SbDetails *self)
{
  g_signal_emit (self, chosen_signal, 0);
}

void
sb_details_add_choice (SbDetails *self,
                       guint key,
                       const char *label,
                       gboolean chosen,
                       gboolean exclusive)
{
  GtkCheckButton *button = GTK_CHECK_BUTTON (gtk_check_button_new_with_label (label));

  if (exclusive)
    {
      gtk_check_button_set_group (button, self->exclusive);
      self->exclusive = button;
    }
  gtk_check_button_set_active (button, chosen);
  gtk_grid_attach (self->grid, GTK_WIDGET (button), 0, begin_row (self), 1, 1);
  self->n_cells++;
  g_signal_connect_object (button, "toggled", G_CALLBACK (emit_chosen), self, G_CONNECT_SWAPPED);
  if (self->refocuses && key == self->focused_key)
    gtk_widget_grab_focus (GTK_WIDGET (button));
  g_hash_table_insert (self->choices, GUINT_TO_POINTER (key), g_object_ref (button));
}

gboolean
sb_details_is_chosen (SbDetails *self, guint key)
{
  GtkCheckButton *button = g_hash_table_lookup (self->choices, GUINT_TO_POINTER (key));

  return button != NULL && gtk_check_button_get_active (button);
}

void
sb_details_clear (SbDetails *self)
{
  GHashTableIter choices;
  gpointer key;
  gpointer button;
  GtkWidget *child;

  self->refocuses = FALSE;
  g_hash_table_iter_init (&choices, self->choices);
  while (g_hash_table_iter_next (&choices, &key, &button))
    if (gtk_widget_is_focus (button))
      {
        self->refocuses = TRUE;
        self->focused_key = GPOINTER_TO_UINT (key);
        gtk_root_set_focus (gtk_widget_get_root (button), NULL);
      }
  g_hash_table_remove_all (self->choices);
  while ((child = gtk_widget_get_first_child (GTK_WIDGET (self->grid))) != NULL)
    gtk_grid_remove (self->grid, child);
  while ((child = gtk_widget_get_next_sibling (self->scroller)) != NULL)
    gtk_box_remove (GTK_BOX (self), child);
  self->n_rows = 0;
  self->exclusive = NULL;
}

SbDetails *
sb_details_new (void)
{
  return g_object_new (SB_TYPE_DETAILS, NULL);
}

static void
sb_details_finalize (GObject *object)
{
  g_hash_table_unref (SB_DETAILS (object)->choices);
  G_OBJECT_CLASS (sb_details_parent_class)->finalize (object);
}

static void
sb_details_class_init (SbDetailsClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_details_finalize;
  chosen_signal = g_signal_new ("chosen", SB_TYPE_DETAILS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/common/details.ui");
  gtk_widget_class_bind_template_child (widget_class, SbDetails, scroller);
  gtk_widget_class_bind_template_child (widget_class, SbDetails, grid);
}

static void
sb_details_init (SbDetails *self)
{
  self->choices = g_hash_table_new_full (NULL, NULL, NULL, g_object_unref);
  gtk_widget_init_template (GTK_WIDGET (self));
}
