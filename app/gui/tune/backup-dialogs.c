#include "app/gui/tune/backup-dialogs.h"

#include "app/core/formats/backup-file.h"
#include "app/core/operations/back-up.h"
#include "app/core/operations/compare.h"
#include "app/core/operations/load-backup.h"
#include "app/gui/common/file-request.h"
#include "app/gui/common/plan-details.h"
#include "app/gui/tune/dialog-flow.h"
#include "app/gui/tune/write-dialogs.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

#define ALL_EXTRAS (SB_WITH_BUS | SB_WITH_ZERO)

typedef struct Backup Backup;

struct Backup
{
  SbDialogFlow flow;
  void (*use) (Backup *self); /* what is next, once the file has been read */
  char *file_name;            /* to show; NULL for another motor */
  SbBackup *backup;
  SbCompareOperation *compare;
};

static void
clear_backup (gpointer data)
{
  Backup *self = data;

  g_free (self->file_name);
  g_clear_pointer (&self->backup, sb_backup_free);
  g_clear_object (&self->compare);
}

static gpointer
new_backup (SbParameterEditor *editor, GtkWidget *widget)
{
  return sb_dialog_flow_new (sizeof (Backup), clear_backup, editor, widget);
}

static guint
get_handle (const Backup *self)
{
  return sb_parameter_editor_get_motor (self->flow.editor)->handle;
}

static void
back_up (const char *path, gpointer data)
{
  const Backup *self = data;
  g_autoptr (SbBackUpOperation) operation =
      sb_back_up_operation_new (get_handle (self), path, TRUE);

  sb_parameter_editor_run_async (self->flow.editor, operation, NULL, NULL);
}

void
sb_backup_dialogs_back_up (SbParameterEditor *editor, GtkWidget *widget)
{
  Backup *self = new_backup (editor, widget);
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *date = g_date_time_format (now, "%F");
  g_autofree char *name = g_strdup_printf ("motor-%u-%s" SB_BACKUP_SUFFIX,
                                           sb_parameter_editor_get_motor (editor)->id, date);
  SbFileRequest request = { _ ("Back Up to File"), _ ("Backups"), SB_BACKUP_SUFFIX, name };

  sb_file_request_ask (&request, self->flow.window, back_up, self, sb_dialog_flow_release);
}

static void
on_loaded (GObject *operation, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbDialogFlow) flow = data;
  g_autoptr (GError) error = NULL;
  Backup *self = data;

  self->backup = sb_load_backup_operation_steal_backup (SB_LOAD_BACKUP_OPERATION (operation));
  if (!sb_operation_run_finish (SB_OPERATION (operation), result, &error))
    sb_parameter_editor_set_status (flow->editor, SB_TONE_FAILURE, error->message);
  else if (sb_dialog_flow_is_open (flow))
    self->use (self);
}

static void
load (const char *path, gpointer data)
{
  g_autoptr (SbLoadBackupOperation) operation = sb_load_backup_operation_new (path);
  Backup *self = data;

  self->file_name = g_filename_display_basename (path);
  sb_operation_run_async (SB_OPERATION (operation), on_loaded, g_rc_box_acquire (self));
}

static void
open_file (SbParameterEditor *editor, GtkWidget *widget, const char *title, void (*use) (Backup *))
{
  Backup *self = new_backup (editor, widget);
  SbFileRequest request = { title, _ ("Backups"), SB_BACKUP_SUFFIX };

  self->use = use;
  sb_file_request_ask (&request, self->flow.window, load, self, sb_dialog_flow_release);
}

static void
add_difference (SbDetails *details,
                const SbDifference *difference,
                const SbMotor *motor,
                const SbMotor *other)
{
  const SbParameter *parameter = difference->parameter;
  g_autofree char *here = sb_raw_to_text (difference->raw, parameter, motor);
  g_autofree char *there = sb_raw_to_text (difference->other_raw, parameter, other);
  const char *store = difference->store == SB_STORE_RAM ? _ ("RAM") : _ ("ROM");
  gboolean is_missing = isnan (difference->other_raw);
  const char *shown = difference->counts || is_missing ? here : _ ("not compared");

  sb_details_add_row (details, difference->counts ? NULL : "dim-label",
                      sb_parameter_get_label (parameter), store, shown,
                      is_missing ? _ ("not compared") : there, NULL);
}

static char *
describe_comparison (const SbComparison *result)
{
  if (result->n_differing == 0)
    return g_strdup (result->has_gaps ? _ ("Not Every Value Was Compared") : _ ("No Differences"));
  return g_strdup_printf (ngettext ("%u Value Differs", "%u Values Differ", result->n_differing),
                          result->n_differing);
}

static void
show_comparison (Backup *self, const SbComparison *result)
{
  const SbMotor *motor = sb_parameter_editor_get_motor (self->flow.editor);
  const SbMotor *other = &result->other->motor;
  g_autofree char *title = sb_motor_get_title (motor);
  g_autofree char *other_title = sb_motor_get_title (other);
  g_autofree char *body = g_strdup_printf (_ ("%s\ncompared with %s"), title,
                                           self->file_name != NULL ? self->file_name : other_title);
  g_autofree char *heading = describe_comparison (result);
  SbDetails *details = sb_details_new ();

  if (result->differences->len > 0)
    sb_details_add_row (details, "heading", _ ("Parameter"), _ ("In"), _ ("This Motor"),
                        self->file_name != NULL ? _ ("File") : _ ("Other Motor"), NULL);
  for (guint i = 0; i < result->differences->len; i++)
    add_difference (details, &g_array_index (result->differences, SbDifference, i), motor, other);
  if (result->warning != NULL)
    sb_details_add_note (details, result->warning);
  sb_details_add_note (details, _ ("Only what can be read on both sides is compared."));
  sb_dialog_flow_ask (&self->flow,
                      (SbQuestion){ heading, body, GTK_WIDGET (details), _ ("_Close") }, NULL);
}

