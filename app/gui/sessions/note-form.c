#include "app/gui/sessions/note-form.h"

#include "app/gui/common/util.h"

struct _SbNoteForm
{
  GtkBox parent_instance;

  GtkWidget *name;
  GtkTextView *text;
  GtkCheckButton *choice;
};

G_DEFINE_FINAL_TYPE (SbNoteForm, sb_note_form, GTK_TYPE_BOX)

static void
sb_note_form_class_init (SbNoteFormClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/sessions/note-form.ui");
  gtk_widget_class_bind_template_child (widget_class, SbNoteForm, name);
  gtk_widget_class_bind_template_child (widget_class, SbNoteForm, text);
  gtk_widget_class_bind_template_child (widget_class, SbNoteForm, choice);
}

static void
sb_note_form_init (SbNoteForm *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
sb_note_form_new (const char *name, const char *text, const char *choice)
{
  SbNoteForm *self = g_object_new (SB_TYPE_NOTE_FORM, NULL);

  gtk_widget_set_visible (self->name, name != NULL);
  gtk_editable_set_text (GTK_EDITABLE (self->name), name != NULL ? name : "");
  gtk_text_buffer_set_text (gtk_text_view_get_buffer (self->text), text != NULL ? text : "", -1);
  gtk_widget_set_visible (GTK_WIDGET (self->choice), choice != NULL);
  gtk_check_button_set_label (self->choice, choice);
  return GTK_WIDGET (self);
}

static GtkWidget *
get_first_field (SbNoteForm *self)
{
  return gtk_widget_get_visible (self->name) ? gtk_widget_get_first_child (self->name)
                                             : GTK_WIDGET (self->text);
}

void
sb_note_form_ask (const SbQuestion *question,
                  GtkWindow *parent,
                  SbAnswerFunc answered,
                  gpointer data,
                  GDestroyNotify destroy)
{
  gtk_window_set_focus (sb_question_ask (question, parent, answered, data, destroy),
                        get_first_field (SB_NOTE_FORM (question->details)));
}

char *
sb_note_form_dup_name (SbNoteForm *self)
{
  return g_strdup (gtk_editable_get_text (GTK_EDITABLE (self->name)));
}

char *
sb_note_form_dup_text (SbNoteForm *self)
{
  char *text;

  g_object_get (gtk_text_view_get_buffer (self->text), "text", &text, NULL);
  return text;
}

gboolean
sb_note_form_is_chosen (SbNoteForm *self)
{
  return gtk_widget_get_visible (GTK_WIDGET (self->choice)) &&
         gtk_check_button_get_active (self->choice);
}
