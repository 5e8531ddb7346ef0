#include "app/core/operations/wizard.h"

#include "proto/error.h"

#include <glib/gi18n.h>

#define FLAGS (SB_OPERATION_STOPPABLE | SB_OPERATION_OCCUPIES)

struct _SbWizardOperation
{
  SbOperation parent_instance;

  SbWizard *wizard;
  SbWizardView view;
};

G_DEFINE_FINAL_TYPE (SbWizardOperation, sb_wizard_operation, SB_TYPE_OPERATION)

static guint progressed_signal;

static void
take_progress (SbOperation *operation, gconstpointer view)
{
  SB_WIZARD_OPERATION (operation)->view = *(const SbWizardView *) view;
  g_signal_emit (operation, progressed_signal, 0);
}

/* A question or a verdict is shown only with the state that goes with it. */
static void
on_wizard_changed (const SbWizardView *view, gpointer operation)
{
  if (view->stage == SB_STAGE_WORKING)
    sb_operation_post (operation, take_progress, view, sizeof *view);
}

static gboolean
leave (SbOperation *operation, SbBus *bus, GError **error)
{
  SbWizard *wizard = SB_WIZARD_OPERATION (operation)->wizard;
  const SbWizardView *view = sb_wizard_get_view (wizard);

  sb_wizard_leave (wizard, bus);
  if (!view->is_offer)
    g_set_error_literal (error, SB_ERROR, SB_ERROR_CANCELLED, view->text);
  return view->is_offer;
}

static gboolean
advance (SbOperation *operation, SbBus *bus, GError **error)
{
  SbWizard *wizard = SB_WIZARD_OPERATION (operation)->wizard;
  const SbWizardView *view = sb_wizard_get_view (wizard);

  sb_wizard_advance (wizard, bus);
  sb_operation_set_handle (operation, view->handle);
  if (view->stage == SB_STAGE_ASKING)
    {
      /* What moves the motor or writes ROM must not come long after the yes. */
      sb_operation_set_flags (operation, FLAGS | (view->is_grave ? SB_OPERATION_PROMPT : 0));
      sb_operation_ask (operation, advance, leave);
    }
  return TRUE;
}

static void
show_interim (SbWizardView *view, SbStage stage, const char *text)
{
  view->stage = stage;
  view->manual_step = SB_MANUAL_NONE;
  view->progress = NAN;
  sb_text_copy (view->text, text, sizeof view->text);
}

static void
on_state_changed (SbWizardOperation *self)
{
  SbOperationState state = sb_operation_get_state (SB_OPERATION (self));

  if (state == SB_OPERATION_WORKING)
    {
      show_interim (&self->view, SB_STAGE_WORKING, _ ("One moment…"));
      return;
    }
  self->view = *sb_wizard_get_view (self->wizard);
  /* It was cancelled before its turn came, or its bus has gone. */
  if (state == SB_OPERATION_ENDED && self->view.stage != SB_STAGE_ENDED)
    {
      show_interim (&self->view, SB_STAGE_ENDED,
                    self->view.step == 0 ? _ ("Cancelled; nothing was changed.")
                                         : _ ("This step was interrupted."));
      self->view.conclusion = SB_CONCLUSION_CANCELLED;
    }
}

static void
sb_wizard_operation_finalize (GObject *object)
{
  sb_wizard_free (SB_WIZARD_OPERATION (object)->wizard);
  G_OBJECT_CLASS (sb_wizard_operation_parent_class)->finalize (object);
}

static void
sb_wizard_operation_class_init (SbWizardOperationClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = sb_wizard_operation_finalize;
  SB_OPERATION_CLASS (klass)->run = advance;
  progressed_signal = g_signal_new ("progressed", SB_TYPE_WIZARD_OPERATION, G_SIGNAL_RUN_LAST, 0,
                                    NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
sb_wizard_operation_init (SbWizardOperation *self)
{
  g_signal_connect (self, "notify::state", G_CALLBACK (on_state_changed), NULL);
}

SbWizardOperation *
sb_wizard_operation_new (SbWizard *wizard)
{
  const SbWizardView *view = sb_wizard_get_view (wizard);
  SbWizardOperation *self = sb_operation_new (SB_TYPE_WIZARD_OPERATION, view->handle, FLAGS);

  self->wizard = wizard;
  self->view = *view;
  sb_wizard_set_listener (wizard, on_wizard_changed, self);
  return self;
}

const SbWizardView *
sb_wizard_operation_get_view (SbWizardOperation *self)
{
  return &self->view;
}
