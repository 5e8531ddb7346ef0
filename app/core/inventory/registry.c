#include "app/core/inventory/registry.h"

#include "app/core/base/lock.h"
#include "app/core/base/storage.h"
#include "app/core/base/text.h"

#include <math.h>

struct SbRegistry
{
  char *path;
  gboolean is_stored;
  gboolean has_failed;
  GError *failure; /* that is yet to be reported */
  GKeyFile *file;
  char *loaded; /* as text, to tell whether anything has changed */
  GPtrArray *records;
  SbWorkQueue *writes; /* may be NULL */

  pthread_mutex_t mutex; /* for all that follows, which that queue shares */
  SbStorageLock lock;
  guint n_holds; /* on the lock: from a begin to its commit, and for each write to come */
  char *unwritten;
  GError *write_failure;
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

  self->path = sb_storage_get_motor_path (g_get_user_state_dir (), "", "units");
  self->is_stored = is_stored;
  pthread_mutex_init (&self->mutex, NULL);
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
  g_clear_error (&self->write_failure);
  pthread_mutex_destroy (&self->mutex);
  g_free (self->loaded);
  g_free (self->path);
  g_free (self);
}

void
sb_registry_set_write_queue (SbRegistry *self, SbWorkQueue *queue)
{
  self->writes = queue;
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

/* Takes `failure`, which may be NULL. */
static void
give_up_storing (SbRegistry *self, GError *failure)
{
  if (failure == NULL)
    return;
  g_debug ("Units are no longer stored: %s", failure->message);
  self->has_failed = TRUE;
  self->is_stored = FALSE;
  g_clear_error (&self->failure);
  self->failure = failure;
}

/* TRUE if the lock is ours already. Then nobody has changed the file, which may lag behind us. */
static gboolean
hold (SbRegistry *self)
{
  SB_LOCK (&self->mutex);

  give_up_storing (self, g_steal_pointer (&self->write_failure));
  return self->n_holds++ > 0;
}

/* Takes `write_failure`, which may be NULL. */
static void
release (SbRegistry *self, GError *write_failure)
{
  SB_LOCK (&self->mutex);

  if (write_failure != NULL)
    {
      g_clear_error (&self->write_failure);
      self->write_failure = write_failure;
    }
  if (--self->n_holds > 0 || self->lock < 0)
    return;
  sb_storage_unlock (self->lock);
  self->lock = -1;
}

static void
load (SbRegistry *self)
{
  g_auto (GStrv) keys = NULL;
  GError *failure = NULL;
  GKeyFile *file = sb_storage_load (self->path, &failure);

  give_up_storing (self, failure);
  if (file == NULL)
    return;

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
}

const GPtrArray *
sb_registry_read (SbRegistry *self)
{
  if (!hold (self) && self->is_stored)
    load (self);
  release (self, NULL);
  return self->records;
}

const GPtrArray *
sb_registry_begin (SbRegistry *self)
{
  GError *failure = NULL;

  if (hold (self) || !self->is_stored)
    return self->records;
  self->lock = sb_storage_lock (self->path, &failure);
  load (self);
  give_up_storing (self, failure);
  return self->records;
}

/* Takes `text`, and returns what was there. */
static char *
swap_unwritten (SbRegistry *self, char *text)
{
  SB_LOCK (&self->mutex);
  char *old = self->unwritten;

  self->unwritten = text;
  return old;
}

/* Of several commits that wait, the first writes the last one's text. */
static void
write_unwritten (gpointer data)
{
  SbRegistry *self = data;
  g_autofree char *text = swap_unwritten (self, NULL);
  GError *failure = NULL;

  if (text != NULL)
    sb_storage_save_text (text, self->path, &failure);
  release (self, failure);
}

static void
save (SbRegistry *self, const char *text)
{
  GError *failure = NULL;

  if (self->writes == NULL)
    sb_storage_save_text (text, self->path, &failure);
  else if (sb_storage_check_writable (text, self->path, &failure))
    {
      hold (self);
      g_free (swap_unwritten (self, g_strdup (text)));
      sb_work_queue_post (self->writes, write_unwritten, self);
    }
  give_up_storing (self, failure);
  g_free (self->loaded);
  self->loaded = g_strdup (text);
}

gboolean
sb_registry_commit (SbRegistry *self, GError **error)
{
  g_autofree char *text = NULL;

  for (guint i = 0; i < self->records->len; i++)
    write_record (self->file, self->records->pdata[i]);
  text = g_key_file_to_data (self->file, NULL, NULL);
  if (self->is_stored && !g_str_equal (text, self->loaded))
    save (self, text);
  release (self, NULL);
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
  GError *failure = NULL;

  /* A key that cannot be stored would be given again, to whichever unit comes next. */
  if (self->is_stored && !sb_storage_check_writable (self->loaded, self->path, &failure))
    give_up_storing (self, failure);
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
