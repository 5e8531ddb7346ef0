/* Profiles: one that loads can be saved, then loads with the same values, and is refused once it
 * has lost its end. */
#include "app/core/inventory/joint.h"
#include "tests/fuzz/targets.h"

#include <glib/gstdio.h>
#include <math.h>

#define KEY "fuzz"

static void
store (const char *bytes, gsize length)
{
  g_autofree char *path = sb_joint_get_path (KEY);
  g_autofree char *folder = g_path_get_dirname (path);

  g_mkdir_with_parents (folder, 0700);
  g_unlink (path);
  g_assert_true (g_file_set_contents_full (path, bytes, (gssize) length, G_FILE_SET_CONTENTS_NONE,
                                           0600, NULL));
}

static void
assert_same (double a, double b)
{
  g_assert_true (isnan (a) ? isnan (b) : fabs (a - b) <= fabs (a) * 1e-9);
}

void
fuzz_profile (const guint8 *bytes, gsize length)
{
  g_autofree char *path = sb_joint_get_path (KEY);
  g_autofree char *saved = NULL;
  g_autoptr (GError) error = NULL;
  gsize saved_length;
  gboolean sound;
  SbJoint joint;
  SbJoint copy;

  store ((const char *) bytes, length);
  sound = sb_joint_load (&joint, KEY, &error);
  fuzz_assert_outcome (sound, error);
  if (!sound)
    return;
  fuzz_assert_line (joint.profile.name);
  g_assert_true (sb_joint_save (&joint, &joint, KEY, NULL));
  g_assert_true (g_file_get_contents (path, &saved, &saved_length, NULL));
  sb_joint_load (&copy, KEY, &error);
  g_assert_no_error (error);
  g_assert_cmpstr (copy.profile.name, ==, joint.profile.name);
  assert_same (joint.profile.ratio, copy.profile.ratio);
  assert_same (joint.profile.torque_constant, copy.profile.torque_constant);
  for (SbBound bound = 0; bound < SB_N_BOUNDS; bound++)
    assert_same (joint.envelope.bounds[bound], copy.envelope.bounds[bound]);

  store (saved, length % (saved_length - 1));
  g_assert_false (sb_joint_load (&copy, KEY, NULL));
}
