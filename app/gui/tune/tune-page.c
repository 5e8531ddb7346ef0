#include "app/gui/tune/tune-page.h"

#include "app/core/parameters/value-words.h"
#include "app/gui/common/gain-grid.h"
#include "app/gui/common/page.h"
#include "app/gui/common/power-cycle-button.h"
#include "app/gui/common/util.h"
#include "app/gui/tune/backup-dialogs.h"
#include "app/gui/tune/limits-dialog.h"
#include "app/gui/tune/parameter-field.h"
#include "app/gui/tune/parameter-note.h"
#include "app/gui/tune/save-dialog.h"
#include "app/gui/tune/slider.h"
#include "app/gui/tune/write-dialogs.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

struct _SbTunePage
{
  AdwBin parent_instance;

  GtkWidget *views;
  GtkWidget *no_motor;
  GtkWidget *form;
  GtkLabel *motor;
  GtkLabel *placeholder;
  SbGainGrid *gains;
  SbSlider *slider;
  SbParameterNote *note;
  GtkWidget *check;
  GtkToggleButton *live;
  GtkWidget *writes;
  GtkWidget *apply;
  GtkWidget *checking;
  SbPowerCycleButton *power_cycle;

  SbParameterEditor *editor;
  GPtrArray *shown;           /* the SbParameter that have a field */
  const SbParameter *current; /* the last whose field had the focus */
  gboolean is_current_focused;
};

static void sb_tune_page_iface_init (SbPageInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (SbTunePage,
                               sb_tune_page,
                               ADW_TYPE_BIN,
                               G_IMPLEMENT_INTERFACE (SB_TYPE_PAGE, sb_tune_page_iface_init))

/* What an action may need. */
typedef enum
{
  OPEN = 1 << 0,
  READY = 1 << 1, /* the motor answers, its values are known and no operation is under way */
  EDITS = 1 << 2,
  VALID = 1 << 3,
  RAM_EDITS = 1 << 4,
  UNDO = 1 << 5,
  REDO = 1 << 6,
  UNPROVEN = 1 << 7,
  CHECKING = 1 << 8,
  FACTORY = 1 << 9,
  BLIND = 1 << 10, /* RAM cannot be read */
} Condition;

static void
refresh (SbParameterEditor *editor)
{
  sb_value_cache_invalidate (sb_parameter_editor_get_cache (editor));
}

static void
discard (SbParameterEditor *editor)
{
  sb_typed_edits_discard (sb_parameter_editor_get_edits (editor), NULL);
}

/* Each either acts at once, or opens a dialog. */
static const struct
{
  const char *name;
  Condition needs;
  void (*act) (SbParameterEditor *editor);
  void (*ask) (SbParameterEditor *editor, GtkWidget *widget);
} actions[] = {
  { "tune.refresh", OPEN, refresh },
  { "tune.discard", EDITS, discard },
  { "tune.apply", READY | RAM_EDITS, sb_parameter_editor_apply },
  { "tune.undo", READY | UNDO, sb_parameter_editor_undo },
  { "tune.redo", READY | REDO, sb_parameter_editor_redo },
  { "tune.start-from-flash", READY | BLIND, sb_parameter_editor_start_from_flash },
  { "tune.cancel-check", CHECKING, sb_parameter_editor_cancel_check },
  { "tune.save", READY | VALID, NULL, sb_save_dialog_show },
  { "tune.limits", OPEN, NULL, sb_limits_dialog_show },
  { "tune.check", READY | UNPROVEN, NULL, sb_write_dialogs_offer_check },
  { "tune.back-up", READY, NULL, sb_backup_dialogs_back_up },
  { "tune.compare-with-file", READY, NULL, sb_backup_dialogs_compare_with_file },
  { "tune.compare-with-motor", READY, NULL, sb_backup_dialogs_compare_with_motor },
  { "tune.restore-ram", READY, NULL, sb_backup_dialogs_restore_ram },
  { "tune.restore-rom", READY, NULL, sb_backup_dialogs_restore_rom },
  { "tune.reset-factory", READY | FACTORY, NULL, sb_write_dialogs_reset_factory },
};

static void
on_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbTunePage *self = SB_TUNE_PAGE (widget);
  guint i = 0;

  while (!g_str_equal (actions[i].name, name))
    i++;
  if (actions[i].act != NULL)
    actions[i].act (self->editor);
  else
    actions[i].ask (self->editor, widget);
}

