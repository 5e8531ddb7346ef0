#include "app/gui/common/event-words.h"

#include "app/core/base/text.h"

#include <glib/gi18n.h>

char *
sb_record_make_label (const SbRecord *self, SbSource *source)
{
  SbMotorItem *item = sb_source_get_item (source, self->motor);
  guint id = item != NULL ? sb_motor_item_get_motor (item)->id : 0;

  switch (self->kind)
    {
    case SB_EVENT_STOP:
      return g_strdup (_ ("Stop"));
    case SB_EVENT_FAULTS:
      /* Translators: a motor's ID. Faults either came or went. */
      return g_strdup_printf (_ ("Motor %u: faults"), id);
    case SB_EVENT_TRIP:
      /* Translators: a motor's ID. It was stopped or disarmed for cause. */
      return g_strdup_printf (_ ("Motor %u: tripped"), id);
    case SB_EVENT_WRITE:
      /* Translators: a motor's ID, and the parameter that was written. */
      return g_strdup_printf (_ ("Motor %u: %s"), id,
                              self->parameter != NULL ? self->parameter : _ ("write"));
    case SB_EVENT_NOTE:
      return sb_text_make_printable (self->text);
    case SB_EVENT_DROPPED:
      return g_strdup (_ ("Not recorded"));
    default:
      return NULL;
    }
}
