#include "app/gui/shell/application.h"

#include "app/gui/common/settings.h"
#include "app/gui/common/util.h"
#include "app/gui/shell/window.h"

#include <glib-unix.h>
#include <glib/gi18n.h>

struct _SbApplication
{
  AdwApplication parent_instance;

  char *bus_name;
  gboolean listens_only;
  SbWindow *window; /* weak */
};

G_DEFINE_FINAL_TYPE (SbApplication, sb_application, ADW_TYPE_APPLICATION)

/* A popover's grab or a modal dialog keeps keys from every controller of the window, even in the
 * capture phase. This hook sees the events of all surfaces before GTK does, and consumes none. */
static gboolean
on_surface_event (GSignalInvocationHint *hint, guint n_values, const GValue *values, gpointer data)
{
  SbApplication *self = data;
  GdkEvent *event = g_value_peek_pointer (&values[1]);

  if (self->window != NULL && gdk_event_get_event_type (event) == GDK_KEY_PRESS &&
      gdk_key_event_get_keyval (event) == GDK_KEY_Escape)
    sb_window_stop_motors (self->window);
  return TRUE;
}

static void
watch_escape (SbApplication *self)
{
  /* The signal exists only while its class does. */
  g_type_class_ref (GDK_TYPE_SURFACE);
  g_signal_add_emission_hook (g_signal_lookup ("event", GDK_TYPE_SURFACE), 0, on_surface_event,
                              self, NULL);
}

static gboolean
on_unix_signal (gpointer data)
{
  g_application_quit (data);
  return G_SOURCE_CONTINUE;
}

static void
on_about (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SbApplication *self = data;

  adw_show_about_window (GTK_WINDOW (self->window), "application-name", _ ("Servobench"),
                         "application-icon", SB_APP_ID, "version", SB_VERSION, "comments",
                         _ ("A workbench for smart servo motors on CAN and RS485"), "license-type",
                         GTK_LICENSE_MIT_X11, "translator-credits", _ ("translator-credits"),
                         "modal", FALSE, NULL);
}

/* Not as a help overlay, which waits unseen among the windows: GTK 4.8 crashes when a screen reader
 * asks for a window that has just closed, and the last in its list has never been shown. */
static void
on_shortcuts (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  SbApplication *self = data;
  g_autoptr (GtkBuilder) builder =
      gtk_builder_new_from_resource (SB_RESOURCE_PATH "/shell/shortcuts.ui");
  GtkWindow *window = GTK_WINDOW (gtk_builder_get_object (builder, "shortcuts"));

  gtk_window_set_transient_for (window, GTK_WINDOW (self->window));
  gtk_window_set_destroy_with_parent (window, TRUE);
  gtk_window_set_hide_on_close (window, FALSE);
  gtk_window_present (window);
}

static void
sb_application_startup (GApplication *application)
{
  static const GActionEntry actions[] = { { "about", on_about }, { "shortcuts", on_shortcuts } };
  static const struct
  {
    const char *action;
    const char *keys[3];
  } accelerators[] = {
    { "app.shortcuts", { "<Control>question" } },
    { "win.show-view::overview", { "<Alt>1" } },
    { "win.show-view::tune", { "<Alt>2" } },
    { "win.show-view::commission", { "<Alt>3" } },
    { "win.show-view::diagnose", { "<Alt>4" } },
    { "win.toggle-panes", { "F9" } },
    { "win.help", { "F1" } },
    { "win.choose-bus", { "<Control>b" } },
    { "win.scan", { "<Control>r", "F5" } },
    { "win.disconnect", { "<Control>d" } },
    { "win.edit-profile", { "F2" } },
    { "win.choose-file", { "<Control>o" } },
    { "win.show-library", { "<Control>l" } },
    { "win.add-note", { "<Control>n" } },
    { "win.export", { "<Control>e" } },
    { "win.save-report", { "<Control>p" } },
    { "win.save-copy", { "<Control><Shift>s" } },
    { "win.close", { "<Control>q", "<Control>w" } },
  };
  static const char *const choices[] = { "speed-unit", "angle-unit", "current-unit",
                                         "request-gap-ms" };
  static const int endings[] = { SIGINT, SIGTERM, SIGHUP };
  g_autoptr (GAction) plot = g_settings_create_action (sb_settings_get_layout (), "scope-plot");

  G_APPLICATION_CLASS (sb_application_parent_class)->startup (application);

  gtk_window_set_default_icon_name (SB_APP_ID);
  g_action_map_add_action_entries (G_ACTION_MAP (application), actions, G_N_ELEMENTS (actions),
                                   application);
  g_action_map_add_action (G_ACTION_MAP (application), plot);
  for (guint i = 0; i < G_N_ELEMENTS (choices); i++)
    {
      g_autoptr (GAction) action = g_settings_create_action (sb_settings_get (), choices[i]);

      g_action_map_add_action (G_ACTION_MAP (application), action);
    }
  for (guint i = 0; i < G_N_ELEMENTS (accelerators); i++)
    gtk_application_set_accels_for_action (GTK_APPLICATION (application), accelerators[i].action,
                                           accelerators[i].keys);
  for (guint i = 0; i < G_N_ELEMENTS (endings); i++)
    g_unix_signal_add (endings[i], on_unix_signal, application);
  watch_escape (SB_APPLICATION (application));
}

