#include "proto/protocol.h"

#include "proto/error.h"
#include "proto/haitai/haitai.h"
#include "proto/lk/lk.h"

#include <glib/gi18n.h>

static const SbProtocol *const protocols[] = {
  &sb_rmd_can, &sb_lk_can, &sb_lk_rs485, &sb_haitai_rs485, NULL,
};

const SbProtocol *const *
sb_protocols_list (void)
{
  return protocols;
}

const SbProtocol *
sb_protocol_find (const char *name, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);
  g_autofree char *shown = NULL;

  for (guint i = 0; protocols[i] != NULL; i++)
    {
      if (g_ascii_strcasecmp (name, protocols[i]->name) == 0)
        return protocols[i];
      g_string_append_printf (names, "%s%s", i > 0 ? ", " : "", protocols[i]->name);
    }
  shown = sb_error_quote (name);
  g_set_error (error, SB_ERROR, SB_ERROR_REFUSED, _ ("There is no protocol “%s”. Use one of %s."),
               shown, names->str);
  return NULL;
}
