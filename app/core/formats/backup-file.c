#include "app/core/formats/backup-file.h"

#include "app/core/base/text-file.h"
#include "app/core/base/text.h"
#include "proto/error.h"

#include <glib/gi18n.h>

#define HEADER_SECTION "servobench-backup"
/* Before the header had "held" keys, such a value was written behind this. */
#define OLD_HELD_PREFIX "# Out of range, so it is not restored:"

static void
write_header (const SbMotor *motor, GString *text)
{
  const char *series = sb_series_get_name (sb_motor_get_series (motor));
  g_autofree char *ratio = sb_format_number (sb_motor_get_ratio (motor));
  g_autoptr (GDateTime) now = g_date_time_new_now_utc ();
  g_autofree char *date = g_date_time_format (now, "%Y-%m-%dT%H:%M:%SZ");

  g_string_append_printf (
      text,
      "# A Servobench backup. Edit the values, or delete those to leave alone.\n"
      "# Angles and speeds are the output shaft's.\n\n"
      "[" HEADER_SECTION "]\nformat = %d\nprotocol = %s\n"
      "# The next three fix the units: changing them rescales the values.\n"
      "firmware-traits = %u\nseries = %s\nratio = %s\n"
      "id = %u\nname = %s\nmodel = %s\nserial = %s\nsimulated = %s\ndate = %s\n",
      SB_BACKUP_FORMAT, motor->dialect.protocol->name, motor->dialect.traits,
      series != NULL ? series : "", ratio, motor->id, motor->profile.name, motor->identity.model,
      motor->identity.serial, motor->simulated ? "true" : "false", date);
}

static char *
make_held_key (const SbParameter *parameter, SbStore store)
{
  return g_strdup_printf ("held.%s.%s", sb_store_get_name (store), parameter->info->name);
}

/* These tell a value that a motor really had from a slip of the keyboard. */
static void
write_held (const SbBackup *self, GString *text)
{
  const char *comment = "# Raw numbers that the motor held, though beyond the manual's range.\n";

  for (guint i = 0; i < self->values->len; i++)
    {
      const SbBackupValue *value = &g_array_index (self->values, SbBackupValue, i);
      const SbParameter *parameter = sb_backup_find_parameter (&self->motor, value->name);
      g_autofree char *key = make_held_key (parameter, value->store);
      char number[G_ASCII_DTOSTR_BUF_SIZE];

      if (value->remembered || sb_parameter_is_in_range (parameter, value->store, value->raw))
        continue;
      g_string_append_printf (text, "%s%s = %s\n", comment, key,
                              g_ascii_dtostr (number, sizeof number, value->raw));
      comment = "";
    }
}

static void
write_value (const SbBackup *self, const SbBackupValue *value, GString *text)
{
  const SbParameter *parameter = sb_backup_find_parameter (&self->motor, value->name);
  SbGearing gearing = sb_motor_get_gearing (&self->motor);
  const char *unit = sb_unit_get_name (parameter->info->unit);
  g_autofree char *number = sb_parameter_format (parameter, &gearing, value->raw);

  if (value->remembered)
    g_string_append (text, "# Last written, and cannot be read: ");
  else if (*unit != '\0')
    g_string_append_printf (text, "# in %s\n", unit);
  g_string_append_printf (text, "%s = %s\n", value->name, number);
}

gboolean
sb_backup_save (const SbBackup *self, const char *path, gboolean replace, GError **error)
{
  g_autoptr (GString) text = g_string_new (NULL);

  write_header (&self->motor, text);
  write_held (self, text);
  for (SbStore store = 0; store < SB_N_STORES; store++)
    {
      g_string_append_printf (text, "\n[%s]\n", sb_store_get_name (store));
      for (guint i = 0; i < self->values->len; i++)
        if (g_array_index (self->values, SbBackupValue, i).store == store)
          write_value (self, &g_array_index (self->values, SbBackupValue, i), text);
    }
  return sb_text_file_write (path, text->str, replace, NULL, error);
}

