#pragma once

#include "widgets/scope-private.h"

/* A scope on show, with two lanes of samples from 0 to 100 s. */
typedef struct
{
  GtkWindow *window;
  SbScope *scope;
  const SbTimeView *view;
} Fixture;

void wait_for_drawing (Fixture *f);
gboolean press (const Fixture *f, guint keyval, GdkModifierType state);
void point (const Fixture *f, double x, double y);
void click (const Fixture *f, double x, double y, int n_presses);
void drag (const Fixture *f, double x, double y, double dx, double dy);
void scroll (const Fixture *f, double x, double y, double dx, double dy);

/* Starts in the first lane. */
void drag_from (const Fixture *f, double x, double dx, double dy);

SbAxisRange get_range (const Fixture *f, guint index);
void log_notification (GObject *object, GParamSpec *pspec, GString *log);
void add_test (const char *path, void (*test) (Fixture *, gconstpointer));
