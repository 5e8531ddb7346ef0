#include "app/gui/diagnose/health-card.h"

#include "app/gui/common/util.h"

typedef struct
{
  GtkWidget *box;
  GtkImage *icon;
  GtkOrientable *texts;
  GtkLabel *title;
  GtkLabel *detail;
} Row;

struct _SbHealthCard
{
  GtkBox parent_instance;

  GArray *rows; /* those that are not in use are hidden */
  guint n_added;

  GtkLabel *heading;
  GtkBox *card;
};

G_DEFINE_FINAL_TYPE (SbHealthCard, sb_health_card, GTK_TYPE_BOX)

static GtkLabel *
new_label (const char *css_class, PangoWrapMode wrap)
{
  GtkLabel *label = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "valign", GTK_ALIGN_START, "wrap",
                                  TRUE, "wrap-mode", wrap, NULL);

  gtk_widget_add_css_class (GTK_WIDGET (label), css_class);
  return label;
}

static void
append_row (SbHealthCard *self)
{
  Row row = { gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 10),
              g_object_new (GTK_TYPE_IMAGE, "valign", GTK_ALIGN_START, "accessible-role",
                            GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL),
              g_object_new (GTK_TYPE_BOX, "hexpand", TRUE, NULL),
              new_label ("subject", PANGO_WRAP_WORD), new_label ("detail", PANGO_WRAP_WORD_CHAR) };

  gtk_widget_set_hexpand (GTK_WIDGET (row.detail), TRUE);
  gtk_box_append (GTK_BOX (row.texts), GTK_WIDGET (row.title));
  gtk_box_append (GTK_BOX (row.texts), GTK_WIDGET (row.detail));
  gtk_box_append (GTK_BOX (row.box), GTK_WIDGET (row.icon));
  gtk_box_append (GTK_BOX (row.box), GTK_WIDGET (row.texts));
  gtk_box_append (self->card, row.box);
  g_array_append_val (self->rows, row);
}

/* A finding has an icon, and a figure none. */
static const Row *
add_row (SbHealthCard *self, const char *icon, const char *title, const char *detail)
{
  const gboolean is_finding = icon != NULL;
  const Row *row;

  if (self->n_added == self->rows->len)
    append_row (self);
  row = &g_array_index (self->rows, Row, self->n_added++);
  sb_image_update_icon (row->icon, icon);
  gtk_widget_set_visible (GTK_WIDGET (row->icon), is_finding);
  gtk_orientable_set_orientation (row->texts, is_finding ? GTK_ORIENTATION_VERTICAL
                                                         : GTK_ORIENTATION_HORIZONTAL);
  gtk_box_set_spacing (GTK_BOX (row->texts), is_finding ? 2 : 12);
  gtk_label_set_xalign (row->detail, is_finding ? 0 : 1);
  gtk_label_set_justify (row->detail, is_finding ? GTK_JUSTIFY_LEFT : GTK_JUSTIFY_RIGHT);
  sb_widget_set_css_class (row->box, "figure", !is_finding);
  sb_label_show_text (row->title, title);
  sb_label_show_text (row->detail, detail);
  return row;
}

void
sb_health_card_begin (SbHealthCard *self, const char *heading)
{
  sb_label_show_text (self->heading, heading);
  self->n_added = 0;
}

void
sb_health_card_add_finding (SbHealthCard *self, SbTone tone, const char *title, const char *advice)
{
  const Row *row = add_row (self,
                            tone == SB_TONE_SUCCESS   ? "object-select-symbolic"
                            : tone == SB_TONE_FAILURE ? "dialog-warning-symbolic"
                                                      : "dialog-information-symbolic",
                            title, advice);

  sb_widget_set_css_class (GTK_WIDGET (row->icon), "success", tone == SB_TONE_SUCCESS);
  sb_widget_set_css_class (GTK_WIDGET (row->icon), "error", tone == SB_TONE_FAILURE);
}

void
sb_health_card_add_figure (SbHealthCard *self, const char *label, const char *text)
{
  add_row (self, NULL, label, text);
}

void
sb_health_card_add_vitals (SbHealthCard *self, const SbVital *vitals, guint n_vitals)
{
  for (guint i = 0; i < n_vitals; i++)
    sb_health_card_add_figure (self, vitals[i].label, vitals[i].text);
}

void
sb_health_card_end (SbHealthCard *self)
{
  for (guint i = 0; i < self->rows->len; i++)
    gtk_widget_set_visible (g_array_index (self->rows, Row, i).box, i < self->n_added);
  gtk_widget_set_visible (GTK_WIDGET (self), self->n_added > 0);
}

static void
sb_health_card_finalize (GObject *object)
{
  g_array_unref (SB_HEALTH_CARD (object)->rows);
  G_OBJECT_CLASS (sb_health_card_parent_class)->finalize (object);
}

static void
sb_health_card_class_init (SbHealthCardClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_health_card_finalize;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/diagnose/health-card.ui");
  gtk_widget_class_bind_template_child (widget_class, SbHealthCard, heading);
  gtk_widget_class_bind_template_child (widget_class, SbHealthCard, card);
}

static void
sb_health_card_init (SbHealthCard *self)
{
  self->rows = g_array_new (FALSE, FALSE, sizeof (Row));
  gtk_widget_init_template (GTK_WIDGET (self));
}