typedef enum
{
  SECTION_RAM = SB_STORE_RAM,
  SECTION_ROM = SB_STORE_ROM,
  SECTION_HEADER,
  SECTION_NONE,
} Section;

typedef struct
{
  SbBackup *backup;
  Section section;
  GHashTable *seen; /* the keys so far, with their sections */
  GHashTable *held; /* a raw number for each "held" key */
  gboolean has_format;
} Reader;

static gboolean
read_whole_number (const char *key, const char *text, guint *number, GError **error)
{
  guint64 value;

  if (!g_ascii_string_to_unsigned (text, 10, 0, G_MAXUINT, &value, NULL))
    return SB_REFUSE (error, _ ("%s takes a whole number."), key);
  *number = (guint) value;
  return TRUE;
}

static gboolean
read_held (Reader *self, const char *key, const char *text, GError **error)
{
  double raw;

  if (!sb_parse_number (text, &raw, error))
    return FALSE;
  g_hash_table_insert (self->held, g_strdup (key), g_memdup2 (&raw, sizeof raw));
  return TRUE;
}

static gboolean
read_header_key (Reader *self, const SbIniLine *line, GError **error)
{
  static const char *const remarks[] = { "id", "name", "serial", "simulated", "date", NULL };
  SbMotor *motor = &self->backup->motor;
  const char *key = line->name;
  const char *text = line->value;
  guint format;

  if (g_strv_contains (remarks, key))
    return TRUE;
  if (g_str_equal (key, "model"))
    {
      sb_identity_copy_text (motor->identity.model, sizeof motor->identity.model,
                             (const guint8 *) line->text, strlen (line->text));
      return TRUE;
    }
  if (g_str_equal (key, "series") || g_str_equal (key, "ratio"))
    return sb_profile_set (&motor->profile, key, text, error);
  if (g_str_has_prefix (key, "held."))
    return read_held (self, key, text, error);
  if (g_str_equal (key, "firmware-traits"))
    return read_whole_number (key, text, &motor->dialect.traits, error);
  if (g_str_equal (key, "protocol"))
    return (motor->dialect.protocol = sb_protocol_find (text, error)) != NULL;
  if (!g_str_equal (key, "format"))
    return SB_REFUSE (error, _ ("“%s” is not a key of this section. Check its spelling."), key);
  self->has_format = TRUE;
  if (!read_whole_number (key, text, &format, error))
    return FALSE;
  return format == SB_BACKUP_FORMAT ||
         SB_REFUSE (error, _ ("This version reads backup format %d, not %u. Update Servobench."),
                    SB_BACKUP_FORMAT, format);
}

static gboolean
parse_value (Reader *self, SbEdit *edit, const char *text, GError **error)
{
  SbStore store = (SbStore) self->section;
  g_autofree char *key = make_held_key (edit->parameter, store);
  const double *held = g_hash_table_lookup (self->held, key);
  SbSetting setting = { edit->parameter, .held = { held != NULL ? *held : NAN, NAN } };
  double number;

  /* It is kept even of a motor that has no command to write it. */
  if (edit->parameter == &sb_zero_parameter && store == SB_STORE_ROM)
    return sb_parse_number (text, &number, error) &&
           sb_parameter_to_raw (edit->parameter, store, &(SbGearing){ 1 }, number, &edit->raw,
                                error);
  return sb_edit_parse_setting (edit, &self->backup->motor, &setting, store, text, error);
}

static gboolean
read_value (Reader *self, const char *key, const char *text, GError **error)
{
  const SbMotor *motor = &self->backup->motor;
  const SbParameter *parameter = sb_backup_find_parameter (motor, key);
  SbEdit edit = { parameter };

  if (parameter == NULL)
    return sb_motor_find_parameter (motor, key, error) != NULL;
  if (!parse_value (self, &edit, text, error))
    return FALSE;
  sb_backup_set_value (self->backup, &edit, (SbStore) self->section);
  return TRUE;
}

