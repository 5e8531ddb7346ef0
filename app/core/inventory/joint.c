#include "app/core/inventory/joint.h"

#include "app/core/base/storage.h"
#include "app/core/base/text-file.h"
#include "app/core/base/text.h"
#include "proto/error.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <math.h>

#define FORMAT 1
#define SUFFIX ".ini"
#define MAX_BYTES 65536
#define ALL_BOUNDS ((1U << SB_N_BOUNDS) - 1)

/* The first release wrote neither the header nor the end, and only the sections that were set. */
typedef enum
{
  SECTION_HEADER,
  SECTION_PROFILE,
  SECTION_ENVELOPE,
  SECTION_END,
  N_SECTIONS,
} Section;

static const char *const sections[N_SECTIONS] = { "servobench-profile", "profile", "rotor-envelope",
                                                  "end" };

/* In the order in which they are written. */
typedef enum
{
  FIELD_FORMAT,
  FIELD_ADAPTER,
  FIELD_NAME,
  FIELD_SERIES,
  FIELD_RATIO,
  FIELD_ENCODER_BITS,
  FIELD_TORQUE_CONSTANT,
  FIELD_FIRST_BOUND,
  N_FIELDS = FIELD_FIRST_BOUND + SB_N_BOUNDS,
} Field;

typedef struct
{
  SbJoint joint;
  guint fields; /* a bit for each that was read */
  guint sections;
  Section section;
  char *comments[N_FIELDS + 1]; /* the user's, before each field and after the last */
} Reader;

