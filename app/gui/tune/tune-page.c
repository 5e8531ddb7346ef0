#include "app/gui/tune/tune-page.h"

#include "app/core/service/connection.h"
#include "app/gui/common/page.h"
#include "app/gui/common/remark.h"
#include "app/gui/common/util.h"
#include "app/gui/tune/backup-dialogs.h"
#include "app/gui/tune/parameter-list.h"
#include "app/gui/tune/value-label.h"
#include "app/gui/tune/write-dialogs.h"

#include <glib/gi18n.h>

struct _SbTunePage
{
  AdwBin parent_instance;

  GtkWidget *views;
  GtkWidget *no_motor;
  GtkWidget *reading;
  GtkWidget *no_parameters;
  GtkWidget *form;
  GtkLabel *motor;
  GtkToggleButton *live;
  GtkPopover *legend;
  SbRemark *trouble;
  SbRemark *basis;
  SbParameterList *list;
  SbRemark *unproven;
  SbRemark *status;
  GtkWidget *cancel;

  SbParameterEditor *editor;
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
  { "tune.start-from-flash", READY, sb_parameter_editor_start_from_flash },
  { "tune.cancel-check", CHECKING, sb_parameter_editor_cancel_check },
  { "tune.save", READY | VALID, NULL, sb_write_dialogs_save },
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
         (sb_parameter_editor_is_checking (editor) ? CHECKING : 0) |
         (sb_motor_has_factory_reset (sb_parameter_editor_get_motor (editor)) ? FACTORY : 0);
}

/* NULL for a drive that reads its RAM. */
static const char *
describe_basis (const SbValues *values)
{
  for (guint i = 0; values != NULL && i < values->settings->len; i++)
    {
      SbValueState state = g_array_index (values->settings, SbSetting, i).in[SB_STORE_RAM].state;

      if (state == SB_VALUE_REMEMBERED)
        return _ ("RAM cannot be read. Edits build on what was last written from here, which a "
                  "power cycle undoes.");
      if (state == SB_VALUE_UNREADABLE)
        return _ ("RAM cannot be read. Edits build on flash, and undo any trial values from "
                  "another program.");
    }
  return NULL;
}

static void
update_texts (SbTunePage *self, Condition met)
{
  SbTone tone;
  const char *status = sb_parameter_editor_get_status (self->editor, &tone);
  g_autofree char *motor =
      g_strdup_printf (_ ("Motor %u"), sb_parameter_editor_get_motor (self->editor)->id);

  sb_label_show_text (self->motor, motor);
  sb_remark_show (self->trouble, SB_TONE_FAILURE,
                  sb_value_cache_get_trouble (sb_parameter_editor_get_cache (self->editor)));
  sb_remark_show (self->basis, SB_TONE_NEUTRAL,
                  describe_basis (sb_parameter_editor_get_values (self->editor)));
  sb_remark_show (self->unproven, SB_TONE_NEUTRAL,
                  (met & (UNPROVEN | CHECKING)) == UNPROVEN
                      ? _ ("Only a restart will prove what was saved.")
                      : NULL);
  sb_remark_show (self->status, tone, status);
  gtk_widget_set_visible (self->cancel, (met & CHECKING) != 0);
}

static GtkWidget *
choose_view (SbTunePage *self)
{
  SbParameterEditor *editor = self->editor;
  const SbValues *values = editor != NULL ? sb_parameter_editor_get_values (editor) : NULL;

  if (values == NULL)
    return editor == NULL ? self->no_motor : self->reading;
  return values->settings->len == 0 ? self->no_parameters : self->form;
}

static void
update (SbTunePage *self)
{
  SbParameterEditor *editor = self->editor;
  Condition met = editor != NULL ? get_conditions (editor) : 0;
  gboolean live = editor != NULL && sb_parameter_editor_get_live (editor);

  for (guint i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_action_set_enabled (GTK_WIDGET (self), actions[i].name,
                                   (met & actions[i].needs) == actions[i].needs);
  gtk_toggle_button_set_active (self->live, live);
  gtk_widget_set_sensitive (GTK_WIDGET (self->live), live || (met & READY) != 0);

  sb_widget_show_only_child (self->views, choose_view (self));
  sb_parameter_list_update (self->list, editor);
  if (editor != NULL)
    update_texts (self, met);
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
  if (g_set_object (&self->editor, editor))
    {
      g_signal_connect_swapped (editor, "changed", G_CALLBACK (update), self);
      g_signal_connect_swapped (editor, "notify", G_CALLBACK (update), self);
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
sb_tune_page_class_init (SbTunePageClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sb_tune_page_dispose;
  for (guint i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_class_install_action (widget_class, actions[i].name, NULL, on_action);

  /* Not Ctrl+Z: whoever takes back a typing mistake must not write to the motor. */
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_z, GDK_ALT_MASK, "tune.undo", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_z, GDK_ALT_MASK | GDK_SHIFT_MASK,
                                       "tune.redo", NULL);

  sb_load_style (SB_RESOURCE_PATH "/tune/tune.css");
  g_type_ensure (SB_TYPE_PARAMETER_LIST);
  g_type_ensure (SB_TYPE_REMARK);
  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/tune/tune-page.ui");
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, views);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, no_motor);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, reading);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, no_parameters);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, form);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, motor);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, live);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, legend);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, trouble);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, basis);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, list);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, unproven);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, status);
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, cancel);
  gtk_widget_class_bind_template_callback (widget_class, on_live_toggled);
}

static void
sb_tune_page_init (SbTunePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_popover_set_child (self->legend, sb_value_label_new_legend ());
  update (self);
}