static void
sb_application_shutdown (GApplication *application)
{
  SbApplication *self = SB_APPLICATION (application);

  /* After a signal the window is still there, and so is its session. */
  if (self->window != NULL)
    gtk_window_destroy (GTK_WINDOW (self->window));
  g_clear_weak_pointer (&self->window);
  g_settings_sync ();

  G_APPLICATION_CLASS (sb_application_parent_class)->shutdown (application);
}

static int
sb_application_handle_local_options (GApplication *application, GVariantDict *options)
{
  SbApplication *self = SB_APPLICATION (application);

  if (g_variant_dict_contains (options, "version"))
    {
      g_print ("servobench %s\n", SB_VERSION);
      return EXIT_SUCCESS;
    }
  if (sb_settings_get () == NULL)
    {
      g_printerr ("%s\n", _ ("The settings schema is missing. Install Servobench again."));
      return EXIT_FAILURE;
    }
  g_variant_dict_lookup (options, "bus", "^ay", &self->bus_name);
  self->listens_only = g_variant_dict_contains (options, "listen");
  if (!self->listens_only || self->bus_name != NULL)
    return -1;
  g_printerr ("%s\n", _ ("--listen needs the bus. Give it with --bus."));
  return 2;
}

static void
sb_application_activate (GApplication *application)
{
  SbApplication *self = SB_APPLICATION (application);

  if (self->window == NULL)
    {
      g_set_weak_pointer (&self->window, sb_window_new (GTK_APPLICATION (self)));
      if (self->bus_name != NULL)
        sb_window_open_bus (self->window, self->bus_name, self->listens_only);
    }
  gtk_window_present (GTK_WINDOW (self->window));
}

static void
sb_application_open (GApplication *application, GFile **files, int n_files, const char *hint)
{
  SbApplication *self = SB_APPLICATION (application);
  g_autofree char *path = g_file_get_path (files[0]);
  g_autofree char *uri = g_file_get_uri (files[0]);

  g_application_activate (application);
  sb_window_open_file (self->window, path != NULL ? path : uri);
}

static void
sb_application_finalize (GObject *object)
{
  g_free (SB_APPLICATION (object)->bus_name);

  G_OBJECT_CLASS (sb_application_parent_class)->finalize (object);
}

static void
sb_application_class_init (SbApplicationClass *klass)
{
  GApplicationClass *application_class = G_APPLICATION_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_application_finalize;
  application_class->handle_local_options = sb_application_handle_local_options;
  application_class->startup = sb_application_startup;
  application_class->activate = sb_application_activate;
  application_class->open = sb_application_open;
  application_class->shutdown = sb_application_shutdown;
}

static void
sb_application_init (SbApplication *self)
{
  GApplication *application = G_APPLICATION (self);

  /* Taken as bytes, so that a name in any encoding reaches the parser and its message. */
  g_application_add_main_option (
      application, "bus", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_FILENAME,
      _ ("Connect and scan at once: can:can0, slcan:PORT, rs485:PORT, sim:can or sim:rs485"),
      _ ("BUS"));
  g_application_add_main_option (
      application, "listen", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_NONE,
      _ ("With --bus: send nothing, and watch another controller’s motors"), NULL);
  g_application_add_main_option (application, "version", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_NONE,
                                 _ ("Print the version"), NULL);
  g_application_set_option_context_parameter_string (application, _ ("[FILE]"));
  g_application_set_option_context_summary (
      application,
      _ ("Find, plot and tune smart servo motors. FILE is a session or a log to replay."));
}

SbApplication *
sb_application_new (void)
{
  return g_object_new (SB_TYPE_APPLICATION, "application-id", SB_APP_ID, "flags",
                       G_APPLICATION_NON_UNIQUE | G_APPLICATION_HANDLES_OPEN, NULL);
}
