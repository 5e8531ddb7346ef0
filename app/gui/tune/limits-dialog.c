#include "app/gui/tune/limits-dialog.h"

#include "app/gui/common/plan-details.h"
#include "app/gui/common/remark.h"
#include "app/gui/common/util.h"
#include "app/gui/tune/envelope-form.h"
#include "app/gui/tune/parameter-row.h"
#include "app/gui/tune/save-dialog.h"
#include "proto/parameter-info.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

#define WIDTH_PX 680
#define MAX_HEIGHT_PX 860
#define MARGIN_PX 24

struct _SbLimitsDialog
{
  AdwWindow parent_instance;

  AdwWindowTitle *heading;
  GtkWidget *form;
  GtkListBox *limits;
  GtkBox *groups;
  SbRemark *remark;

  SbParameterEditor *editor;
  SbEnvelopeForm *envelope;
  SbParameterRow *bound_rows[SB_N_BOUNDS];
  GPtrArray *others; /* the SbParameter that `groups` shows */
  char *failure;     /* of the latest attempt to apply */
  /* What is to be done once the envelope is saved; NULL unless it is being applied. */
  void (*next) (SbLimitsDialog *self);
};

G_DEFINE_FINAL_TYPE (SbLimitsDialog, sb_limits_dialog, ADW_TYPE_WINDOW)

/* The drive's limit that is the counterpart of each bound. */
static const SbParameterInfo *const counterparts[SB_N_BOUNDS] = {
  [SB_BOUND_SPEED] = &sb_parameter_info_speed_limit,
  [SB_BOUND_CURRENT] = &sb_parameter_info_torque_limit,
  [SB_BOUND_TRAVEL_MIN] = &sb_parameter_info_angle_min,
  [SB_BOUND_TRAVEL_MAX] = &sb_parameter_info_angle_max,
};

/* NULL if the motor has none that can be written. */
static const SbParameter *
find_counterpart (const SbValues *values, SbBound bound)
{
  const SbSetting *setting = values != NULL && counterparts[bound] != NULL
                                 ? sb_values_find (values, counterparts[bound]->name)
                                 : NULL;

  if (setting == NULL && values != NULL && bound == SB_BOUND_SPEED)
    setting = sb_values_find (values, SB_POSITION_SPEED);
  return setting != NULL && sb_setting_is_writable (setting, sb_setting_get_home (setting))
             ? setting->parameter
             : NULL;
}

static const char *
describe_absence (const SbValues *values, SbBound bound)
{
  if (values == NULL)
    return _ ("Reading…");
  if (bound == SB_BOUND_TRAVEL_MIN && find_counterpart (values, SB_BOUND_TRAVEL_MAX) != NULL)
    return _ ("Mirrors the highest");
  return _ ("Not available");
}

static GPtrArray *
list_others (const SbValues *values)
{
  GPtrArray *others = g_ptr_array_new ();

  for (guint i = 0; values != NULL && i < values->settings->len; i++)
    {
      const SbParameter *parameter = g_array_index (values->settings, SbSetting, i).parameter;
      gboolean is_elsewhere = sb_parameter_is_gain (parameter);

      for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
        is_elsewhere |=
            parameter->info == counterparts[bound] || parameter == find_counterpart (values, bound);
      if (!is_elsewhere)
        g_ptr_array_add (others, (gpointer) parameter);
    }
  return others;
}

static void
show_others (SbLimitsDialog *self, GPtrArray *others)
{
  AdwPreferencesGroup *group = NULL;
  SbGroup shown = SB_N_GROUPS;
  GtkWidget *child;

  if (others->len == self->others->len &&
      (others->len == 0 ||
       memcmp (others->pdata, self->others->pdata, others->len * sizeof (gpointer)) == 0))
    return;
  g_ptr_array_unref (self->others);
  self->others = g_ptr_array_ref (others);
  while ((child = gtk_widget_get_first_child (GTK_WIDGET (self->groups))) != NULL)
    gtk_box_remove (self->groups, child);
  for (guint i = 0; i < others->len; i++)
    {
      const SbParameter *parameter = others->pdata[i];
      SbParameterRow *row = sb_parameter_row_new (self->editor, sb_parameter_get_label (parameter),
                                                  sb_unit_get_symbol (parameter->info->unit), NULL);

      if (parameter->info->group != shown)
        {
          shown = parameter->info->group;
          group = g_object_new (ADW_TYPE_PREFERENCES_GROUP, "title",
                                shown == SB_GROUP_LIMITS ? _ ("Other Drive Limits")
                                                         : sb_group_get_label (shown),
                                NULL);
          gtk_box_append (self->groups, GTK_WIDGET (group));
        }
      sb_parameter_row_set_parameter (row, parameter, NULL);
      adw_preferences_group_add (group, GTK_WIDGET (row));
    }
}

