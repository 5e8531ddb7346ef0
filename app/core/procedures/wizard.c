#include "app/core/model/reason-table.h"
#include "app/core/procedures/wizard-private.h"
#include "app/core/safety/device-checks.h"
#include "proto/error.h"

#include <glib/gi18n.h>
#include <math.h>

#define PROGRESS_GRAIN 0.005

gpointer
sb_wizard_new (gsize size, SbEventKind kind, guint handle, SbWizardState first)
{
  SbWizard *self = g_malloc0 (size);

  self->kind = kind;
  self->next = first;
  self->if_left = SB_CONCLUSION_CANCELLED;
  self->view.handle = handle;
  self->view.progress = NAN;
  self->notes = g_string_new (NULL);
  self->verdict = (SbEvent){ .old_value = NAN, .new_value = NAN };
  return self;
}

void
sb_wizard_free (SbWizard *self)
{
  if (self->clear != NULL)
    self->clear (self);
  g_string_free (self->notes, TRUE);
  g_free (self);
}

void
sb_wizard_set_listener (SbWizard *self, SbWizardFunc changed, gpointer data)
{
  self->changed = changed;
  self->data = data;
}

const SbWizardView *
sb_wizard_get_view (const SbWizard *self)
{
  return &self->view;
}

static void
announce (const SbWizard *self)
{
  if (self->changed != NULL)
    self->changed (&self->view, self->data);
}

static void
enter (SbWizard *self, SbStage stage, const char *text)
{
  g_autofree char *whole = g_strconcat (text, self->notes->str, NULL);

  sb_text_copy (self->view.text, whole, sizeof self->view.text);
  g_string_truncate (self->notes, 0);
  self->view.stage = stage;
  self->view.step++;
  self->view.progress = NAN;
}

void
sb_wizard_note (SbWizard *self, const char *format, ...)
{
  va_list arguments;

  g_string_append_c (self->notes, '\n');
  va_start (arguments, format);
  g_string_append_vprintf (self->notes, format, arguments);
  va_end (arguments);
}

void
sb_wizard_add_fact (SbWizard *self, const char *reason, double value, const char *word)
{
  const SbReasonInfo *info = sb_reason_info_find (reason);

  g_assert (info != NULL && self->view.n_facts < SB_WIZARD_MAX_FACTS);
  self->view.facts[self->view.n_facts++] =
      (SbFact){ info->fields[0].name, _ (info->words), value, word };
  sb_reasons_add (&self->facts, &(SbReason){ reason, { value }, { word } });
}

void
sb_wizard_show (SbWizard *self, SbManualStep manual_step, const char *text)
{
  enter (self, SB_STAGE_WORKING, text);
  self->view.manual_step = manual_step;
  announce (self);
}

void
sb_wizard_set_progress (SbWizard *self, double progress)
{
  progress = CLAMP (progress, 0, 1);
  if (fabs (progress - self->view.progress) < PROGRESS_GRAIN)
    return;
  self->view.progress = progress;
  announce (self);
}

gboolean
sb_wizard_ask (SbWizard *self, SbWizardState next, const char *accept, const char *format, ...)
{
  g_autofree char *text = NULL;
  va_list arguments;

  va_start (arguments, format);
  text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  enter (self, SB_STAGE_ASKING, text);
  self->view.accept = accept;
  self->next = next;
  return TRUE;
}

static void
record (SbWizard *self, const SbReasons *reasons)
{
  SbEvent event = sb_event_make (self->kind, self->motor, reasons);

  sb_reasons_append (&event.reasons, &self->facts);
  event.parameter = self->verdict.parameter;
  event.store = self->verdict.store;
  event.old_value = self->verdict.old_value;
  event.new_value = self->verdict.new_value;
  event.result = sb_conclusion_get_name (self->view.conclusion);
  sb_bus_report (self->bus, &event);
}

gboolean
sb_wizard_conclude (SbWizard *self, SbConclusion conclusion, const SbReasons *reasons)
{
  g_autofree char *text = sb_reasons_describe (reasons);

  enter (self, SB_STAGE_ENDED, text);
  self->view.manual_step = SB_MANUAL_NONE;
  self->view.conclusion = conclusion;
  if (self->aftermath != NULL)
    record (self, reasons);
  return TRUE;
}

static void
cut_short (SbWizard *self, const GError *error)
{
  gboolean left = error == NULL || g_error_matches (error, SB_ERROR, SB_ERROR_CANCELLED);
  gboolean refused = g_error_matches (error, SB_ERROR, SB_ERROR_REFUSED);
  SbReasons cause = left ? *SB_REASONS ("wizard-left") : sb_error_get_reasons (error);

  if (self->view.is_offer && left)
    {
      enter (self, SB_STAGE_ENDED, _ ("Nothing else was changed."));
      return;
    }
  g_string_truncate (self->notes, 0);
  if (self->aftermath == NULL && left)
    sb_wizard_conclude (self, SB_CONCLUSION_CANCELLED, SB_REASONS ("wizard-cancelled"));
  else if (self->aftermath == NULL)
    sb_wizard_conclude (self, refused ? SB_CONCLUSION_REFUSED : SB_CONCLUSION_FAILED, &cause);
  else
    sb_wizard_conclude (self, left ? self->if_left : SB_CONCLUSION_FAILED,
                        sb_reasons_append (&cause, SB_REASONS (self->aftermath)));
}

void
sb_wizard_advance (SbWizard *self, SbBus *bus)
{
  g_autoptr (GError) error = NULL;

  g_return_if_fail (self->view.stage != SB_STAGE_ENDED);
  self->bus = bus;
  self->n_stops = sb_bus_count_stops (bus);
  self->motor = sb_bus_get_motor (bus, self->view.handle);
  self->view.stage = SB_STAGE_WORKING;
  self->view.manual_step = SB_MANUAL_NONE;
  self->view.promise = NULL;
  if (self->view.is_grave && !sb_unit_stamp_check (&self->stamp, bus, &error))
    cut_short (self, error);
  self->view.is_grave = FALSE;
  while (self->view.stage == SB_STAGE_WORKING)
    if (!sb_control_check_not_stopped (bus, self->n_stops, &error) || !self->next (self, &error))
      cut_short (self, error);
  if (self->view.stage == SB_STAGE_ASKING && self->view.is_grave)
    self->stamp = sb_unit_stamp_take (bus, self->view.handle);
  announce (self);
}

void
sb_wizard_leave (SbWizard *self, SbBus *bus)
{
  g_return_if_fail (self->view.stage == SB_STAGE_ASKING);
  /* It may have been jogged meanwhile. */
  sb_control_disarm (bus, self->view.handle);
  cut_short (self, NULL);
  announce (self);
}

gboolean
sb_wizard_check_rest (SbWizard *self, SbSample *sample, GError **error)
{
  guint handle = self->motor->handle;
  gboolean at_rest;

  if (!sb_control_finish (self->bus))
    return SB_REFUSE (error, _ ("A stop is not confirmed. Cut the motor’s power."));
  if (!sb_bus_await_rest (self->bus, handle, &at_rest, error) ||
      !sb_bus_read_sample (self->bus, handle, sample, error))
    return FALSE;
  if (!at_rest)
    return SB_REFUSE (
        error, _ ("The shaft is turning. Stop the motor, and try again once it is at rest."));
  return sb_control_check_not_stopped (self->bus, self->n_stops, error);
}
