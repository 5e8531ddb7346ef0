/* The one place that knows GtkFileChooserNative, which later versions of GTK replace. */
#pragma once

#include <gtk/gtk.h>

G_BEGIN_DECLS

typedef struct
{
  const char *title;
  const char *kind;     /* what such files are called */
  const char *suffix;   /* with its dot; NULL for any */
  const char *new_name; /* to suggest for a file to save; NULL opens one */
  const char *folder;   /* to start in; may be NULL */
} SbFileRequest;

typedef void (*SbFileFunc) (const char *path, gpointer data);

/* `chosen` is not called when the user cancels. The user has agreed to replace a file that exists.
 * `destroy` may be NULL. */
void sb_file_request_ask (const SbFileRequest *self,
                          GtkWindow *parent,
                          SbFileFunc chosen,
                          gpointer data,
                          GDestroyNotify destroy);

G_END_DECLS