/* SbEdit: this dialog's, as the gains are applied where they are typed. */
static GArray *
list_edits (SbLimitsDialog *self, SbStore store, GError **error)
{
  GArray *edits = sb_typed_edits_list (sb_parameter_editor_get_edits (self->editor), store, error);

  for (guint i = edits != NULL ? edits->len : 0; i-- > 0;)
    if (sb_parameter_is_gain (g_array_index (edits, SbEdit, i).parameter))
      g_array_remove_index (edits, i);
  return edits;
}

static void
update (SbLimitsDialog *self)
{
  const SbValues *values = sb_parameter_editor_get_values (self->editor);
  const char *trouble = sb_value_cache_get_trouble (sb_parameter_editor_get_cache (self->editor));
  g_autoptr (GPtrArray) others = list_others (values);
  g_autoptr (GError) problem = NULL;
  g_autoptr (GArray) edits =
      sb_motor_check_profile (sb_parameter_editor_get_motor (self->editor), &problem) &&
              sb_envelope_form_check (self->envelope, &problem)
          ? list_edits (self, SB_STORE_RAM, &problem)
          : NULL;
  gboolean is_sound = edits != NULL && self->next == NULL;

  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    sb_parameter_row_set_parameter (self->bound_rows[bound], find_counterpart (values, bound),
                                    describe_absence (values, bound));
  show_others (self, others);

  sb_remark_show (self->remark, SB_TONE_FAILURE,
                  problem != NULL         ? problem->message
                  : self->failure != NULL ? self->failure
                                          : trouble);
  gtk_widget_set_sensitive (self->form, self->next == NULL);
  gtk_widget_action_set_enabled (
      GTK_WIDGET (self), "tune.apply",
      is_sound && (edits->len > 0 || sb_envelope_form_is_edited (self->envelope)));
  gtk_widget_action_set_enabled (GTK_WIDGET (self), "tune.save",
                                 is_sound && values != NULL && trouble == NULL &&
                                     !sb_parameter_editor_is_busy (self->editor));
}

/* `error` may be NULL. */
static void
stay_open (SbLimitsDialog *self, const GError *error)
{
  self->next = NULL;
  self->failure = error != NULL ? g_strdup (error->message) : NULL;
  update (self);
}

/* What can only be saved to ROM is still to be dealt with. */
static void
close_if_done (SbLimitsDialog *self)
{
  g_autoptr (GArray) edits = list_edits (self, SB_STORE_ROM, NULL);

  if (edits != NULL && edits->len == 0)
    gtk_window_destroy (GTK_WINDOW (self));
  else
    stay_open (self, NULL);
}

static gboolean
is_closed (SbLimitsDialog *self)
{
  return !gtk_widget_get_realized (GTK_WIDGET (self));
}

static void
on_written (GObject *editor, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbLimitsDialog) self = data;
  g_autoptr (GError) error = NULL;

  if (is_closed (self))
    return;
  if (sb_parameter_editor_run_finish (self->editor, result, &error))
    close_if_done (self);
  else
    stay_open (self, error);
}

static void
write_ram (SbLimitsDialog *self)
{
  g_autoptr (GArray) edits = list_edits (self, SB_STORE_RAM, NULL);
  g_autoptr (SbWriteOperation) write = NULL;

  if (edits == NULL || edits->len == 0)
    {
      close_if_done (self);
      return;
    }
  write = sb_write_operation_new (sb_parameter_editor_get_motor (self->editor)->handle,
                                  SB_STORE_RAM, edits);
  sb_parameter_editor_run_async (self->editor, write, on_written, g_object_ref (self));
}

/* The edits stay with the editor, for the dialog that takes this one's place. */
static void
save_to_rom (SbLimitsDialog *self)
{
  GtkWindow *parent = gtk_window_get_transient_for (GTK_WINDOW (self));
  g_autoptr (SbParameterEditor) editor = g_object_ref (self->editor);

  gtk_window_destroy (GTK_WINDOW (self));
  sb_save_dialog_show (editor, GTK_WIDGET (parent));
}

