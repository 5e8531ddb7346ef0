#include "app/gui/common/power-cycle-button.h"

#include "app/core/service/manual-step.h"

#include <glib/gi18n.h>

struct _SbPowerCycleButton
{
  GtkButton parent_instance;

  SbConnection *connection; /* weak */
  SbMotorItem *item;
  gboolean was_clicked; /* for the power cycle that is awaited now */
};

G_DEFINE_FINAL_TYPE (SbPowerCycleButton, sb_power_cycle_button, GTK_TYPE_BUTTON)

static void
update (SbPowerCycleButton *self)
{
  const SbMotor *motor =
      self->connection != NULL && self->item != NULL ? sb_motor_item_get_motor (self->item) : NULL;
  gboolean is_awaited = motor != NULL && motor->device.expects == SB_EXPECT_POWER_CYCLE;

  self->was_clicked &= is_awaited;
  gtk_widget_set_visible (
      GTK_WIDGET (self),
      is_awaited && sb_manual_step_can_simulate (SB_MANUAL_CYCLE_POWER, self->connection));
  gtk_widget_set_sensitive (GTK_WIDGET (self), !self->was_clicked);
}

static void
sb_power_cycle_button_clicked (GtkButton *button)
{
  SbPowerCycleButton *self = SB_POWER_CYCLE_BUTTON (button);

  if (self->connection != NULL && self->item != NULL)
    sb_manual_step_simulate (SB_MANUAL_CYCLE_POWER, self->connection,
                             sb_motor_item_get_motor (self->item)->handle);
  self->was_clicked = TRUE;
  update (self);
}

static void
forget_motor (SbPowerCycleButton *self)
{
  if (self->item != NULL)
    g_signal_handlers_disconnect_by_data (self->item, self);
  g_clear_object (&self->item);
  g_clear_weak_pointer (&self->connection);
}

static void
sb_power_cycle_button_dispose (GObject *object)
{
  forget_motor (SB_POWER_CYCLE_BUTTON (object));
  G_OBJECT_CLASS (sb_power_cycle_button_parent_class)->dispose (object);
}

static void
sb_power_cycle_button_class_init (SbPowerCycleButtonClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = sb_power_cycle_button_dispose;
  GTK_BUTTON_CLASS (klass)->clicked = sb_power_cycle_button_clicked;
}

static void
sb_power_cycle_button_init (SbPowerCycleButton *self)
{
  gtk_button_set_label (GTK_BUTTON (self), _ ("Simulate a Power Cycle"));
  update (self);
}

void
sb_power_cycle_button_set_motor (SbPowerCycleButton *self, SbConnection *connection, guint handle)
{
  forget_motor (self);
  g_set_weak_pointer (&self->connection, connection);
  if (connection != NULL &&
      g_set_object (&self->item, sb_source_get_item (SB_SOURCE (connection), handle)))
    g_signal_connect_swapped (self->item, "changed", G_CALLBACK (update), self);
  update (self);
}