static Condition
get_conditions (SbParameterEditor *editor)
{
  SbTypedEdits *typed = sb_parameter_editor_get_edits (editor);
  g_autoptr (GArray) edits = sb_typed_edits_list (typed, SB_STORE_RAM, NULL);
  const SbValues *values = sb_parameter_editor_get_values (editor);
  gboolean is_reachable =
      values != NULL && sb_value_cache_get_trouble (sb_parameter_editor_get_cache (editor)) == NULL;

  return (sb_parameter_editor_get_connection (editor) != NULL ? OPEN : 0) |
         (is_reachable && !sb_parameter_editor_is_busy (editor) ? READY : 0) |
         (sb_typed_edits_is_empty (typed) ? 0 : EDITS) | (edits != NULL ? VALID : 0) |
         (edits != NULL && edits->len > 0 ? RAM_EDITS : 0) |
         (sb_parameter_editor_can_undo (editor) ? UNDO : 0) |
         (sb_parameter_editor_can_redo (editor) ? REDO : 0) |
         (values != NULL && sb_values_have_unproven (values) ? UNPROVEN : 0) |
         (values != NULL && sb_values_have_unreadable_ram (values) ? BLIND : 0) |
         (sb_parameter_editor_is_checking (editor) ? CHECKING : 0) |
         (sb_motor_has_factory_reset (sb_parameter_editor_get_motor (editor)) ? FACTORY : 0);
}

static void update (SbTunePage *self);

static void
on_field_focus (SbTunePage *self, GParamSpec *pspec, GtkEventControllerFocus *focus)
{
  GtkWidget *field = gtk_event_controller_get_widget (GTK_EVENT_CONTROLLER (focus));
  const SbParameter *parameter = sb_parameter_field_get_parameter (SB_PARAMETER_FIELD (field));
  gboolean is_focused = gtk_event_controller_focus_contains_focus (focus);

  if (self->editor == NULL || self->shown->len == 0 || (!is_focused && parameter != self->current))
    return;
  self->current = parameter;
  self->is_current_focused = is_focused;
  update (self);
}

static void
clear_fields (SbTunePage *self)
{
  g_ptr_array_set_size (self->shown, 0);
  self->current = NULL;
  self->is_current_focused = FALSE;
  /* GTK would pass the focus to the next motor's first gain, and a typed number would go there. */
  if (sb_widget_holds_focus (GTK_WIDGET (self->gains)))
    gtk_root_set_focus (gtk_widget_get_root (GTK_WIDGET (self)), NULL);
  sb_gain_grid_clear (self->gains);
}

static void
add_field (SbTunePage *self, const SbParameter *gain)
{
  GtkWidget *field = GTK_WIDGET (sb_parameter_field_new (self->editor, gain));
  GtkEventController *focus = gtk_event_controller_focus_new ();

  g_signal_connect_object (focus, "notify::contains-focus", G_CALLBACK (on_field_focus), self,
                           G_CONNECT_SWAPPED);
  gtk_widget_add_controller (field, focus);
  sb_gain_grid_add (self->gains, gain, field);
  g_ptr_array_add (self->shown, (gpointer) gain);
}

/* Even one motor's parameters change, with its series. */
static void
update_fields (SbTunePage *self, const SbValues *values)
{
  g_autoptr (GPtrArray) gains = g_ptr_array_new ();
  gboolean is_same = TRUE;

  for (guint i = 0; values != NULL && i < values->settings->len; i++)
    {
      const SbParameter *parameter = g_array_index (values->settings, SbSetting, i).parameter;

      if (!sb_parameter_is_gain (parameter))
        continue;
      is_same &= g_ptr_array_find (self->shown, parameter, NULL);
      g_ptr_array_add (gains, (gpointer) parameter);
    }
  if (is_same && gains->len == self->shown->len)
    return;
  clear_fields (self);
  for (guint i = 0; i < gains->len; i++)
    add_field (self, gains->pdata[i]);
  self->current = gains->len > 0 ? gains->pdata[0] : NULL;
}

static void
update_form (SbTunePage *self, Condition met)
{
  const SbValues *values = sb_parameter_editor_get_values (self->editor);
  g_autofree char *motor = sb_motor_get_label (sb_parameter_editor_get_motor (self->editor));
  gboolean live = sb_parameter_editor_get_live (self->editor);
  const SbSetting *current;

  update_fields (self, values);
  current = self->current != NULL ? sb_values_find (values, self->current->info->name) : NULL;
  sb_label_show_text (self->motor, motor);
  sb_widget_explain (GTK_WIDGET (self->motor), motor);
  sb_label_show_text (self->placeholder,
                      values == NULL ? _ ("Reading the motor…")
                      : current == NULL
                          ? _ ("This motor’s firmware has no gains that can be read or written.")
                          : NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->gains), current != NULL);
  if (current != NULL)
    sb_slider_update (self->slider, self->editor, current);
  else
    gtk_widget_set_visible (GTK_WIDGET (self->slider), FALSE);
  gtk_widget_set_visible (GTK_WIDGET (self->note), values != NULL);
  if (values != NULL)
    sb_parameter_note_show (self->note, self->editor, self->is_current_focused ? current : NULL);

  gtk_toggle_button_set_active (self->live, live);
  gtk_widget_set_sensitive (GTK_WIDGET (self->live), live || ((met & READY) && current != NULL));
  gtk_widget_set_visible (self->check, (met & (UNPROVEN | CHECKING)) == UNPROVEN);
  gtk_widget_set_visible (self->writes, !(met & CHECKING));
  gtk_widget_set_visible (self->checking, (met & CHECKING) != 0);
  sb_widget_set_css_class (self->apply, "suggested-action", (met & RAM_EDITS) && !live);
}