static void
on_envelope_saved (GObject *form, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbLimitsDialog) self = data;
  g_autoptr (GError) error = NULL;

  if (is_closed (self))
    return;
  if (!sb_envelope_form_save_finish (self->envelope, result, &error))
    {
      stay_open (self, error);
      return;
    }
  sb_toast (GTK_WIDGET (self), _ ("Safety envelope changed"));
  self->next (self);
}

static void
on_commit (GtkWidget *widget, const char *action, GVariant *parameter)
{
  SbLimitsDialog *self = SB_LIMITS_DIALOG (widget);

  g_clear_pointer (&self->failure, g_free);
  self->next = g_str_equal (action, "tune.save") ? save_to_rom : write_ram;
  update (self);
  if (sb_envelope_form_is_edited (self->envelope))
    sb_envelope_form_save_async (self->envelope, sb_parameter_editor_get_connection (self->editor),
                                 on_envelope_saved, g_object_ref (self));
  else
    self->next (self);
}

/* An edit that stayed behind, out of sight, would be written by the next test. */
static gboolean
sb_limits_dialog_close_request (GtkWindow *window)
{
  SbLimitsDialog *self = SB_LIMITS_DIALOG (window);
  const SbValues *values = sb_parameter_editor_get_values (self->editor);

  for (guint i = 0; values != NULL && i < values->settings->len; i++)
    {
      const SbParameter *parameter = g_array_index (values->settings, SbSetting, i).parameter;

      if (!sb_parameter_is_gain (parameter))
        sb_typed_edits_discard (sb_parameter_editor_get_edits (self->editor), parameter);
    }
  return GTK_WINDOW_CLASS (sb_limits_dialog_parent_class)->close_request (window);
}

static void
sb_limits_dialog_finalize (GObject *object)
{
  SbLimitsDialog *self = SB_LIMITS_DIALOG (object);

  g_object_unref (self->editor);
  g_object_unref (self->envelope);
  g_ptr_array_unref (self->others);
  g_free (self->failure);
  G_OBJECT_CLASS (sb_limits_dialog_parent_class)->finalize (object);
}

static void
sb_limits_dialog_class_init (SbLimitsDialogClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_limits_dialog_finalize;
  GTK_WINDOW_CLASS (klass)->close_request = sb_limits_dialog_close_request;
  gtk_widget_class_install_action (widget_class, "tune.apply", NULL, on_commit);
  gtk_widget_class_install_action (widget_class, "tune.save", NULL, on_commit);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);

  g_type_ensure (SB_TYPE_REMARK);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/tune/limits-dialog.ui");
  gtk_widget_class_bind_template_child (widget_class, SbLimitsDialog, heading);
  gtk_widget_class_bind_template_child (widget_class, SbLimitsDialog, form);
  gtk_widget_class_bind_template_child (widget_class, SbLimitsDialog, limits);
  gtk_widget_class_bind_template_child (widget_class, SbLimitsDialog, groups);
  gtk_widget_class_bind_template_child (widget_class, SbLimitsDialog, remark);
}

static void
sb_limits_dialog_init (SbLimitsDialog *self)
{
  self->others = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
sb_limits_dialog_show (SbParameterEditor *editor, GtkWidget *widget)
{
  GtkWidget *parent = GTK_WIDGET (gtk_widget_get_root (widget));
  SbLimitsDialog *self = g_object_new (SB_TYPE_LIMITS_DIALOG, "transient-for", parent, NULL);
  g_autofree char *title = sb_motor_get_title (sb_parameter_editor_get_motor (editor));

  /* An arrow key in here must not write to the motor. */
  sb_parameter_editor_set_live (editor, FALSE);
  self->editor = g_object_ref (editor);
  self->envelope = sb_envelope_form_new (sb_parameter_editor_get_motor (editor));
  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    {
      self->bound_rows[bound] =
          sb_parameter_row_new (editor, sb_bound_get_label (bound), sb_bound_get_unit (bound),
                                sb_envelope_form_get_entry (self->envelope, bound));
      gtk_list_box_append (self->limits, GTK_WIDGET (self->bound_rows[bound]));
    }
  g_signal_connect_object (editor, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (editor, "notify::busy", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (self->envelope, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (sb_parameter_editor_get_connection (editor), "closed",
                           G_CALLBACK (gtk_window_destroy), self, G_CONNECT_SWAPPED);
  adw_window_title_set_subtitle (self->heading, title);
  update (self);
  gtk_window_set_default_size (GTK_WINDOW (self), WIDTH_PX,
                               MIN (gtk_widget_get_height (parent) - MARGIN_PX, MAX_HEIGHT_PX));
  gtk_window_present (GTK_WINDOW (self));
}