static void
clear_reader (Reader *self)
{
  for (guint i = 0; i < G_N_ELEMENTS (self->comments); i++)
    g_free (self->comments[i]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Reader, clear_reader)

static const char *
get_field_name (Field field)
{
  static const char *const names[] = { "format", "adapter",      "name",           "series",
                                       "ratio",  "encoder-bits", "torque-constant" };

  return field < FIELD_FIRST_BOUND ? names[field] : sb_bound_get_name (field - FIELD_FIRST_BOUND);
}

static Section
get_section (Field field)
{
  if (field < FIELD_NAME)
    return SECTION_HEADER;
  return field < FIELD_FIRST_BOUND ? SECTION_PROFILE : SECTION_ENVELOPE;
}

SbJoint
sb_joint_get_default (const char *key)
{
  const SbProtocol *found = NULL;

  for (const SbProtocol *const *protocol = sb_protocols_list (); *protocol != NULL; protocol++)
    if (g_str_has_prefix (key, (*protocol)->name) &&
        (found == NULL || strlen ((*protocol)->name) > strlen (found->name)))
      found = *protocol;
  return (SbJoint){ .envelope = sb_envelope_get_default (found) };
}

char *
sb_joint_get_path (const char *key)
{
  return sb_storage_get_motor_path (g_get_user_config_dir (), "motors", key);
}

/* What cannot be looked at, and a link that leads nowhere, may stand for a profile. */
gboolean
sb_joint_exists (const char *key)
{
  g_autofree char *path = sb_joint_get_path (key);
  GStatBuf status;

  return g_lstat (path, &status) == 0 || (errno != ENOENT && errno != ENOTDIR);
}

static gint
compare_texts (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

GStrv
sb_joint_list_keys (void)
{
  g_autofree char *path = sb_joint_get_path ("");
  g_autofree char *folder = g_path_get_dirname (path);
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  GPtrArray *keys = g_ptr_array_new ();
  const char *name;

  while (dir != NULL && (name = g_dir_read_name (dir)) != NULL)
    if (g_str_has_suffix (name, SUFFIX) && strlen (name) < SB_KEY_BYTES)
      g_ptr_array_add (keys, g_strndup (name, strlen (name) - strlen (SUFFIX)));
  g_ptr_array_sort (keys, compare_texts);
  g_ptr_array_add (keys, NULL);
  return (GStrv) g_ptr_array_free (keys, FALSE);
}

/* As in GLib's key files, a backslash is written twice. */
static char *
replace (const char *text, const char *old, const char *new)
{
  GString *replaced = g_string_new (text);

  g_string_replace (replaced, old, new, 0);
  return g_string_free (replaced, FALSE);
}

/* Unlike other values, a name keeps its wide signs, and a "#" or ";" within quotes or a word. */
static char *
bare_name (char *text)
{
  static const char *const patterns[] = { "^([\"'])(.*)\\1$", "^([\"'])(.*?)\\1\\s*[#;]",
                                          "^()(.*?)\\s[#;]" };

  for (guint i = 0; i < G_N_ELEMENTS (patterns); i++)
    {
      g_autoptr (GRegex) regex = g_regex_new (patterns[i], G_REGEX_RAW, 0, NULL);
      g_autoptr (GMatchInfo) match = NULL;
      int start;
      int end;

      if (g_regex_match (regex, text, 0, &match) && g_match_info_fetch_pos (match, 2, &start, &end))
        {
          text[end] = '\0';
          return text + start;
        }
    }
  return text;
}

static gboolean
may_end_in_half_a_value (const SbIniLine *line)
{
  return line->kind == SB_INI_ENTRY && !line->has_line_end &&
         g_ascii_strcasecmp (line->value, "none") != 0 &&
         !g_str_equal (line->name, get_field_name (FIELD_ENCODER_BITS));
}

static gboolean
read_field (Reader *self, Field field, const SbIniLine *line, GError **error)
{
  SbJoint *joint = &self->joint;
  g_autofree char *text = replace (line->text, "\\\\", "\\");
  const char *bounds[SB_N_BOUNDS] = { 0 };
  double format;

  if (field == FIELD_FORMAT)
    return (sb_parse_number (line->value, &format, NULL) && format == FORMAT) ||
           SB_REFUSE (error, _ ("This version reads only profile format %d."), FORMAT);
  if (field == FIELD_ADAPTER)
    {
      sb_text_copy (joint->adapter, bare_name (text), sizeof joint->adapter);
      return TRUE;
    }
  /* The first release wrote a name as it was. */
  if (field == FIELD_NAME)
    return sb_profile_set (&joint->profile, line->name,
                           self->sections & 1U << SECTION_HEADER ? bare_name (text) : text, error);
  if (field < FIELD_FIRST_BOUND)
    return sb_profile_set (&joint->profile, line->name, line->value, error);
  if (*line->value == '\0')
    return SB_REFUSE (error, _ ("%s has no value. Enter a number, or “none”."), line->name);
  joint->last_bound = field - FIELD_FIRST_BOUND;
  joint->ends_in_bound = may_end_in_half_a_value (line) && !(self->sections & 1U << SECTION_END);
  bounds[joint->last_bound] = line->value;
  return sb_envelope_set (&joint->envelope, bounds, 1, error);
}

static gboolean
read_section (Reader *self, const char *name, GError **error)
{
  for (self->section = 0; self->section < N_SECTIONS; self->section++)
    if (g_str_equal (name, sections[self->section]))
      {
        self->sections |= 1U << self->section;
        return TRUE;
      }
  return SB_REFUSE (error, _ ("“%s” is not a section of a profile. Check its spelling."), name);
}

static gboolean
read_entry (Reader *self, const SbIniLine *line, GError **error)
{
  Field field = 0;

  while (field < N_FIELDS && !g_str_equal (get_field_name (field), line->name))
    field++;
  /* What is added to the file with >> lands after its end. */
  if (field == N_FIELDS || (self->section != get_section (field) && self->section != SECTION_END))
    return SB_REFUSE (error, _ ("“%s” is not a key of this section. Check its spelling."),
                      line->name);
  if (self->fields & 1U << field)
    return SB_REFUSE (error, _ ("%s is named twice. Remove one of them."), line->name);
  self->fields |= 1U << field;
  self->comments[field] = g_steal_pointer (&self->comments[N_FIELDS]);
  return read_field (self, field, line, error);
}

static gboolean
read_line (Reader *self, const SbIniLine *line, GError **error)
{
  g_autofree char *earlier = NULL;

  switch (line->kind)
    {
    case SB_INI_COMMENT:
      earlier = self->comments[N_FIELDS];
      self->comments[N_FIELDS] =
          g_strconcat (earlier != NULL ? earlier : "", line->text, "\n", NULL);
      return TRUE;
    case SB_INI_SECTION:
      return read_section (self, line->name, error);
    case SB_INI_ENTRY:
      return read_entry (self, line, error);
    default:
      return SB_REFUSE (error, _ ("Write a value as NAME = VALUE, or begin a comment with #."));
    }
}

/* With digits missing, a number is nearer to 0. That narrows an upper bound which is not negative,
 * and a lower one which is. */
static gboolean
cut_would_tighten (const Reader *self)
{
  SbBound bound = self->joint.last_bound;
  gboolean is_negative = signbit (self->joint.envelope.bounds[bound]) != 0;

  return self->section == SECTION_ENVELOPE && self->fields >> FIELD_FIRST_BOUND == ALL_BOUNDS &&
         is_negative == (bound == SB_BOUND_TRAVEL_MIN);
}

/* A file with no mark at its end was written a whole section at a time. So it is cut if its last
 * section has the first fields but not the rest, or if it ends in what may be half a number and
 * that could do harm. It had no torque constant. */
static gboolean
looks_cut (const Reader *self, const SbIniLine *last)
{
  gboolean has_gap = FALSE;

  if (may_end_in_half_a_value (last))
    return !cut_would_tighten (self);
  for (Field field = 0; field < N_FIELDS; field++)
    if (get_section (field) == self->section && field != FIELD_TORQUE_CONSTANT)
      {
        if (!(self->fields & 1U << field))
          has_gap = TRUE;
        else if (has_gap)
          return FALSE;
      }
  return has_gap;
}

static gboolean
refuse_cut (GError **error)
{
  return SB_REFUSE (error, _ ("The file is cut short. If nothing is missing, add the line [end]."));
}

/* Of a last line that stops before its value. */
static gboolean
is_stump (const Reader *self, const SbIniLine *last)
{
  return !last->has_line_end && !(self->sections & 1U << SECTION_END) &&
         (last->kind == SB_INI_INVALID || (self->section == SECTION_ENVELOPE &&
                                           *last->value == '\0' && last->kind == SB_INI_ENTRY));
}

static gboolean
check_whole (const Reader *self, const SbIniLine *last, GError **error)
{
  gboolean has_header = (self->sections & 1U << SECTION_HEADER) != 0;

  if (self->fields == 0 ||
      (!(self->sections & 1U << SECTION_END) && (has_header || looks_cut (self, last))))
    return refuse_cut (error);
  for (Field field = FIELD_RATIO; has_header && field < N_FIELDS; field++)
    if (!(self->fields & 1U << field) && field != FIELD_ENCODER_BITS &&
        field != FIELD_TORQUE_CONSTANT)
      return SB_REFUSE (error, _ ("The line for %s is missing."), get_field_name (field));
  return TRUE;
}

static gboolean
read_file (Reader *self, const char *key, GError **error)
{
  g_autofree char *path = sb_joint_get_path (key);
  g_autofree char *name = g_filename_display_name (path);
  g_autoptr (GArray) lines = NULL;

  self->joint = sb_joint_get_default (key);
  self->section = N_SECTIONS;
  if (!sb_joint_exists (key))
    return TRUE;
  if ((lines = sb_ini_read (path, MAX_BYTES, error)) == NULL)
    return FALSE;
  for (guint i = 0; i < lines->len; i++)
    {
      const SbIniLine *line = &g_array_index (lines, SbIniLine, i);
      gboolean is_last = i + 1 == lines->len;

      if ((is_last && is_stump (self, line) && !refuse_cut (error)) ||
          !read_line (self, line, error) || (is_last && !check_whole (self, line, error)))
        {
          g_prefix_error (error, _ ("%s, line %u: "), name, line->number);
          return FALSE;
        }
    }
  return lines->len > 0 || SB_REFUSE (error, _ ("%s is empty."), name);
}

gboolean
sb_joint_load (SbJoint *self, const char *key, GError **error)
{
  g_auto (Reader) reader = { 0 };
  gboolean sound = read_file (&reader, key, error);

  *self = sound ? reader.joint : sb_joint_get_default (key);
  return sound;
}

static char *
format_if_set (double value)
{
  return value > 0 ? sb_format_number (value) : g_strdup ("");
}

static char *
format_field (const SbJoint *joint, Field field)
{
  const SbProfile *profile = &joint->profile;
  g_autofree char *name = NULL;
  double bound;

  switch (field)
    {
    case FIELD_FORMAT:
      return sb_format_number (FORMAT);
    case FIELD_ADAPTER:
      return replace (joint->adapter, "\\", "\\\\");
    case FIELD_NAME:
      name = replace (profile->name, "\\", "\\\\");
      return g_strdup_printf (strpbrk (name, "#;\"'") != NULL ? "\"%s\"" : "%s", name);
    case FIELD_SERIES:
      return g_strdup (profile->series != NULL ? profile->series->name : "");
    case FIELD_RATIO:
      return format_if_set (profile->ratio);
    case FIELD_ENCODER_BITS:
      return format_if_set (profile->encoder_bits);
    case FIELD_TORQUE_CONSTANT:
      return format_if_set (profile->torque_constant);
    default:
      bound = joint->envelope.bounds[field - FIELD_FIRST_BOUND];
      return isnan (bound) ? g_strdup ("none") : sb_format_number (bound);
    }
}

static gboolean
write_file (const Reader *self, const char *path, GError **error)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (Field field = 0; field < N_FIELDS; field++)
    {
      g_autofree char *value = format_field (&self->joint, field);

      /* Most profiles have none, and so stay readable by a version that does not know the key. */
      if (field == FIELD_TORQUE_CONSTANT && *value == '\0' && self->comments[field] == NULL)
        continue;
      if (field == 0 || get_section (field) != get_section (field - 1))
        g_string_append_printf (text, "%s[%s]\n", field > 0 ? "\n" : "",
                                sections[get_section (field)]);
      g_string_append_printf (text, "%s%s=%s\n",
                              self->comments[field] != NULL ? self->comments[field] : "",
                              get_field_name (field), value);
    }
  g_string_append_printf (text, "%s\n[%s]\n",
                          self->comments[N_FIELDS] != NULL ? self->comments[N_FIELDS] : "",
                          sections[SECTION_END]);
  return sb_storage_save_text (text->str, path, error);
}

static void
take_changes (SbJoint *self, const SbJoint *before, const SbJoint *after)
{
  const SbProfile *old = &before->profile;
  const SbProfile *new = &after->profile;

  if (self->adapter[0] == '\0')
    g_strlcpy (self->adapter, after->adapter, sizeof self->adapter);
  if (!g_str_equal (old->name, new->name))
    g_strlcpy (self->profile.name, new->name, sizeof self->profile.name);
  if (old->series != new->series)
    self->profile.series = new->series;
  if (old->ratio != new->ratio)
    self->profile.ratio = new->ratio;
  if (old->encoder_bits != new->encoder_bits)
    self->profile.encoder_bits = new->encoder_bits;
  if (old->torque_constant != new->torque_constant)
    self->profile.torque_constant = new->torque_constant;
  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    if (!sb_envelope_agrees (&before->envelope, &after->envelope, bound))
      self->envelope.bounds[bound] = after->envelope.bounds[bound];
}

gboolean
sb_joint_save (const SbJoint *before, const SbJoint *after, const char *key, GError **error)
{
  g_autofree char *path = sb_joint_get_path (key);
  g_auto (SbStorageLock) lock = sb_storage_lock (path, error);
  g_auto (Reader) reader = { 0 };

  if (lock < 0 || !read_file (&reader, key, error))
    return FALSE;
  take_changes (&reader.joint, before, after);
  /* One end of the travel may be ours, and the other another program's. */
  return sb_envelope_set (&reader.joint.envelope, (const char *[SB_N_BOUNDS]){ 0 }, 1, error) &&
         write_file (&reader, path, error);
}

gboolean
sb_joint_set_aside (const char *key, GError **error)
{
  g_autofree char *path = sb_joint_get_path (key);
  g_autofree char *aside = g_strconcat (path, "~", NULL);

  for (guint n = 2; g_file_test (aside, G_FILE_TEST_EXISTS); n++)
    {
      g_free (aside);
      aside = g_strdup_printf ("%s.%u~", path, n);
    }
  if (g_rename (path, aside) == 0 || errno == ENOENT)
    return TRUE;
  g_set_error (error, SB_ERROR, SB_ERROR_FAILED, _ ("Cannot replace %s: %s."), path,
               g_strerror (errno));
  return FALSE;
}

gboolean
sb_joint_replace (const SbJoint *self, const char *key, GError **error)
{
  g_autofree char *path = sb_joint_get_path (key);
  g_auto (SbStorageLock) lock = sb_storage_lock (path, error);

  return lock >= 0 && sb_joint_set_aside (key, error) &&
         write_file (&(Reader){ .joint = *self }, path, error);
}
