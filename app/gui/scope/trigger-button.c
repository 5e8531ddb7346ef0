#include "app/gui/scope/trigger-button.h"

#include "app/gui/common/fields.h"
#include "app/gui/common/util.h"
#include "proto/fault.h"

#include <glib/gi18n.h>

struct _SbTriggerButton
{
  AdwBin parent_instance;

  SbScope *scope;
  SbLanes *lanes;
  SbQuantity quantity; /* of the lane that the level is for; its key is NULL at first */
  gboolean is_filling; /* the controls are being changed for new lanes */
  GHashTable *faults;  /* the last that each motor reported, by handle */

  GtkWidget *button;
  GtkCheckButton *off;
  GtkCheckButton *on_level;
  GtkCheckButton *on_plotted_fault;
  GtkCheckButton *on_any_fault;
  GtkDropDown *lane;
  GtkEditable *level;
  GtkLabel *unit;
  GtkDropDown *edge;
  GtkLabel *state;
};

G_DEFINE_FINAL_TYPE (SbTriggerButton, sb_trigger_button, ADW_TYPE_BIN)

static gboolean
awaits_fault (SbTriggerButton *self)
{
  return gtk_check_button_get_active (self->on_plotted_fault) ||
         gtk_check_button_get_active (self->on_any_fault);
}

static const char *
describe_state (SbTriggerButton *self)
{
  switch (sb_scope_get_trigger_state (self->scope))
    {
    case SB_TRIGGER_ARMED:
      return awaits_fault (self) ? _ ("Waiting for a new fault.")
                                 : _ ("Waiting for the lane’s first trace to cross the level.");
    case SB_TRIGGER_FIRED:
      return _ ("Triggered. The view will pause shortly.");
    case SB_TRIGGER_CAPTURED:
      return _ ("Captured. Resume the view to wait again.");
    default:
      return gtk_check_button_get_active (self->on_level) ? _ ("Choose a lane and enter a level.")
                                                          : _ ("The trigger is off.");
    }
}

static void
show_state (SbTriggerButton *self)
{
  g_autofree char *tooltip = g_strdup_printf ("%s\n%s", _ ("Trigger"), describe_state (self));

  sb_label_show_text (self->state, describe_state (self));
  sb_widget_explain (self->button, tooltip);
  sb_widget_set_css_class (self->button, "accent",
                           sb_scope_get_trigger_state (self->scope) != SB_TRIGGER_OFF);
}

static void
apply (SbTriggerButton *self)
{
  static const SbTriggerEdge edges[] = { SB_TRIGGER_RISING, SB_TRIGGER_FALLING, SB_TRIGGER_EITHER };
  guint lane = gtk_drop_down_get_selected (self->lane);
  double level;

  if (sb_entry_read_number (self->level, &level, NULL) &&
      gtk_check_button_get_active (self->on_level) && lane != GTK_INVALID_LIST_POSITION)
    sb_scope_set_trigger (self->scope, lane, level, edges[gtk_drop_down_get_selected (self->edge)]);
  else if (awaits_fault (self))
    sb_scope_set_event_trigger (self->scope, _ ("Waiting for a fault"));
  else
    sb_scope_clear_trigger (self->scope);
  show_state (self);
}

static void
on_kind_toggled (SbTriggerButton *self, GtkCheckButton *check)
{
  if (self->scope != NULL && !self->is_filling && gtk_check_button_get_active (check))
    apply (self);
}

static void
take_lane (SbTriggerButton *self)
{
  const SbLaneTrace *first =
      sb_lanes_get_first_trace (self->lanes, gtk_drop_down_get_selected (self->lane));

  self->quantity = first != NULL ? first->quantity : (SbQuantity){ .unit = "" };
  gtk_label_set_text (self->unit, self->quantity.unit);
}

static void
on_level_changed (SbTriggerButton *self)
{
  if (self->scope == NULL || self->is_filling)
    return;
  take_lane (self);
  if (!awaits_fault (self))
    apply (self);
}

/* So that it stands for the same speed or angle. */
static void
convert_level (SbTriggerButton *self, const SbQuantity *quantity)
{
  double level;

  if (!g_str_equal (quantity->unit, self->quantity.unit) &&
      sb_entry_read_number (self->level, &level, NULL))
    sb_entry_set_number (self->level, level / self->quantity.unit_factor * quantity->unit_factor);
}