static void
update (SbTunePage *self)
{
  Condition met = self->editor != NULL ? get_conditions (self->editor) : 0;

  for (guint i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_action_set_enabled (GTK_WIDGET (self), actions[i].name,
                                   (met & actions[i].needs) == actions[i].needs);
  sb_widget_show_only_child (self->views, self->editor != NULL ? self->form : self->no_motor);
  if (self->editor != NULL)
    update_form (self, met);
}

/* It may come after another motor has been selected. */
static void
on_succeeded (SbTunePage *self, const char *text, SbParameterEditor *editor)
{
  g_autofree char *motor = sb_motor_get_label (sb_parameter_editor_get_motor (editor));
  g_autofree char *named = g_strdup_printf (_ ("%s: %s"), motor, text);

  sb_toast (GTK_WIDGET (self), editor == self->editor ? text : named);
}

static void
on_live_toggled (SbTunePage *self)
{
  if (self->editor != NULL)
    sb_parameter_editor_set_live (self->editor, gtk_toggle_button_get_active (self->live));
}

static void
drop_editor (SbTunePage *self)
{
  if (self->editor == NULL)
    return;
  g_signal_handlers_disconnect_by_func (self->editor, update, self);
  sb_parameter_editor_set_live (self->editor, FALSE);
  g_clear_object (&self->editor);
}

static void
sb_tune_page_set_motor (SbPage *page, SbSource *source, SbMotorItem *item)
{
  SbTunePage *self = SB_TUNE_PAGE (page);
  SbConnection *connection = SB_CONNECTION (source);
  SbParameterEditor *editor =
      connection != NULL && item != NULL ? sb_parameter_editor_get (connection, item) : NULL;

  if (editor == self->editor)
    return;
  drop_editor (self);
  clear_fields (self);
  sb_power_cycle_button_set_motor (self->power_cycle, connection,
                                   editor != NULL ? sb_parameter_editor_get_motor (editor)->handle
                                                  : 0);
  if (g_set_object (&self->editor, editor))
    {
      g_signal_connect_swapped (editor, "changed", G_CALLBACK (update), self);
      g_signal_connect_swapped (editor, "notify", G_CALLBACK (update), self);
      g_signal_handlers_disconnect_by_func (editor, on_succeeded, self);
      g_signal_connect_object (editor, "succeeded", G_CALLBACK (on_succeeded), self,
                               G_CONNECT_SWAPPED);
    }
  update (self);
}

static void
sb_tune_page_iface_init (SbPageInterface *iface)
{
  iface->source_type = SB_TYPE_CONNECTION;
  iface->set_motor = sb_tune_page_set_motor;
}

static void
sb_tune_page_dispose (GObject *object)
{
  drop_editor (SB_TUNE_PAGE (object));
  G_OBJECT_CLASS (sb_tune_page_parent_class)->dispose (object);
}

static void
sb_tune_page_finalize (GObject *object)
{
  g_ptr_array_unref (SB_TUNE_PAGE (object)->shown);
  G_OBJECT_CLASS (sb_tune_page_parent_class)->finalize (object);
}

static void
sb_tune_page_class_init (SbTunePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sb_tune_page_dispose;
  G_OBJECT_CLASS (klass)->finalize = sb_tune_page_finalize;
  for (guint i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_class_install_action (widget_class, actions[i].name, NULL, on_action);

  /* Not Ctrl+Z: whoever takes back a typing mistake must not write to the motor. */
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_z, GDK_ALT_MASK, "tune.undo", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_z, GDK_ALT_MASK | GDK_SHIFT_MASK,
                                       "tune.redo", NULL);

  sb_load_style (SB_RESOURCE_PATH "/tune/tune.css");
  g_type_ensure (SB_TYPE_GAIN_GRID);
  g_type_ensure (SB_TYPE_PARAMETER_NOTE);
  g_type_ensure (SB_TYPE_POWER_CYCLE_BUTTON);
  g_type_ensure (SB_TYPE_SLIDER);
  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/tune/tune-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, views);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, no_motor);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, form);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, motor);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, placeholder);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, gains);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, slider);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, note);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, check);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, live);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, writes);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, apply);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, checking);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, power_cycle);
  gtk_widget_class_bind_template_callback (widget_class, on_live_toggled);
}

static void
sb_tune_page_init (SbTunePage *self)
{
  self->shown = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  update (self);
}
