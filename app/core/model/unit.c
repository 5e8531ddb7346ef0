#include "app/core/model/unit.h"

#include "app/core/base/text.h"
#include "proto/error.h"

#include <glib/gi18n.h>

gboolean
sb_claim_set_label (SbClaim *self, const char *text, GError **error)
{
  g_autofree char *plain = sb_text_normalize (text);
  g_autofree char *label = g_strstrip (sb_text_make_printable (plain));

  if (*label == '\0' || g_utf8_strlen (label, -1) > SB_SERIAL_MAX_CHARS)
    return SB_REFUSE (error, _ ("A serial number must have 1 to %d characters."),
                      SB_SERIAL_MAX_CHARS);
  g_strlcpy (self->label, label, sizeof self->label);
  return TRUE;
}

gboolean
sb_serials_equal (const char *a, const char *b)
{
  return *a != '\0' && g_ascii_strcasecmp (a, b) == 0;
}

gboolean
sb_serials_conflict (const char *a, const char *b)
{
  return *a != '\0' && *b != '\0' && !sb_serials_equal (a, b);
}