static void
on_compared (GObject *editor, GAsyncResult *result, gpointer data)
{
  g_autoptr (SbDialogFlow) flow = data;
  Backup *self = data;

  if (sb_parameter_editor_run_finish (flow->editor, result, NULL))
    show_comparison (self, sb_compare_operation_get_result (self->compare));
}

static void
compare (Backup *self, SbCompareOperation *operation)
{
  self->compare = operation;
  sb_parameter_editor_run_async (self->flow.editor, operation, on_compared,
                                 g_rc_box_acquire (self));
}

static void
compare_with_file (Backup *self)
{
  compare (self, sb_compare_operation_new (get_handle (self), g_steal_pointer (&self->backup),
                                           ALL_EXTRAS));
}

void
sb_backup_dialogs_compare_with_file (SbParameterEditor *editor, GtkWidget *widget)
{
  open_file (editor, widget, _ ("Compare With File"), compare_with_file);
}

/* NULL after the last. */
static const SbMotor *
get_nth_motor (SbParameterEditor *editor, guint position)
{
  SbSource *source = SB_SOURCE (sb_parameter_editor_get_connection (editor));
  g_autoptr (SbMotorItem) item = g_list_model_get_item (sb_source_get_motors (source), position);

  return item != NULL ? sb_motor_item_get_motor (item) : NULL;
}

static void
compare_with_chosen (SbAnswer answer, gpointer data)
{
  Backup *self = data;
  const SbMotor *other;

  if (answer != SB_ANSWER_ACCEPT || !sb_dialog_flow_is_open (&self->flow))
    return;
  for (guint i = 0; (other = get_nth_motor (self->flow.editor, i)) != NULL; i++)
    if (sb_details_is_chosen (self->flow.details, other->handle))
      break;
  if (other != NULL)
    compare (self,
             sb_compare_operation_new_for_motor (get_handle (self), other->handle, ALL_EXTRAS));
  else
    sb_parameter_editor_set_status (self->flow.editor, SB_TONE_FAILURE,
                                    _ ("That motor is no longer there."));
}

void
sb_backup_dialogs_compare_with_motor (SbParameterEditor *editor, GtkWidget *widget)
{
  g_autoptr (SbDialogFlow) flow = new_backup (editor, widget);
  g_autoptr (SbDetails) details = g_object_ref_sink (sb_details_new ());
  const SbMotor *motor = sb_parameter_editor_get_motor (editor);
  SbQuestion question = { _ ("Compare With Which Motor?"), NULL, GTK_WIDGET (details),
                          .accept = _ ("C_ompare") };
  const SbMotor *other;
  guint n_peers = 0;

  for (guint i = 0; (other = get_nth_motor (editor, i)) != NULL; i++)
    if (other->handle != motor->handle && other->dialect.protocol == motor->dialect.protocol)
      {
        g_autofree char *label = sb_motor_get_label (other);

        sb_details_add_choice (details, other->handle, label, n_peers++ == 0, TRUE);
      }
  if (n_peers > 0)
    sb_dialog_flow_ask (flow, question, compare_with_chosen);
  else
    sb_parameter_editor_set_status (
        editor, SB_TONE_NEUTRAL,
        _ ("No other motor on this bus has the same protocol, so none can be compared."));
}

static void
restore (Backup *self, SbStore store, SbBackupExtras extras)
{
  sb_write_dialogs_run (self->flow.editor, GTK_WIDGET (self->flow.window),
                        sb_write_operation_new_restore (get_handle (self), store,
                                                        g_steal_pointer (&self->backup), extras));
}

/* The extras have no RAM form. */
static void
restore_ram (Backup *self)
{
  restore (self, SB_STORE_RAM, 0);
}

static void
restore_rom (SbAnswer answer, gpointer data)
{
  Backup *self = data;

  if (answer == SB_ANSWER_ACCEPT)
    restore (self, SB_STORE_ROM,
             (sb_details_is_chosen (self->flow.details, SB_WITH_BUS) ? SB_WITH_BUS : 0) |
                 (sb_details_is_chosen (self->flow.details, SB_WITH_ZERO) ? SB_WITH_ZERO : 0));
}

static void
ask_for_extras (Backup *self)
{
  SbDetails *details = sb_details_new ();
  SbQuestion question = { _ ("Restore the ID, Rates or Zero Too?"), NULL, GTK_WIDGET (details),
                          .accept = _ ("C_ontinue…") };

  sb_details_add_choice (details, SB_WITH_BUS, _ ("ID and bus rates"), FALSE, FALSE);
  sb_details_add_choice (details, SB_WITH_ZERO, _ ("Zero"), FALSE, FALSE);
  sb_details_add_note (
      details, _ ("These belong to one motor’s place in a machine, and stay as they are unless "
                  "ticked. A zero is right only for the motor that it was taken from."));
  sb_dialog_flow_ask (&self->flow, question, restore_rom);
}

void
sb_backup_dialogs_restore_ram (SbParameterEditor *editor, GtkWidget *widget)
{
  open_file (editor, widget, _ ("Restore to RAM"), restore_ram);
}

void
sb_backup_dialogs_restore_rom (SbParameterEditor *editor, GtkWidget *widget)
{
  open_file (editor, widget, _ ("Restore to ROM"), ask_for_extras);
}
