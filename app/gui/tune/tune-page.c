#include "app/gui/tune/tune-page.h"

#include "app/core/service/connection.h"
#include "app/gui/common/page.h"
#include "app/gui/common/remark.h"
#include "app/gui/common/util.h"
#include "app/gui/tune/errand.h"
#include "app/gui/tune/parameter-list.h"
#include "app/gui/tune/value-label.h"

#include <glib/gi18n.h>

struct _SbTunePage
{
  AdwBin parent_instance;

  GtkWidget *views;
  GtkWidget *no_motor;
  GtkWidget *reading;
  GtkWidget *no_parameters;
  GtkWidget *editor;
  GtkLabel *motor;
  GtkToggleButton *live;
  GtkPopover *legend;
  SbRemark *trouble;
  SbRemark *basis;
  SbParameterList *list;
  SbRemark *unproven;
  SbRemark *status;
  GtkWidget *cancel;

  SbTuning *tuning;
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
  READY = 1 << 1, /* the motor answers, its values are known and no job is under way */
  EDITS = 1 << 2,
  VALID = 1 << 3,
  RAM_EDITS = 1 << 4,
  UNDO = 1 << 5,
  REDO = 1 << 6,
  UNPROVEN = 1 << 7,
  CHECKING = 1 << 8,
  FACTORY = 1 << 9,
} Condition;

/* Each either acts on the tuning at once, or begins an errand. */
static const struct
{
  const char *name;
  Condition needs;
  void (*act) (SbTuning *tuning);
  SbErrandStep begin;
} actions[] = {
  { "tune.refresh", OPEN, sb_tuning_refresh },
  { "tune.discard", EDITS, sb_tuning_discard_edits },
  { "tune.apply", READY | RAM_EDITS, sb_tuning_apply },
  { "tune.undo", READY | UNDO, sb_tuning_undo },
  { "tune.redo", READY | REDO, sb_tuning_redo },
  { "tune.start-from-flash", READY, sb_tuning_start_from_flash },
  { "tune.cancel-check", CHECKING, sb_tuning_cancel_check },
  { "tune.save", READY | VALID, NULL, sb_errand_save },
  { "tune.check", READY | UNPROVEN, NULL, sb_errand_offer_check },
  { "tune.back-up", READY, NULL, sb_errand_back_up },
  { "tune.compare-with-file", READY, NULL, sb_errand_compare_with_file },
  { "tune.compare-with-motor", READY, NULL, sb_errand_compare_with_motor },
  { "tune.restore-ram", READY, NULL, sb_errand_restore_ram },
  { "tune.restore-rom", READY, NULL, sb_errand_restore_rom },
  { "tune.reset-factory", READY | FACTORY, NULL, sb_errand_reset_factory },
};

static void
on_action (GtkWidget *widget, const char *name, GVariant *parameter)
{
  SbTunePage *self = SB_TUNE_PAGE (widget);
  g_autoptr (SbErrand) errand = NULL;
  guint i = 0;

  while (!g_str_equal (actions[i].name, name))
    i++;
  if (actions[i].act != NULL)
    actions[i].act (self->tuning);
  else
    {
      errand = sb_errand_new (self->tuning, widget);
      actions[i].begin (errand);
    }
}

static gboolean
is_reachable (SbTuning *tuning)
{
  return sb_tuning_get_values (tuning) != NULL && sb_tuning_get_trouble (tuning) == NULL;
}

static Condition
get_conditions (SbTuning *tuning)
{
  g_autoptr (GArray) edits = sb_tuning_list_edits (tuning, SB_STORE_RAM, NULL);

  return (sb_tuning_is_open (tuning) ? OPEN : 0) |
         (is_reachable (tuning) && !sb_tuning_is_busy (tuning) ? READY : 0) |
         (sb_tuning_has_edits (tuning) ? EDITS : 0) | (edits != NULL ? VALID : 0) |
         (edits != NULL && edits->len > 0 ? RAM_EDITS : 0) |
         (sb_tuning_can_undo (tuning) ? UNDO : 0) | (sb_tuning_can_redo (tuning) ? REDO : 0) |
         (sb_tuning_has_unproven (tuning) ? UNPROVEN : 0) |
         (sb_tuning_is_checking (tuning) ? CHECKING : 0) |
         (sb_motor_has_factory_reset (sb_tuning_get_motor (tuning)) ? FACTORY : 0);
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
  const char *status = sb_tuning_get_status (self->tuning, &tone);
  g_autofree char *motor = g_strdup_printf (_ ("Motor %u"), sb_tuning_get_motor (self->tuning)->id);

  sb_label_show_text (self->motor, motor);
  sb_remark_show (self->trouble, SB_TONE_FAILURE, sb_tuning_get_trouble (self->tuning));
  sb_remark_show (self->basis, SB_TONE_NEUTRAL,
                  describe_basis (sb_tuning_get_values (self->tuning)));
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
  SbTuning *tuning = self->tuning;
  const SbValues *values = tuning != NULL ? sb_tuning_get_values (tuning) : NULL;

  if (values == NULL)
    return tuning == NULL ? self->no_motor : self->reading;
  return values->settings->len == 0 ? self->no_parameters : self->editor;
}

static void
update (SbTunePage *self)
{
  SbTuning *tuning = self->tuning;
  Condition met = tuning != NULL ? get_conditions (tuning) : 0;
  gboolean live = tuning != NULL && sb_tuning_get_live (tuning);

  for (guint i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_action_set_enabled (GTK_WIDGET (self), actions[i].name,
                                   (met & actions[i].needs) == actions[i].needs);
  gtk_toggle_button_set_active (self->live, live);
  gtk_widget_set_sensitive (GTK_WIDGET (self->live), live || (met & READY) != 0);

  sb_widget_show_only_child (self->views, choose_view (self));
  sb_parameter_list_update (self->list, tuning);
  if (tuning != NULL)
    update_texts (self, met);
}

static void
on_live_toggled (SbTunePage *self)
{
  if (self->tuning != NULL)
    sb_tuning_set_live (self->tuning, gtk_toggle_button_get_active (self->live));
}

static void
drop_tuning (SbTunePage *self)
{
  if (self->tuning == NULL)
    return;
  g_signal_handlers_disconnect_by_func (self->tuning, update, self);
  sb_tuning_set_live (self->tuning, FALSE);
  g_clear_object (&self->tuning);
}

static void
sb_tune_page_set_motor (SbPage *page, SbSource *source, SbMotorItem *item)
{
  SbTunePage *self = SB_TUNE_PAGE (page);
  SbConnection *connection = SB_CONNECTION (source);
  SbTuning *tuning = connection != NULL && item != NULL ? sb_tuning_get (connection, item) : NULL;

  if (tuning == self->tuning)
    return;
  drop_tuning (self);
  if (g_set_object (&self->tuning, tuning))
    g_signal_connect_swapped (tuning, "changed", G_CALLBACK (update), self);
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
  drop_tuning (SB_TUNE_PAGE (object));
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
  gtk_widget_class_bind_template_child (widget_class, SbTunePage, editor);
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
