#include "app/core/bus/shadow-file.h"

#include "app/core/base/storage.h"
#include "app/core/bus/offload.h"

#define ZERO_GROUP "zero"
#define IMAGE_PREFIX "block-"
#define HELD_GROUP "held"

struct SbShadowFile
{
  SbBus *bus;
  SbWriteCache *cache;
  char *path;
  GKeyFile *file;
  char *saved;   /* its text when it was last loaded or saved; NULL before that */
  GError *error; /* of offloaded work */
};

SbShadowFile *
sb_shadow_file_new (SbBus *bus, guint handle)
{
  SbShadowFile *self = g_new0 (SbShadowFile, 1);

  self->file = g_key_file_new ();
  self->bus = bus;
  self->cache = sb_bus_get_offload (bus)->cache;
  self->path = sb_storage_get_motor_path (g_get_user_state_dir (), "written",
                                          sb_bus_get_motor (bus, handle)->unit.key);
  return self;
}

void
sb_shadow_file_free (SbShadowFile *self)
{
  g_clear_pointer (&self->file, g_key_file_unref);
  g_free (self->saved);
  g_free (self->path);
  g_free (self);
}

static gboolean
offload (SbShadowFile *self, SbWorkFunc func, GError **error)
{
  sb_bus_offload (self->bus, func, self);
  if (self->error == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&self->error));
  return FALSE;
}

static void
load (gpointer data)
{
  SbShadowFile *self = data;

  g_key_file_unref (self->file);
  self->file = sb_write_cache_load (self->cache, self->path, &self->error);
}

SbShadowFile *
sb_shadow_file_load (SbBus *bus, guint handle, GError **error)
{
  g_autoptr (SbShadowFile) self = sb_shadow_file_new (bus, handle);

  if (!offload (self, load, error))
    return NULL;
  self->saved = g_key_file_to_data (self->file, NULL, NULL);
  return g_steal_pointer (&self);
}

static void
check_writable (gpointer data)
{
  SbShadowFile *self = data;

  sb_write_cache_check_writable (self->cache, self->file, self->path, &self->error);
}

static gboolean
save (SbShadowFile *self, gboolean waits, GError **error)
{
  g_autofree char *text = g_key_file_to_data (self->file, NULL, NULL);
  gboolean has_changed = g_strcmp0 (text, self->saved) != 0;

  if ((has_changed && waits) || !sb_write_cache_check (self->cache, self->path, NULL))
    {
      if (!sb_bus_save_file (self->bus, self->file, self->path, error))
        return FALSE;
    }
  else if (!offload (self, check_writable, error))
    return FALSE;
  else if (has_changed)
    sb_write_cache_save (self->cache, self->file, self->path);
  g_free (self->saved);
  self->saved = g_steal_pointer (&text);
  return TRUE;
}

gboolean
sb_shadow_file_save (SbShadowFile *self, GError **error)
{
  return save (self, TRUE, error);
}

gboolean
sb_shadow_file_save_behind (SbShadowFile *self, GError **error)
{
  return save (self, FALSE, error);
}

static double
get_raw (SbShadowFile *self, const SbParameter *parameter, const char *key)
{
  SbStore store = parameter->registers[SB_STORE_ROM].block != 0 ? SB_STORE_ROM : SB_STORE_RAM;
  g_autoptr (GError) error = NULL;
  double raw = g_key_file_get_double (self->file, parameter->info->name, key, &error);

  /* It may be sent to the motor, so nothing that the wire cannot carry is believed. */
  return error == NULL && sb_parameter_can_hold (parameter, store, raw) ? raw : NAN;
}

SbEntry
sb_shadow_file_get (SbShadowFile *self, const SbParameter *parameter)
{
  int proof = g_key_file_get_integer (self->file, parameter->info->name, "proof", NULL);

  return (SbEntry){ get_raw (self, parameter, "rom"),
                    CLAMP (proof, SB_PROOF_PRESUMED, SB_PROOF_PROVEN),
                    get_raw (self, parameter, "ram"), get_raw (self, parameter, "unstored") };
}

void
sb_shadow_file_set (SbShadowFile *self, const SbParameter *parameter, const SbEntry *entry)
{
  const char *group = parameter->info->name;

  g_key_file_remove_group (self->file, group, NULL);
  if (isnan (entry->rom))
    return;
  g_key_file_set_double (self->file, group, "rom", entry->rom);
  g_key_file_set_integer (self->file, group, "proof", entry->proof);
  if (!isnan (entry->ram))
    g_key_file_set_double (self->file, group, "ram", entry->ram);
  if (!isnan (entry->unstored))
    g_key_file_set_double (self->file, group, "unstored", entry->unstored);
}

