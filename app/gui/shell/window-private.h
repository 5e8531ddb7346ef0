#pragma once

#include "app/core/service/replay.h"
#include "app/gui/connect/scan-page.h"
#include "app/gui/shell/notices.h"
#include "app/gui/shell/recording-button.h"
#include "app/gui/shell/start-page.h"
#include "app/gui/shell/status-bar.h"
#include "app/gui/shell/window.h"
#include "app/gui/shell/workspace.h"

struct _SbWindow
{
  AdwApplicationWindow parent_instance;

  SbWorkbench *workbench;
  SbSource *source;         /* that is shown; or NULL */
  SbLiveSource *live;       /* the same, if it is of this type */
  SbConnection *connection; /* the same */
  GtkWindow *bus_dialog;    /* weak */
  GtkWindow *library;       /* weak */
  AdwToast *toast;          /* weak; the latest */

  GCancellable *can_setup; /* of the last request to polkit */
  GCancellable *leaving;   /* of the last request to leave the source */
  guint switcher_id;

  GtkMenuButton *menu_button;
  GtkLabel *bus_label;
  GtkWidget *scan_button;
  GtkWidget *cancel_button;
  GtkWidget *close_replay_button;
  AdwViewSwitcherTitle *switcher; /* deprecated in libadwaita 1.4 */
  GtkWidget *switcher_bar;        /* for when the title has no room for it */
  AdwToastOverlay *toasts;
  GtkProgressBar *scan_progress;
  SbRecordingButton *recording_button;
  SbNotices *notices;
  GtkWidget *views;
  SbStartPage *start_page;
  SbScanPage *scan_page;
  SbWorkspace *workspace;
  SbStatusBar *status_bar;
};

/* Closes it, or gives up the wait for one, and leaves the widgets to the caller. */
void sb_window_drop_source (SbWindow *self);
/* After that. Takes a reference to the source, which may be NULL. */
void sb_window_set_source (SbWindow *self, SbSource *source);

/* Does what win.connect, win.listen, win.disconnect or win.close asks for, once the armed motor is
 * seen at rest. If a stop is not confirmed, or changes are not in ROM, it asks first. */
void sb_window_leave (SbWindow *self, const char *action, const char *bus_name);
/* The same, to show a replay, which it takes, with `remarks` unless they are NULL. */
void sb_window_leave_for_replay (SbWindow *self, SbReplay *replay, const char *remarks);

void sb_window_class_install_actions (GtkWidgetClass *widget_class);
/* Derives the state of every action. */
void sb_window_update_actions (SbWindow *self);