/* New lanes have cleared a level trigger. */
static void
on_lanes_replaced (SbTriggerButton *self)
{
  g_autoptr (GtkStringList) model = gtk_string_list_new (NULL);
  const SbLaneTrace *first;
  guint lane = GTK_INVALID_LIST_POSITION;

  self->is_filling = TRUE;
  for (guint i = 0; (first = sb_lanes_get_first_trace (self->lanes, i)) != NULL; i++)
    {
      gtk_string_list_append (model, first->quantity.label);
      if (g_strcmp0 (first->quantity.key, self->quantity.key) == 0)
        lane = i;
    }
  gtk_drop_down_set_model (self->lane, G_LIST_MODEL (model));
  if (lane != GTK_INVALID_LIST_POSITION)
    {
      gtk_drop_down_set_selected (self->lane, lane);
      convert_level (self, &sb_lanes_get_first_trace (self->lanes, lane)->quantity);
    }
  /* The level would mean something else in another lane, and waiting again would end a pause. */
  if (!awaits_fault (self) &&
      (lane == GTK_INVALID_LIST_POSITION || sb_scope_get_paused (self->scope)))
    gtk_check_button_set_active (self->off, TRUE);
  self->is_filling = FALSE;
  on_level_changed (self);
}

static void
on_event (SbTriggerButton *self, const SbEvent *event, SbSource *source)
{
  SbMotorItem *item = sb_source_get_item (source, event->motor);
  gpointer handle = GUINT_TO_POINTER (event->motor);
  g_autofree char *motor = NULL;
  g_autofree char *faults = NULL;
  g_autofree char *label = NULL;
  guint new_faults;

  if (event->kind != SB_EVENT_FAULTS || item == NULL)
    return;
  new_faults =
      (guint) event->new_value & ~GPOINTER_TO_UINT (g_hash_table_lookup (self->faults, handle));
  g_hash_table_insert (self->faults, handle, GUINT_TO_POINTER ((guint) event->new_value));
  if (new_faults == 0 || (gtk_check_button_get_active (self->on_plotted_fault) &&
                          !g_ptr_array_find (sb_lanes_get_motors (self->lanes), item, NULL)))
    return;
  motor = sb_motor_get_label (sb_motor_item_get_motor (item));
  faults = sb_faults_to_text (new_faults);
  label = g_strdup_printf (_ ("%s: %s"), motor, faults);
  sb_scope_fire_trigger (self->scope, sb_source_to_seconds (source, event->time_us), label);
}

static void
on_source_changed (SbTriggerButton *self)
{
  SbSource *source = sb_lanes_get_source (self->lanes);

  g_hash_table_remove_all (self->faults);
  gtk_check_button_set_active (self->off, TRUE);
  if (source != NULL)
    g_signal_connect_object (source, "event", G_CALLBACK (on_event), self, G_CONNECT_SWAPPED);
}

static void
sb_trigger_button_finalize (GObject *object)
{
  g_hash_table_unref (SB_TRIGGER_BUTTON (object)->faults);
  G_OBJECT_CLASS (sb_trigger_button_parent_class)->finalize (object);
}

static void
sb_trigger_button_class_init (SbTriggerButtonClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_trigger_button_finalize;

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/scope/trigger-button.ui");
  gtk_widget_class_bind_template_child (widget_class, SbTriggerButton, button);
  gtk_widget_class_bind_template_child (widget_class, SbTriggerButton, off);
  gtk_widget_class_bind_template_child (widget_class, SbTriggerButton, on_level);
  gtk_widget_class_bind_template_child (widget_class, SbTriggerButton, on_plotted_fault);
  gtk_widget_class_bind_template_child (widget_class, SbTriggerButton, on_any_fault);
  gtk_widget_class_bind_template_child (widget_class, SbTriggerButton, lane);
  gtk_widget_class_bind_template_child (widget_class, SbTriggerButton, level);
  gtk_widget_class_bind_template_child (widget_class, SbTriggerButton, unit);
  gtk_widget_class_bind_template_child (widget_class, SbTriggerButton, edge);
  gtk_widget_class_bind_template_child (widget_class, SbTriggerButton, state);
  gtk_widget_class_bind_template_callback (widget_class, on_kind_toggled);
  gtk_widget_class_bind_template_callback (widget_class, on_level_changed);
}

static void
sb_trigger_button_init (SbTriggerButton *self)
{
  self->faults = g_hash_table_new (NULL, NULL);
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_drop_down_set_name (self->lane, _ ("Trigger Lane"));
  sb_drop_down_set_name (self->edge, _ ("Trigger Edge"));
}

void
sb_trigger_button_set_scope (SbTriggerButton *self, SbScope *scope, SbLanes *lanes)
{
  self->scope = scope;
  self->lanes = lanes;
  g_signal_connect_object (scope, "notify::trigger-state", G_CALLBACK (show_state), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (lanes, "replaced", G_CALLBACK (on_lanes_replaced), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (lanes, "source-changed", G_CALLBACK (on_source_changed), self,
                           G_CONNECT_SWAPPED);
  show_state (self);
}
