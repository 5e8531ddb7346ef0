#pragma once

#include "app/gui/bench.h"
#include "app/gui/notices.h"
#include "app/gui/recording-button.h"
#include "app/gui/scan-page.h"
#include "app/gui/start-page.h"
#include "app/gui/status-bar.h"
#include "app/gui/window.h"

struct _SbWindow
{
  AdwApplicationWindow parent_instance;

  SbConnection *connection;
  GtkWindow *bus_dialog; /* weak */

  /* A request to leave the connection, while it waits for a stop. */
  char *leave_action;
  char *leave_bus_name;
  guint leave_source;

  GtkLabel *bus_label;
  GtkWidget *cancel_button;
  GtkProgressBar *scan_progress;
  SbRecordingButton *recording_button;
  SbNotices *notices;
  GtkWidget *views;
  SbStartPage *start_page;
  SbScanPage *scan_page;
  SbBench *bench;
  SbStatusBar *status_bar;
};

/* Closes the old connection, and takes a reference to the new one, which may be NULL. */
void sb_window_set_connection (SbWindow *self, SbConnection *connection);

/* Does what win.connect, win.disconnect or win.close asks for, once the armed motor is seen at
 * rest. If a stop is not confirmed, it asks first. */
void sb_window_leave (SbWindow *self, const char *action, const char *bus_name);
void sb_window_cancel_leave (SbWindow *self);

void sb_window_class_install_actions (GtkWidgetClass *widget_class);
/* Derives the state of every action. */
void sb_window_update_actions (SbWindow *self);
