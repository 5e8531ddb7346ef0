/* Runs operations on files, so that neither a bus nor the window waits for the disk.
 * Not with g_task_run_in_thread(), whose locks ThreadSanitizer cannot see. */
#include "app/core/base/lock.h"
#include "app/core/operations/executor.h"

typedef struct
{
  GDestroyNotify func;
  gpointer data;
} Post;

typedef struct
{
  SbOperation *operation;
  GMainContext *context;
  pthread_t thread;
} Stage;

/* Orders each post before its delivery. */
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static Post
read_post (const Post *post)
{
  SB_LOCK (&mutex);

  return *post;
}

static gboolean
deliver (gpointer data)
{
  Post post = read_post (data);

  post.func (post.data);
  return G_SOURCE_REMOVE;
}

/* Sources of one priority are dispatched in order, so a stage's posts come before its end. */
static void
post (SbOperation *operation, GDestroyNotify func, gpointer data, gpointer context)
{
  SB_LOCK (&mutex);
  g_autoptr (GSource) source = g_idle_source_new ();

  g_source_set_priority (source, G_PRIORITY_DEFAULT);
  g_source_set_callback (source, deliver, g_memdup2 (&(Post){ func, data }, sizeof (Post)), g_free);
  g_source_attach (source, context);
}

static void
end_stage (gpointer data)
{
  g_autofree Stage *stage = data;

  pthread_join (stage->thread, NULL);
  sb_operation_end_stage (stage->operation, NULL);
  g_object_unref (stage->operation);
}

static void *
run_stage (void *data)
{
  Stage *stage = data;

  sb_operation_run_stage (stage->operation, NULL);
  post (stage->operation, end_stage, stage, stage->context);
  return NULL;
}

static void
submit (SbOperation *operation, gpointer context)
{
  Stage *stage = g_new (Stage, 1);

  *stage = (Stage){ g_object_ref (operation), context };
  if (pthread_create (&stage->thread, NULL, run_stage, stage) != 0)
    g_error ("Cannot start a file operation's thread");
}

void
sb_operation_run_async (SbOperation *self, GAsyncReadyCallback callback, gpointer data)
{
  static const SbExecutor executor = { .submit = submit, .post = post };

  sb_operation_start (self, &executor, g_main_context_get_thread_default (), callback, data);
}
