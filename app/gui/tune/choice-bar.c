#include "app/gui/tune/choice-bar.h"

struct _SbChoiceBar
{
  GtkBox parent_instance;

  GPtrArray *buttons;
  guint choice;
};

G_DEFINE_FINAL_TYPE (SbChoiceBar, sb_choice_bar, GTK_TYPE_BOX)

static guint chosen_signal;

static void
on_toggled (SbChoiceBar *self, GtkToggleButton *button)
{
  guint choice;

  if (!gtk_toggle_button_get_active (button) ||
      !g_ptr_array_find (self->buttons, button, &choice) || choice == self->choice)
    return;
  self->choice = choice;
  g_signal_emit (self, chosen_signal, 0);
}

void
sb_choice_bar_add (SbChoiceBar *self, const char *label, const char *tooltip)
{
  GtkWidget *button = gtk_toggle_button_new_with_label (label);

  gtk_label_set_ellipsize (GTK_LABEL (gtk_button_get_child (GTK_BUTTON (button))),
                           PANGO_ELLIPSIZE_END);
  gtk_widget_set_tooltip_text (button, tooltip);
  gtk_widget_set_hexpand (button, TRUE);
  if (self->buttons->len > 0)
    gtk_toggle_button_set_group (GTK_TOGGLE_BUTTON (button), self->buttons->pdata[0]);
  else
    gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (button), TRUE);
  g_ptr_array_add (self->buttons, button);
  g_signal_connect_swapped (button, "toggled", G_CALLBACK (on_toggled), self);
  gtk_box_append (GTK_BOX (self), button);
}

guint
sb_choice_bar_get_choice (SbChoiceBar *self)
{
  return self->choice;
}

void
sb_choice_bar_set_choice (SbChoiceBar *self, guint choice)
{
  g_return_if_fail (choice < self->buttons->len);

  self->choice = choice;
  gtk_toggle_button_set_active (self->buttons->pdata[choice], TRUE);
}

void
sb_choice_bar_set_possible (SbChoiceBar *self, guint possible)
{
  for (guint i = 0; i < self->buttons->len; i++)
    gtk_widget_set_sensitive (self->buttons->pdata[i], (possible & (1U << i)) != 0);
  if (possible != 0 && !(possible & (1U << self->choice)))
    sb_choice_bar_set_choice (self, g_bit_nth_lsf (possible, -1));
}

static void
sb_choice_bar_finalize (GObject *object)
{
  g_ptr_array_unref (SB_CHOICE_BAR (object)->buttons);

  G_OBJECT_CLASS (sb_choice_bar_parent_class)->finalize (object);
}

static void
sb_choice_bar_class_init (SbChoiceBarClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_choice_bar_finalize;
  chosen_signal = g_signal_new ("chosen", SB_TYPE_CHOICE_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
}

static void
sb_choice_bar_init (SbChoiceBar *self)
{
  self->buttons = g_ptr_array_new ();
  gtk_widget_add_css_class (GTK_WIDGET (self), "linked");
  gtk_widget_add_css_class (GTK_WIDGET (self), "choice-bar");
}
