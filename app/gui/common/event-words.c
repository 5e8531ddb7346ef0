#include "app/gui/common/event-words.h"

#include "app/core/base/text.h"
#include "proto/fault.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>
#include <math.h>

static char *
label_faults (const SbRecord *self, guint id)
{
  g_autofree char *faults = NULL;

  if (!(self->new_value > 0))
    return g_strdup_printf (_ ("Motor %u: faults cleared"), id);
  faults = sb_faults_to_text ((guint) fmod (self->new_value, 1U << SB_N_FAULTS));
  /* Translators: a motor's ID, and its faults or the parameter that was written. */
  return g_strdup_printf (_ ("Motor %u: %s"), id, faults);
}

static char *
label_write (const SbRecord *self, guint id)
{
  const SbParameterInfo *info =
      self->parameter != NULL ? sb_parameter_info_find (self->parameter) : NULL;

  return g_strdup_printf (_ ("Motor %u: %s"), id, info != NULL ? _ (info->label) : _ ("write"));
}

char *
sb_record_make_label (const SbRecord *self, SbSource *source)
{
  const SbMotor *motor = sb_source_get_motor (source, self->motor);
  const guint id = motor != NULL ? motor->id : 0;

  switch (self->kind)
    {
    case SB_EVENT_STOP:
      return g_strdup (_ ("Stop"));
    case SB_EVENT_FAULTS:
      return label_faults (self, id);
    case SB_EVENT_TRIP:
      /* Translators: a motor's ID. It was stopped or disarmed for cause. */
      return g_strdup_printf (_ ("Motor %u: tripped"), id);
    case SB_EVENT_RESTARTED:
      return g_strdup_printf (_ ("Motor %u: restarted"), id);
    case SB_EVENT_MOTOR_SILENT:
      return g_strdup_printf (_ ("Motor %u: not answering"), id);
    case SB_EVENT_LINK_LOST:
      return g_strdup (_ ("Link lost"));
    case SB_EVENT_WRITE:
      return label_write (self, id);
    case SB_EVENT_NOTE:
      return sb_text_make_printable (self->text);
    case SB_EVENT_DROPPED:
      return g_strdup (_ ("Not recorded"));
    default:
      return NULL;
    }
}