/* It is a comment, so whatever is amiss with it is passed over, and a plain line goes before it. */
static void
read_old_held (Reader *self, const char *text)
{
  const SbMotor *motor = &self->backup->motor;
  SbGearing gearing = sb_motor_get_gearing (motor);
  SbStore store = (SbStore) self->section;
  g_auto (GStrv) parts = g_strsplit (text, "=", 2);
  SbEdit edit = { 0 };
  double number;

  if (g_strv_length (parts) == 2)
    edit.parameter = sb_motor_get_parameter (motor, g_strstrip (parts[0]));
  if (edit.parameter == NULL || !sb_motor_check_form (motor, edit.parameter, store, NULL) ||
      sb_backup_find_value (self->backup, edit.parameter, store) != NULL ||
      !sb_parse_number (g_strstrip (parts[1]), &number, NULL))
    return;
  edit.raw = sb_parameter_quantise (edit.parameter, store, &gearing, number);
  if (!isnan (edit.raw))
    sb_backup_set_value (self->backup, &edit, store);
}

static gboolean
read_section (Reader *self, const char *name, GError **error)
{
  static const char *const names[] = { "ram", "rom", HEADER_SECTION };

  for (self->section = 0; self->section < SECTION_NONE; self->section++)
    if (g_str_equal (name, names[self->section]))
      return TRUE;
  return SB_REFUSE (error, _ ("A backup’s sections are [%s], [ram] and [rom]."), HEADER_SECTION);
}

static gboolean
read_line (Reader *self, const SbIniLine *line, gboolean wants_header, GError **error)
{
  if (line->kind == SB_INI_COMMENT)
    {
      if (!wants_header && self->section < SECTION_HEADER &&
          g_ascii_strncasecmp (line->text, OLD_HELD_PREFIX, strlen (OLD_HELD_PREFIX)) == 0)
        read_old_held (self, line->text + strlen (OLD_HELD_PREFIX));
      return TRUE;
    }
  if (line->kind == SB_INI_SECTION || (line->kind == SB_INI_INVALID && *line->text == '['))
    return read_section (self, line->name, error);
  if (self->section == SECTION_NONE)
    return SB_REFUSE (error, _ ("This is not a Servobench backup: those begin with [%s]."),
                      HEADER_SECTION);
  if (line->kind == SB_INI_INVALID)
    return SB_REFUSE (error, _ ("Write a value as NAME = VALUE, or begin a comment with #."));
  if (wants_header != (self->section == SECTION_HEADER))
    return TRUE;

  if (!g_hash_table_add (self->seen, g_strdup_printf ("%d %s", self->section, line->name)))
    return SB_REFUSE (error, _ ("%s is named twice. Remove one of them."), line->name);
  return wants_header ? read_header_key (self, line, error)
                      : read_value (self, line->name, line->value, error);
}

static gboolean
read_lines (Reader *self,
            const GArray *lines,
            const char *name,
            gboolean wants_header,
            GError **error)
{
  self->section = SECTION_NONE;
  for (guint i = 0; i < lines->len; i++)
    {
      const SbIniLine *line = &g_array_index (lines, SbIniLine, i);

      if (!read_line (self, line, wants_header, error))
        {
          g_prefix_error (error, _ ("%s, line %u: "), name, line->number);
          return FALSE;
        }
    }
  return (self->has_format && self->backup->motor.dialect.protocol != NULL) ||
         SB_REFUSE (error, _ ("%s is not a Servobench backup: it names no format or no protocol."),
                    name);
}

SbBackup *
sb_backup_load (const char *path, GError **error)
{
  g_autoptr (GArray) lines = sb_ini_read (path, SB_BACKUP_MAX_BYTES, error);
  g_autofree char *name = g_filename_display_name (path);
  g_autoptr (SbBackup) self = sb_backup_new (&(SbMotor){ 0 });
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) held = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  Reader reader = { self, .seen = seen, .held = held };

  /* The header comes first wherever it stands, since it gives the values their meaning. */
  if (lines == NULL || !read_lines (&reader, lines, name, TRUE, error) ||
      !read_lines (&reader, lines, name, FALSE, error))
    return NULL;
  return g_steal_pointer (&self);
}
