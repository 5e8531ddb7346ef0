#include "app/core/inventory/registry.h"

#include "app/core/base/storage.h"
#include "app/core/base/text.h"

#include <math.h>

struct SbRegistry
{
  char *path; /* NULL once it is only in memory */
  gboolean has_failed;
  GError *failure; /* that is yet to be told */
  SbStorageLock lock;
  GKeyFile *file;
  char *loaded; /* as text, to tell whether anything has changed */
  GPtrArray *records;
};

#define TEXT_FIELD(name, member)                                                                   \
  {                                                                                                \
    name, G_STRUCT_OFFSET (SbUnitRecord, member), G_SIZEOF_MEMBER (SbUnitRecord, member)           \
  }

static const struct
{
  const char *name;
  glong offset;
  gsize size;
} texts[] = {
  TEXT_FIELD ("serial", serial),       TEXT_FIELD ("label", unit.label),
  TEXT_FIELD ("adapter", adapter),     TEXT_FIELD ("replaced", replaced),
  TEXT_FIELD ("profile", profile_key), TEXT_FIELD ("name", name),
};

SbRegistry *
sb_registry_new (gboolean is_stored)
{
  SbRegistry *self = g_new0 (SbRegistry, 1);

  self->path = is_stored ? sb_storage_get_motor_path (g_get_user_state_dir (), "", "units") : NULL;
  self->lock = -1;
  self->file = g_key_file_new ();
  self->records = g_ptr_array_new_with_free_func (g_free);
  return self;
}

void
sb_registry_free (SbRegistry *self)
{
  g_ptr_array_unref (self->records);
  g_key_file_unref (self->file);
  g_clear_error (&self->failure);
  g_free (self->loaded);
  g_free (self->path);
  g_free (self);
}

/* Keys become the names of files. */
static gboolean
is_key (const char *text)
{
  return strlen (text) < SB_KEY_BYTES &&
         text[strspn (text, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_")] == '\0';
}

static SbUnitRecord *
read_record (GKeyFile *file, const char *key)
{
  g_autofree SbUnitRecord *record = g_new0 (SbUnitRecord, 1);
  g_autofree char *protocol = g_key_file_get_string (file, key, "protocol", NULL);

  g_strlcpy (record->unit.key, key, sizeof record->unit.key);
  record->protocol = protocol != NULL ? sb_protocol_find (protocol, NULL) : NULL;
  record->id = g_key_file_get_integer (file, key, "id", NULL);
  record->next_id = g_key_file_get_integer (file, key, "next-id", NULL);
  record->is_fitted = g_key_file_get_boolean (file, key, "fitted", NULL);
  record->replaces_profile = g_key_file_get_boolean (file, key, "replaces-profile", NULL);
  record->has_own_name = g_key_file_get_boolean (file, key, "has-own-name", NULL);
  for (guint i = 0; i < G_N_ELEMENTS (texts); i++)
    {
      g_autofree char *text = g_key_file_get_string (file, key, texts[i].name, NULL);

      if (text != NULL)
        sb_text_copy (G_STRUCT_MEMBER_P (record, texts[i].offset), text, texts[i].size);
    }
  return record->protocol != NULL && is_key (key) && is_key (record->profile_key)
             ? g_steal_pointer (&record)
             : NULL;
}

static void
write_record (GKeyFile *file, const SbUnitRecord *record)
{
  const char *key = record->unit.key;

  g_key_file_set_string (file, key, "protocol", record->protocol->name);
  g_key_file_set_integer (file, key, "id", (int) record->id);
  g_key_file_set_integer (file, key, "next-id", (int) record->next_id);
  g_key_file_set_boolean (file, key, "fitted", record->is_fitted);
  g_key_file_set_boolean (file, key, "replaces-profile", record->replaces_profile);
  g_key_file_set_boolean (file, key, "has-own-name", record->has_own_name);
  for (guint i = 0; i < G_N_ELEMENTS (texts); i++)
    g_key_file_set_string (file, key, texts[i].name, (const char *) record + texts[i].offset);
}

static void
give_up_storing (SbRegistry *self)
{
  self->has_failed = TRUE;
  g_clear_pointer (&self->path, g_free);
}

const GPtrArray *
sb_registry_read (SbRegistry *self)
{
  g_auto (GStrv) keys = NULL;
  GKeyFile *file;

  if (self->path == NULL)
    return self->records;
  file = sb_storage_load (self->path, self->failure == NULL ? &self->failure : NULL);
  if (self->failure != NULL)
    give_up_storing (self);
  if (file == NULL)
    return self->records;

  g_key_file_unref (self->file);
  self->file = file;
  g_free (self->loaded);
  self->loaded = g_key_file_to_data (file, NULL, NULL);
  keys = g_key_file_get_groups (file, NULL);
  g_ptr_array_set_size (self->records, 0);
  for (guint i = 0; keys[i] != NULL; i++)
    {
      SbUnitRecord *record = read_record (file, keys[i]);

      if (record != NULL)
        g_ptr_array_add (self->records, record);
    }
  return self->records;
}

const GPtrArray *
sb_registry_begin (SbRegistry *self)
{
  if (self->path != NULL)
    self->lock = sb_storage_lock (self->path, &self->failure);
  return sb_registry_read (self);
}

gboolean
sb_registry_commit (SbRegistry *self, GError **error)
{
  g_autofree char *text = NULL;

  for (guint i = 0; i < self->records->len; i++)
    write_record (self->file, self->records->pdata[i]);
  text = g_key_file_to_data (self->file, NULL, NULL);
  if (self->path != NULL && !g_str_equal (text, self->loaded) &&
      !sb_storage_save_text (text, self->path, &self->failure))
    give_up_storing (self);
  if (self->lock >= 0)
    sb_storage_unlock (self->lock);
  self->lock = -1;
  if (self->failure == NULL || error == NULL)
    return self->failure == NULL;
  g_propagate_error (error, g_steal_pointer (&self->failure));
  return FALSE;
}

SbUnitRecord *
sb_registry_find (SbRegistry *self, const char *key)
{
  for (guint i = 0; i < self->records->len; i++)
    if (g_str_equal (((SbUnitRecord *) self->records->pdata[i])->unit.key, key))
      return self->records->pdata[i];
  return NULL;
}

SbUnitRecord *
sb_registry_add (SbRegistry *self, const char *stem, gboolean is_own)
{
  SbUnitRecord *record = g_new0 (SbUnitRecord, 1);
  char *key = record->unit.key;

  /* A key that cannot be stored would be given again, to whichever unit comes next. */
  if (self->path != NULL && !sb_storage_save_text (self->loaded, self->path, &self->failure))
    give_up_storing (self);
  g_strlcpy (key, stem, SB_KEY_BYTES);
  if (self->has_failed && !is_own)
    g_snprintf (key, SB_KEY_BYTES, "%.96s_%08x", stem, g_random_int ());
  for (guint n = 2; g_key_file_has_group (self->file, key); n++)
    g_snprintf (key, SB_KEY_BYTES, "%.96s_%u", stem, n);
  g_ptr_array_add (self->records, record);
  return record;
}

GKeyFile *
sb_registry_get_file (SbRegistry *self)
{
  return self->file;
}
