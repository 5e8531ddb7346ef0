/* The errands with backups: taking, comparing and restoring. */
#include "app/gui/tune/errand.h"

#include "app/core/formats/backup-file.h"
#include "app/gui/common/plan-details.h"

#include <glib/gi18n.h>

static gboolean
take_backup (SbBus *bus, guint handle, gpointer data, GError **error)
{
  SbErrand *self = data;

  self->backup = sb_backup_take (bus, handle, error);
  return self->backup != NULL;
}

static gboolean
write_file (SbErrand *self, GError **error)
{
  return sb_backup_save (self->backup, self->path, TRUE, error);
}

static void
report_backup (SbErrand *self)
{
  g_autofree char *path = g_filename_display_name (self->path);
  g_autofree char *success = g_strdup_printf (_ ("Backed up to %s"), path);

  sb_tuning_set_status (self->tuning, SB_TONE_SUCCESS, success);
}

static void
store_backup (SbErrand *self)
{
  sb_errand_use_file (self, write_file, report_backup);
}

static void
back_up (SbErrand *self)
{
  sb_errand_submit (self, _ ("Reading the motor…"), take_backup, store_backup);
}

void
sb_errand_back_up (SbErrand *self)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *date = g_date_time_format (now, "%F");
  g_autofree char *name = g_strdup_printf ("motor-%u-%s" SB_BACKUP_SUFFIX,
                                           sb_tuning_get_motor (self->tuning)->id, date);

  sb_errand_choose_file (self, _ ("Back Up to File"), name, back_up);
}

static gboolean
read_file (SbErrand *self, GError **error)
{
  self->backup = sb_backup_load (self->path, error);
  return self->backup != NULL;
}

static gboolean
find_differences (SbBus *bus, guint handle, gpointer data, GError **error)
{
  SbErrand *self = data;

  if (self->other_handle != 0 && !take_backup (bus, self->other_handle, self, error))
    return FALSE;
  self->differences =
      sb_backup_compare (self->backup, bus, handle, SB_WITH_BUS | SB_WITH_ZERO, error);
  return self->differences != NULL;
}

static void
add_difference (SbErrand *self, SbDetails *details, const SbDifference *difference)
{
  const SbParameter *parameter = difference->parameter;
  g_autofree char *here =
      sb_raw_to_text (difference->raw, parameter, sb_tuning_get_motor (self->tuning));
  g_autofree char *there = sb_raw_to_text (difference->other_raw, parameter, &self->backup->motor);
  const char *store = difference->store == SB_STORE_RAM ? _ ("RAM") : _ ("ROM");
  gboolean is_missing = isnan (difference->other_raw);
  const char *shown = difference->counts || is_missing ? here : _ ("not compared");

  sb_details_add_row (details, difference->counts ? NULL : "dim-label", parameter->info->name,
                      store, shown, is_missing ? _ ("not compared") : there, NULL);
}

static void
show_differences (SbErrand *self)
{
  const SbMotor *motor = sb_tuning_get_motor (self->tuning);
  gboolean is_file = self->path != NULL;
  g_autofree char *title = sb_motor_get_title (motor);
  g_autofree char *other = is_file ? g_filename_display_basename (self->path)
                                   : sb_motor_get_title (&self->backup->motor);
  g_autofree char *body = g_strdup_printf (_ ("%s\ncompared with %s"), title, other);
  g_autofree char *warning = sb_backup_warn (self->backup, motor);
  const char *side = is_file ? _ ("File") : _ ("Other Motor");
  g_autofree char *heading = NULL;
  SbDetails *details = sb_details_new ();
  guint n_differing = 0;
  gboolean has_gaps = FALSE;

  if (self->differences->len > 0)
    sb_details_add_row (details, "heading", _ ("Parameter"), _ ("In"), _ ("This Motor"), side,
                        NULL);
  for (guint i = 0; i < self->differences->len; i++)
    {
      const SbDifference *difference = &g_array_index (self->differences, SbDifference, i);

      add_difference (self, details, difference);
      n_differing += difference->counts;
      has_gaps |= sb_difference_is_gap (difference);
    }
  if (warning != NULL && is_file)
    sb_details_add_note (details, warning);
  else if (warning != NULL)
    sb_details_add_note (details, _ ("Warning: the two differ in series, model or gear ratio, so "
                                     "equal numbers may mean different things."));
  sb_details_add_note (details, _ ("Only what can be read on both sides is compared."));

  heading = n_differing == 0
                ? g_strdup (has_gaps ? _ ("Not Every Value Was Compared") : _ ("No Differences"))
                : g_strdup_printf (ngettext ("%u Value Differs", "%u Values Differ", n_differing),
                                   n_differing);
  sb_errand_ask (self, (SbQuestion){ heading, body, GTK_WIDGET (details), _ ("_Close") }, NULL);
}

