#include "app/core/base/write-cache.h"

#include "app/core/base/lock.h"
#include "app/core/base/storage.h"

typedef struct
{
  SbWriteCache *cache;
  char *path;
  char *text; /* NULL once the disk has it */
  gboolean is_queued;
  GError *failure;
} Entry;

struct SbWriteCache
{
  SbWorkQueue *queue;
  pthread_mutex_t mutex; /* for the entries, which are never removed */
  GHashTable *entries;   /* by path */
};

static void
free_entry (gpointer data)
{
  Entry *entry = data;

  g_clear_error (&entry->failure);
  g_free (entry->text);
  g_free (entry->path);
  g_free (entry);
}

SbWriteCache *
sb_write_cache_new (SbWorkQueue *queue)
{
  SbWriteCache *self = g_new0 (SbWriteCache, 1);

  self->queue = queue;
  self->entries = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, free_entry);
  pthread_mutex_init (&self->mutex, NULL);
  return self;
}

void
sb_write_cache_free (SbWriteCache *self)
{
  if (self->queue != NULL)
    sb_work_queue_drain (self->queue);
  g_hash_table_unref (self->entries);
  pthread_mutex_destroy (&self->mutex);
  g_free (self);
}

/* With the mutex held. */
static Entry *
get_entry (SbWriteCache *self, const char *path)
{
  Entry *entry = g_hash_table_lookup (self->entries, path);

  if (entry != NULL)
    return entry;
  entry = g_new0 (Entry, 1);
  *entry = (Entry){ self, g_strdup (path) };
  g_hash_table_insert (self->entries, entry->path, entry);
  return entry;
}

static char *
begin_write (Entry *entry)
{
  SB_LOCK (&entry->cache->mutex);

  entry->is_queued = FALSE;
  return g_strdup (entry->text);
}

/* Takes `failure`, which may be NULL. */
static void
end_write (Entry *entry, GError *failure)
{
  SB_LOCK (&entry->cache->mutex);

  g_clear_error (&entry->failure);
  entry->failure = failure;
  /* From now on another program's changes show. */
  if (failure == NULL && !entry->is_queued)
    g_clear_pointer (&entry->text, g_free);
}

static void
write_entry (gpointer data)
{
  Entry *entry = data;
  g_autofree char *text = begin_write (entry);
  GError *failure = NULL;

  if (text != NULL && !sb_storage_save_text (text, entry->path, &failure))
    g_debug ("A write behind failed: %s", failure->message);
  end_write (entry, failure);
}

/* Takes `text`. Returns the entry if it has yet to be queued. */
static Entry *
set_text (SbWriteCache *self, const char *path, char *text)
{
  SB_LOCK (&self->mutex);
  Entry *entry = get_entry (self, path);
  gboolean was_queued = entry->is_queued;

  g_free (entry->text);
  entry->text = text;
  entry->is_queued = TRUE;
  return was_queued ? NULL : entry;
}

void
sb_write_cache_save (SbWriteCache *self, GKeyFile *file, const char *path)
{
  Entry *entry = set_text (self, path, g_key_file_to_data (file, NULL, NULL));

  if (entry != NULL && self->queue != NULL)
    sb_work_queue_post (self->queue, write_entry, entry);
}

gboolean
sb_write_cache_check (SbWriteCache *self, const char *path, GError **error)
{
  SB_LOCK (&self->mutex);
  const GError *failure = get_entry (self, path)->failure;

  if (failure != NULL)
    g_propagate_error (error, g_error_copy (failure));
  return failure == NULL;
}

void
sb_write_cache_discard (SbWriteCache *self, const char *path)
{
  SB_LOCK (&self->mutex);
  Entry *entry = get_entry (self, path);

  g_clear_pointer (&entry->text, g_free);
  g_clear_error (&entry->failure);
}

static char *
dup_text (SbWriteCache *self, const char *path)
{
  SB_LOCK (&self->mutex);

  return g_strdup (get_entry (self, path)->text);
}

gboolean
sb_write_cache_exists (SbWriteCache *self, const char *path)
{
  g_autofree char *text = dup_text (self, path);

  return text != NULL || (self->queue != NULL && g_file_test (path, G_FILE_TEST_EXISTS));
}

GKeyFile *
sb_write_cache_load (SbWriteCache *self, const char *path, GError **error)
{
  g_autofree char *text = dup_text (self, path);
  GKeyFile *file;

  if (text == NULL && self->queue != NULL)
    return sb_storage_load (path, error);
  file = g_key_file_new ();
  if (text != NULL)
    g_key_file_load_from_data (file, text, strlen (text), G_KEY_FILE_KEEP_COMMENTS, NULL);
  return file;
}

gboolean
sb_write_cache_check_writable (SbWriteCache *self, GKeyFile *file, const char *path, GError **error)
{
  g_autofree char *text = g_key_file_to_data (file, NULL, NULL);

  return self->queue == NULL || sb_storage_check_writable (text, path, error);
}
