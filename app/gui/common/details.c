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
  GHashTable *choices; /* GtkCheckButton by key */
  GtkCheckButton *exclusive;
};

G_DEFINE_FINAL_TYPE (SbDetails, sb_details, GTK_TYPE_BOX)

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
  return self->n_rows++;
}

void
sb_details_add_row (SbDetails *self, const char *style, ...)
{
  int row = begin_row (self);
  const char *text;
  va_list cells;

  va_start (cells, style);
  for (int column = 0; (text = va_arg (cells, const char *)) != NULL; column++)
    {
      GtkWidget *label = new_label (text, CELL_MAX_CHARS);

      /* Only phrases wrap: a name, or a number with its unit, stays whole. */
      gtk_label_set_wrap (GTK_LABEL (label), strchr (text, ' ') != strrchr (text, ' '));
      if (style != NULL)
        gtk_widget_add_css_class (label, style);
      gtk_grid_attach (self->grid, label, column, row, 1, 1);
    }
  va_end (cells);
}

void
sb_details_add_note (SbDetails *self, const char *text)
{
  gtk_box_append (GTK_BOX (self), new_label (text, NOTE_MAX_CHARS));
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
  g_hash_table_insert (self->choices, GUINT_TO_POINTER (key), g_object_ref (button));
}

gboolean
sb_details_is_chosen (SbDetails *self, guint key)
{
  GtkCheckButton *button = g_hash_table_lookup (self->choices, GUINT_TO_POINTER (key));

  return button != NULL && gtk_check_button_get_active (button);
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
