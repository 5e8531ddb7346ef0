#pragma once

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

  SbConnection *connection;
  GtkWindow *bus_dialog; /* weak */
  GtkWindow *library;    /* weak */

  GCancellable *can_setup; /* of the last request to polkit */

  /* A request to leave the connection, while it waits for a stop. */
  char *leave_action;
  char *leave_bus_name;
  SbReplay *leave_replay;
  guint leave_source;

  GtkMenuButton *menu_button;
  GtkLabel *bus_label;
  GtkWidget *cancel_button;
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
void sb_window_drop_connection (SbWindow *self);
/* Closes the old connection, and takes a reference to the new one, which may be NULL. */
void sb_window_set_connection (SbWindow *self, SbConnection *connection);

/* Does what win.connect, win.listen, win.disconnect or win.close asks for, once the armed motor is
 * seen at rest. If a stop is not confirmed, it asks first. */
void sb_window_leave (SbWindow *self, const char *action, const char *bus_name);
/* The same, to show a replay. */
void sb_window_leave_for_replay (SbWindow *self, SbReplay *replay);
void sb_window_cancel_leave (SbWindow *self);

void sb_window_class_install_actions (GtkWidgetClass *widget_class);
/* Derives the state of every action. */
void sb_window_update_actions (SbWindow *self);
