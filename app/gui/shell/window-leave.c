/* Leaving a source, which must not hide a stop that fails, nor changes that ROM lacks. */
#include "app/core/service/value-cache.h"
#include "app/gui/common/details.h"
#include "app/gui/common/question.h"
#include "app/gui/shell/window-private.h"

#include <glib/gi18n.h>

typedef struct
{
  SbWindow *window; /* may be gone once the request is cancelled */
  GCancellable *cancellable;
  char *action;
  char *bus_name;
  SbReplay *replay;
  char *remarks;
} Request;

static void
clear_request (gpointer data)
{
  Request *request = data;

  g_object_unref (request->cancellable);
  g_free (request->action);
  g_free (request->bus_name);
  g_clear_object (&request->replay);
  g_free (request->remarks);
}

static void
unref_request (gpointer request)
{
  g_rc_box_release_full (request, clear_request);
}

static gboolean
leave_now (gpointer data)
{
  const Request *request = data;
  SbWindow *self = request->window;

  if (g_cancellable_is_cancelled (request->cancellable))
    return G_SOURCE_REMOVE;
  if (request->bus_name != NULL)
    sb_window_open_bus (self, request->bus_name, g_str_equal (request->action, "win.listen"));
  else if (g_str_equal (request->action, "win.disconnect"))
    {
      sb_window_drop_source (self);
      sb_window_set_source (self, SB_SOURCE (request->replay));
      sb_notices_set_information (self->notices, request->remarks);
    }
  else
    gtk_window_destroy (GTK_WINDOW (self));
  return G_SOURCE_REMOVE;
}

/* Later, since libadwaita 1.2 goes on using the dialog's parent after the answer. */
static void
go_on (GSourceFunc next, Request *request)
{
  g_idle_add_full (G_PRIORITY_DEFAULT, next, g_rc_box_acquire (request), unref_request);
}

static void
on_unsaved_answered (SbAnswer answer, gpointer request)
{
  if (answer == SB_ANSWER_ACCEPT)
    go_on (leave_now, request);
}

/* NULL if no motor has any. */
static GtkWidget *
list_unsaved (SbSource *source)
{
  GListModel *motors = source != NULL ? sb_source_get_motors (source) : NULL;
  SbDetails *details = NULL;

  for (guint i = 0; motors != NULL && i < g_list_model_get_n_items (motors); i++)
    {
      g_autoptr (SbMotorItem) item = g_list_model_get_item (motors, i);
      SbValueCache *cache = sb_value_cache_peek (item);
      g_autofree char *label = sb_motor_get_label (sb_motor_item_get_motor (item));
      g_autofree char *changes =
          cache != NULL ? sb_unsaved_changes_describe (sb_value_cache_get_unsaved (cache)) : NULL;

      if (changes == NULL)
        continue;
      details = details != NULL ? details : sb_details_new ();
      sb_details_add_row (details, NULL, label, changes, NULL);
    }
  return GTK_WIDGET (details);
}

static gboolean
ask_about_unsaved (gpointer data)
{
  Request *request = data;
  GtkWidget *details;

  if (g_cancellable_is_cancelled (request->cancellable))
    return G_SOURCE_REMOVE;
  details = list_unsaved (request->window->source);
  if (details == NULL)
    return leave_now (request);
  sb_question_ask (&(SbQuestion){ _ ("Leave Without Saving to ROM?"),
                                  _ ("These changes are only in RAM. They will be lost when the "
                                     "motor’s power goes off."),
                                  details, .dismiss = _ ("_Cancel"), .accept = _ ("_Leave") },
                   GTK_WINDOW (request->window), on_unsaved_answered, g_rc_box_acquire (request),
                   unref_request);
  return G_SOURCE_REMOVE;
}

static void
on_alarm_answered (SbAnswer answer, gpointer request)
{
  if (answer == SB_ANSWER_ACCEPT)
    go_on (ask_about_unsaved, request);
}

static void
on_wound_down (GObject *workbench, GAsyncResult *result, gpointer data)
{
  Request *request = data;
  g_autoptr (GError) error = NULL;

  if (sb_workbench_wind_down_finish (SB_WORKBENCH (workbench), result, &error))
    ask_about_unsaved (request);
  else if (!g_cancellable_is_cancelled (request->cancellable))
    sb_question_ask (
        &(SbQuestion){ _ ("Stop Not Confirmed"), error->message, .dismiss = _ ("_Cancel"),
                       .accept = _ ("_Disconnect Anyway"), .destructive = TRUE },
        GTK_WINDOW (request->window), on_alarm_answered, g_rc_box_acquire (request), unref_request);
  unref_request (request);
}

static void
begin_leaving (SbWindow *self, Request request)
{
  request.window = self;
  request.cancellable = g_cancellable_new ();
  g_cancellable_cancel (self->leaving);
  g_set_object (&self->leaving, request.cancellable);
  sb_workbench_wind_down_async (self->workbench, self->leaving, on_wound_down,
                                g_rc_box_dup (sizeof request, &request));
}

void
sb_window_leave (SbWindow *self, const char *action, const char *bus_name)
{
  begin_leaving (self, (Request){ .action = g_strdup (action), .bus_name = g_strdup (bus_name) });
}

void
sb_window_leave_for_replay (SbWindow *self, SbReplay *replay, const char *remarks)
{
  begin_leaving (self, (Request){ .action = g_strdup ("win.disconnect"),
                                  .replay = replay,
                                  .remarks = g_strdup (remarks) });
}
