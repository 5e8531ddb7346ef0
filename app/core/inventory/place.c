#include "app/core/inventory/place.h"

#include "app/core/inventory/joint.h"
#include "proto/link/adapters.h"

#include <net/if.h>
#include <stdlib.h>

#define HASH_CHARS 8

static gboolean
is_port (const SbAddress *address)
{
  return address->kind != SB_LINK_SOCKETCAN && !sb_address_is_simulated (address);
}

char *
sb_place_name_adapter (const SbAddress *address)
{
  g_autofree char *absolute = NULL;

  if (!is_port (address))
    return g_strdup (address->device);
  absolute = g_canonicalize_filename (address->device, NULL);
  return strlen (absolute) < SB_ADAPTER_BYTES ? sb_adapter_find_stable_path (absolute)
                                              : g_strdup (address->device);
}

static SbAdapterMatch
match_port (const char *path, const SbAddress *address)
{
  g_autofree char *theirs = realpath (path, NULL);
  g_autofree char *ours = is_port (address) ? realpath (address->device, NULL) : NULL;

  if (theirs == NULL)
    return SB_ADAPTER_ABSENT;
  return g_strcmp0 (theirs, ours) == 0 ? SB_ADAPTER_SAME : SB_ADAPTER_OTHER;
}

SbAdapterMatch
sb_place_match_adapter (const char *name, const SbAddress *address)
{
  if (g_str_equal (name, address->device))
    return SB_ADAPTER_SAME;
  if (*name == '\0' || sb_address_is_simulated (address) || if_nametoindex (name) != 0)
    return SB_ADAPTER_OTHER;
  return match_port (name, address);
}

static char *
make_safe (char *key)
{
  return g_strcanon (key, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-", '_');
}

static char *
make_key (const SbMotor *motor, const char *adapter)
{
  const char *protocol = motor->dialect.protocol->name;
  g_autofree char *base = g_path_get_basename (adapter);
  g_autofree char *hash = g_compute_checksum_for_string (G_CHECKSUM_SHA256, adapter, -1);

  if (*adapter == '\0')
    return g_strdup_printf ("%s-simulated-%u", protocol, motor->id);
  if (sb_motor_reports_serial (motor))
    return make_safe (g_strdup_printf ("%s-%s", protocol, motor->identity.serial));
  return make_safe (
      g_strdup_printf ("%s-%.40s-%.*s-%u", protocol, base, HASH_CHARS, hash, motor->id));
}

char *
sb_place_make_key (const SbMotor *motor, const SbAddress *address)
{
  return make_key (motor, address->device);
}

/* The last part of the adapter's name, if the key is one of this protocol and ID on any adapter. */
static char *
parse_key (const char *key, const SbMotor *motor)
{
  g_autofree char *pattern = g_strdup_printf ("^%s-(.+)-[0-9a-f]{%d}-%u$",
                                              motor->dialect.protocol->name, HASH_CHARS, motor->id);
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_RAW, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  return g_regex_match (regex, key, 0, &match) ? g_match_info_fetch (match, 1) : NULL;
}

static char *
search_folder (const char *folder, const char *key, const SbMotor *motor)
{
  g_autoptr (GDir) dir = g_dir_open (*folder != '\0' ? folder : ".", 0, NULL);
  const char *name;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    {
      g_autofree char *path = g_build_filename (folder, name, NULL);
      g_autofree char *candidate = make_key (motor, path);

      if (g_str_equal (candidate, key))
        return g_steal_pointer (&path);
    }
  return NULL;
}

/* A file of the first release has only a hash of its adapter's name, so names are tried. */
static SbAdapterMatch
match_profile (const char *key, const SbMotor *motor, const SbAddress *address)
{
  g_autofree char *absolute = g_canonicalize_filename (address->device, NULL);
  g_autofree char *given = g_path_get_dirname (absolute);
  g_autofree char *current = g_get_current_dir ();
  const char *const folders[] = {
    "/dev", "/dev/pts", "/dev/serial/by-id", "/dev/serial/by-path", given, current, ".", ""
  };
  g_autofree char *base = parse_key (key, motor);
  g_autofree char *interface_key = base != NULL ? make_key (motor, base) : NULL;
  SbJoint joint;

  if (base == NULL)
    return SB_ADAPTER_OTHER;
  if (sb_joint_load (&joint, key, NULL) && joint.adapter[0] != '\0')
    return sb_place_match_adapter (joint.adapter, address);
  if (g_str_equal (interface_key, key))
    return sb_place_match_adapter (base, address);
  for (guint i = 0; i < G_N_ELEMENTS (folders); i++)
    {
      g_autofree char *path = search_folder (folders[i], key, motor);

      if (path != NULL)
        return match_port (path, address);
    }
  return SB_ADAPTER_ABSENT;
}

static GStrv
list_matches (const SbMotor *motor, const SbAddress *address, SbAdapterMatch wanted)
{
  g_autoptr (GStrvBuilder) matches = g_strv_builder_new ();
  g_auto (GStrv) keys = sb_joint_list_keys ();

  for (guint i = 0; keys[i] != NULL; i++)
    if (!sb_address_is_simulated (address) && !sb_motor_reports_serial (motor) &&
        match_profile (keys[i], motor, address) == wanted)
      g_strv_builder_add (matches, keys[i]);
  return g_strv_builder_end (matches);
}

char *
sb_place_find_key (const SbMotor *motor, const SbAddress *address)
{
  g_autofree char *given = sb_place_make_key (motor, address);
  g_autofree char *adapter = NULL;
  g_auto (GStrv) aliases = NULL;

  if (sb_joint_exists (given))
    return g_steal_pointer (&given);
  aliases = list_matches (motor, address, SB_ADAPTER_SAME);
  adapter = sb_place_name_adapter (address);
  return aliases[0] != NULL ? g_strdup (aliases[0]) : make_key (motor, adapter);
}

char *
sb_place_find_rival (const SbMotor *motor, const SbAddress *address, guint id)
{
  SbMotor moved = *motor;
  g_autofree char *key = NULL;

  moved.id = id;
  key = sb_place_find_key (&moved, address);
  return id != motor->id && !g_str_equal (key, motor->key) && sb_joint_exists (key)
             ? g_steal_pointer (&key)
             : NULL;
}

GStrv
sb_place_list_orphans (const SbMotor *motor, const SbAddress *address)
{
  return list_matches (motor, address, SB_ADAPTER_ABSENT);
}

gboolean
sb_place_has_serial_profiles (const SbMotor *motor)
{
  g_autofree char *pattern = g_strdup_printf ("^%s-[0-9A-F]+$", motor->dialect.protocol->name);
  g_auto (GStrv) keys = sb_joint_list_keys ();

  for (guint i = 0; keys[i] != NULL; i++)
    if (g_regex_match_simple (pattern, keys[i], G_REGEX_RAW, 0))
      return TRUE;
  return FALSE;
}
