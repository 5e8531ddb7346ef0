/* A workbench with a connection to a simulated bench, in simulated time. */
#pragma once

#include "app/core/service/workbench.h"
#include "tests/core/rig.h"

typedef struct
{
  Rig *rig; /* for its bench, clock, motor and rig_take_commands(); it has no bus */
  SbWorkbench *workbench;
  SbConnection *connection;
  SbSource *source; /* the same object */
  GArray *events;   /* SbEvent, as the source has emitted them */
  GArray *runs;     /* SbRun, the same */
} ServiceRig;

/* `motors` is like "1:lk-can 2:rmd-can". They have been found, and are polled at 100 Hz. */
ServiceRig *service_rig_new (const char *motors);
/* Its halves. The first opens a further bus on that workbench, and sends nothing. */
ServiceRig *service_rig_open (SbWorkbench *workbench, const char *motors);
void service_rig_find (ServiceRig *self);
void service_rig_free (ServiceRig *self);

/* Runs every bus of the workbench, and the main context. */
void service_rig_run (ServiceRig *self, gint64 duration_us);

/* Starts an operation on the connection. */
void service_rig_start (ServiceRig *self, gpointer operation);
/* Runs until it asks or has ended, and returns the number of its question or 0. */
guint service_rig_await (ServiceRig *self, gpointer operation);
/* Runs it to its end, with a yes to every question. It is started unless it has been. */
gboolean service_rig_finish (ServiceRig *self, gpointer operation, GError **error);
/* The same, but takes the operation and asserts that it ends well. */
void service_rig_do (ServiceRig *self, gpointer operation);

/* As the source has it. */
const SbMotor *service_rig_get_motor (const ServiceRig *self, guint handle);
guint service_rig_count_events (const ServiceRig *self, SbEventKind kind);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ServiceRig, service_rig_free)