static void
compare (SbErrand *self)
{
  sb_errand_submit (self, _ ("Comparing…"), find_differences, show_differences);
}

static void
compare_with_file (SbErrand *self)
{
  sb_errand_use_file (self, read_file, compare);
}

void
sb_errand_compare_with_file (SbErrand *self)
{
  sb_errand_choose_file (self, _ ("Compare With File"), NULL, compare_with_file);
}

static const SbMotor *
get_nth_motor (GListModel *items, guint position)
{
  g_autoptr (SbMotorItem) item = g_list_model_get_item (items, position);

  return item != NULL ? sb_motor_item_get_motor (item) : NULL;
}

static void
compare_with_chosen (SbErrand *self)
{
  GListModel *items = sb_tuning_get_neighbours (self->tuning);
  const SbMotor *other;

  for (guint i = 0; (other = get_nth_motor (items, i)) != NULL; i++)
    if (sb_details_is_chosen (self->details, other->handle))
      self->other_handle = other->handle;
  if (self->other_handle != 0)
    compare (self);
  else
    sb_tuning_set_status (self->tuning, SB_TONE_FAILURE, _ ("That motor is no longer there."));
}

void
sb_errand_compare_with_motor (SbErrand *self)
{
  const SbMotor *motor = sb_tuning_get_motor (self->tuning);
  GListModel *items = sb_tuning_get_neighbours (self->tuning);
  g_autoptr (SbDetails) details = g_object_ref_sink (sb_details_new ());
  SbQuestion question = { .details = GTK_WIDGET (details) };
  const SbMotor *other;
  guint n_peers = 0;

  for (guint i = 0; (other = get_nth_motor (items, i)) != NULL; i++)
    if (other->handle != motor->handle && other->dialect.protocol == motor->dialect.protocol)
      {
        g_autofree char *label = sb_motor_get_label (other);

        sb_details_add_choice (details, other->handle, label, n_peers++ == 0, TRUE);
      }
  question.heading = _ ("Compare With Which Motor?");
  question.accept = _ ("C_ompare");
  if (n_peers > 0)
    sb_errand_ask (self, question, compare_with_chosen);
  else
    sb_tuning_set_status (
        self->tuning, SB_TONE_NEUTRAL,
        _ ("No other motor on this bus has the same protocol, so none can be compared."));
}

static gboolean
plan_restore (SbBus *bus, guint handle, gpointer data, GError **error)
{
  SbErrand *self = data;

  self->plan = sb_backup_plan_restore (self->backup, bus, handle, self->store, self->extras, error);
  return self->plan != NULL;
}

static void
restore (SbErrand *self)
{
  sb_errand_submit (self, _ ("Reading the motor…"), plan_restore, sb_errand_confirm_plan);
}

static void
restore_with_extras (SbErrand *self)
{
  self->extras = (sb_details_is_chosen (self->details, SB_WITH_BUS) ? SB_WITH_BUS : 0) |
                 (sb_details_is_chosen (self->details, SB_WITH_ZERO) ? SB_WITH_ZERO : 0);
  restore (self);
}

static void
ask_for_extras (SbErrand *self)
{
  SbDetails *details = sb_details_new ();
  SbQuestion question = { .details = GTK_WIDGET (details) };

  question.heading = _ ("Restore the ID, Rates or Zero Too?");
  question.accept = _ ("C_ontinue…");
  sb_details_add_choice (details, SB_WITH_BUS, _ ("ID and bus rates"), FALSE, FALSE);
  sb_details_add_choice (details, SB_WITH_ZERO, _ ("Zero"), FALSE, FALSE);
  sb_details_add_note (
      details, _ ("These belong to one motor’s place in a machine, and stay as they are unless "
                  "ticked. A zero is right only for the motor that it was taken from."));
  sb_errand_ask (self, question, restore_with_extras);
}

static void
restore_from_file (SbErrand *self)
{
  /* The extras have no RAM form. */
  sb_errand_use_file (self, read_file, self->store == SB_STORE_ROM ? ask_for_extras : restore);
}

void
sb_errand_restore_ram (SbErrand *self)
{
  self->store = SB_STORE_RAM;
  sb_errand_choose_file (self, _ ("Restore to RAM"), NULL, restore_from_file);
}

void
sb_errand_restore_rom (SbErrand *self)
{
  self->store = SB_STORE_ROM;
  sb_errand_choose_file (self, _ ("Restore to ROM"), NULL, restore_from_file);
}