static char *
make_held_key (const SbParameter *parameter, SbStore store)
{
  return g_strconcat (store == SB_STORE_RAM ? "ram." : "rom.", parameter->info->name, NULL);
}

double
sb_shadow_file_get_held (SbShadowFile *self, const SbParameter *parameter, SbStore store)
{
  g_autofree char *key = make_held_key (parameter, store);
  g_autoptr (GError) error = NULL;
  double raw = g_key_file_get_double (self->file, HELD_GROUP, key, &error);

  return error == NULL ? raw : NAN;
}

gboolean
sb_shadow_file_note_held (SbShadowFile *self,
                          const SbParameter *parameter,
                          SbStore store,
                          double raw)
{
  g_autofree char *key = make_held_key (parameter, store);

  if (!isfinite (raw) || sb_parameter_is_in_range (parameter, store, raw) ||
      sb_shadow_file_get_held (self, parameter, store) == raw)
    return FALSE;
  g_key_file_set_double (self->file, HELD_GROUP, key, raw);
  return TRUE;
}

void
sb_shadow_file_forget_writes (SbShadowFile *self)
{
  g_auto (GStrv) groups = g_key_file_get_groups (self->file, NULL);

  for (guint i = 0; groups[i] != NULL; i++)
    if (!g_str_equal (groups[i], ZERO_GROUP) && !g_str_equal (groups[i], HELD_GROUP))
      g_key_file_remove_group (self->file, groups[i], NULL);
}

double
sb_shadow_file_get_old_zero (SbShadowFile *self)
{
  g_autoptr (GError) error = NULL;
  int offset = g_key_file_get_integer (self->file, ZERO_GROUP, "old-offset", &error);

  return error == NULL && offset >= 0 && offset <= G_MAXUINT16 ? (double) offset : NAN;
}

void
sb_shadow_file_set_old_zero (SbShadowFile *self, double offset)
{
  g_key_file_set_integer (self->file, ZERO_GROUP, "old-offset", (int) offset);
}

gboolean
sb_shadow_file_get_image (SbShadowFile *self,
                          guint8 block,
                          const guint8 *rom,
                          guint8 *ram,
                          gsize length)
{
  g_autofree char *group = g_strdup_printf (IMAGE_PREFIX "%02X", block);
  g_autofree char *old_rom = g_key_file_get_string (self->file, group, "rom", NULL);
  g_autofree char *image = g_key_file_get_string (self->file, group, "ram", NULL);
  g_autofree char *present_rom = sb_bytes_to_hex (rom, length);

  if (g_strcmp0 (old_rom, present_rom) != 0 || image == NULL ||
      strlen (image) != strlen (present_rom) ||
      !g_regex_match_simple ("^([0-9A-F]{2} )*[0-9A-F]{2}$", image, 0, 0))
    return FALSE;
  for (gsize i = 0; i < length; i++)
    ram[i] = (guint8) g_ascii_strtoull (image + 3 * i, NULL, 16);
  return TRUE;
}

void
sb_shadow_file_set_image (SbShadowFile *self,
                          guint8 block,
                          const guint8 *rom,
                          const guint8 *ram,
                          gsize length)
{
  g_autofree char *group = g_strdup_printf (IMAGE_PREFIX "%02X", block);
  g_autofree char *rom_text = NULL;
  g_autofree char *ram_text = NULL;

  g_key_file_remove_group (self->file, group, NULL);
  if (ram == NULL)
    return;
  rom_text = sb_bytes_to_hex (rom, length);
  ram_text = sb_bytes_to_hex (ram, length);
  g_key_file_set_string (self->file, group, "rom", rom_text);
  g_key_file_set_string (self->file, group, "ram", ram_text);
}

gboolean
sb_shadow_file_forget_images (SbShadowFile *self)
{
  g_auto (GStrv) groups = g_key_file_get_groups (self->file, NULL);
  gboolean had_any = FALSE;

  for (guint i = 0; groups[i] != NULL; i++)
    if (g_str_has_prefix (groups[i], IMAGE_PREFIX))
      had_any |= g_key_file_remove_group (self->file, groups[i], NULL);
  return had_any;
}
