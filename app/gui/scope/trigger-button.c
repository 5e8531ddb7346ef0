#include "app/gui/scope/trigger-button.h"

#include "app/gui/common/fields.h"
#include "app/gui/common/tune-util.h"

#include <glib/gi18n.h>

struct _SbTriggerButton
{
  AdwBin parent_instance;

  SbScope *scope;
  gboolean filling; /* the list of lanes is being replaced */

  GtkWidget *button;
  GtkCheckButton *enabled;
  GtkDropDown *lane;
  GtkEditable *level;
  GtkDropDown *edge;
  GtkLabel *state;
};

G_DEFINE_FINAL_TYPE (SbTriggerButton, sb_trigger_button, ADW_TYPE_BIN)

static void
show_state (SbTriggerButton *self)
{
  static const char *const texts[] = {
    [SB_TRIGGER_OFF] = N_ ("The trigger is off."),
    [SB_TRIGGER_ARMED] = N_ ("Waiting for the lane’s first trace to cross the level."),
    [SB_TRIGGER_FIRED] = N_ ("The level was crossed."),
    [SB_TRIGGER_CAPTURED] = N_ ("Captured. Resume the view to wait again."),
  };
  SbTriggerState state = sb_scope_get_trigger_state (self->scope);

  sb_label_show_text (self->state, _ (texts[state]));
  sb_widget_explain (self->button, _ (texts[state]));
  sb_widget_set_css_class (self->button, "accent", state != SB_TRIGGER_OFF);
}

static void
apply (SbTriggerButton *self)
{
  static const SbTriggerEdge edges[] = { SB_TRIGGER_RISING, SB_TRIGGER_FALLING, SB_TRIGGER_EITHER };
  double level;

  if (self->scope == NULL || self->filling)
    return;
  if (sb_entry_read_number (self->level, &level, NULL) &&
      gtk_check_button_get_active (self->enabled) &&
      gtk_drop_down_get_selected_item (self->lane) != NULL)
    sb_scope_set_trigger (self->scope, gtk_drop_down_get_selected (self->lane), level,
                          edges[gtk_drop_down_get_selected (self->edge)]);
  else
    sb_scope_clear_trigger (self->scope);
}

/* New lanes have cleared the trigger. */
static void
on_lanes_replaced (SbTriggerButton *self, SbLanes *lanes)
{
  GtkStringObject *chosen = gtk_drop_down_get_selected_item (self->lane);
  g_autoptr (GtkStringList) model = gtk_string_list_new (NULL);
  const SbLaneTrace *first;
  guint lane = GTK_INVALID_LIST_POSITION;

  for (guint i = 0; (first = sb_lanes_get_first_trace (lanes, i)) != NULL; i++)
    {
      gtk_string_list_append (model, first->quantity.label);
      if (chosen != NULL &&
          g_str_equal (first->quantity.label, gtk_string_object_get_string (chosen)))
        lane = i;
    }

  self->filling = TRUE;
  gtk_drop_down_set_model (self->lane, G_LIST_MODEL (model));
  /* The level would mean something else in another lane, and waiting again would end a pause. */
  if (lane == GTK_INVALID_LIST_POSITION || sb_scope_get_paused (self->scope))
    gtk_check_button_set_active (self->enabled, FALSE);
  if (lane != GTK_INVALID_LIST_POSITION)
    gtk_drop_down_set_selected (self->lane, lane);
  self->filling = FALSE;
  apply (self);
}

static void
sb_trigger_button_class_init (SbTriggerButtonClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/scope/trigger-button.ui");
  gtk_widget_class_bind_template_child (widget_class, SbTriggerButton, button);
  gtk_widget_class_bind_template_child (widget_class, SbTriggerButton, enabled);
  gtk_widget_class_bind_template_child (widget_class, SbTriggerButton, lane);
  gtk_widget_class_bind_template_child (widget_class, SbTriggerButton, level);
  gtk_widget_class_bind_template_child (widget_class, SbTriggerButton, edge);
  gtk_widget_class_bind_template_child (widget_class, SbTriggerButton, state);
  gtk_widget_class_bind_template_callback (widget_class, apply);
}

static void
sb_trigger_button_init (SbTriggerButton *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_drop_down_set_name (self->lane, _ ("Trigger Lane"));
  sb_drop_down_set_name (self->edge, _ ("Trigger Edge"));
}

void
sb_trigger_button_set_scope (SbTriggerButton *self, SbScope *scope, SbLanes *lanes)
{
  self->scope = scope;
  g_signal_connect_object (scope, "notify::trigger-state", G_CALLBACK (show_state), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (lanes, "replaced", G_CALLBACK (on_lanes_replaced), self,
                           G_CONNECT_SWAPPED);
  show_state (self);
}
