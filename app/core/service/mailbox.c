#include "app/core/service/mailbox.h"

#include "app/core/base/lock.h"

#include <glib-unix.h>
#include <sys/eventfd.h>
#include <unistd.h>

/* A window draws on its own clock, and is woken for samples only when it has stopped doing so. */
#define SAMPLES_UNTIL_WAKE 2048
#define MAX_SAMPLES 500000
#define MAX_FRAMES 50000
#define OWNER_BEAT_US 100000
#define OWNER_PATIENCE_US 700000

typedef struct
{
  guint n_samples; /* that came before it */
  GDestroyNotify func;
  gpointer data;
} Letter;

typedef struct
{
  GArray *frames;
  GArray *samples;
  GArray *letters;
} Mail;

struct SbMailbox
{
  SbBus *bus;
  const SbObserver *observer;
  gpointer data;
  int wake_fd;
  GSource *source;
  gboolean is_dispatching;

  pthread_mutex_t mutex; /* for all that follows */
  Mail mail;
  gboolean was_dispatched;
  gint64 dispatched_us;
  gint64 called_us; /* when the owner was woken for a sign of life; 0 once it has given one */
};

/* A copy of what an observer was given. */
typedef struct
{
  const SbMailbox *mailbox;
  gpointer value;
  GArray *points;
} Copy;

static Mail
make_mail (void)
{
  return (Mail){ g_array_new (FALSE, FALSE, sizeof (SbFrame)),
                 g_array_new (FALSE, FALSE, sizeof (SbSample)),
                 g_array_new (FALSE, FALSE, sizeof (Letter)) };
}

static void
clear_mail (Mail *mail)
{
  g_array_unref (mail->frames);
  g_array_unref (mail->samples);
  g_array_unref (mail->letters);
}

static void
free_copy (Copy *copy)
{
  g_clear_pointer (&copy->points, g_array_unref);
  g_free (copy->value);
  g_free (copy);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Copy, free_copy)

void
sb_mailbox_post (SbMailbox *self, GDestroyNotify func, gpointer data)
{
  SB_LOCK (&self->mutex);
  Letter letter = { self->mail.samples->len, func, data };

  g_array_append_val (self->mail.letters, letter);
  eventfd_write (self->wake_fd, 1);
}

static void
post_copy (SbMailbox *self, GDestroyNotify deliver, gconstpointer value, gsize size, GArray *points)
{
  Copy copy = { self, g_memdup2 (value, size), points != NULL ? g_array_ref (points) : NULL };

  sb_mailbox_post (self, deliver, g_memdup2 (&copy, sizeof copy));
}

static void
on_frame (const SbFrame *frame, gpointer data)
{
  SbMailbox *self = data;
  SB_LOCK (&self->mutex);

  if (self->mail.frames->len < MAX_FRAMES)
    g_array_append_vals (self->mail.frames, frame, 1);
}

static void
on_sample (const SbSample *sample, gpointer data)
{
  SbMailbox *self = data;
  SB_LOCK (&self->mutex);

  if (self->mail.samples->len < MAX_SAMPLES)
    g_array_append_vals (self->mail.samples, sample, 1);
  if (self->mail.samples->len == SAMPLES_UNTIL_WAKE)
    eventfd_write (self->wake_fd, 1);
}

static void
deliver_event (gpointer data)
{
  g_autoptr (Copy) copy = data;

  if (copy->mailbox->observer->event != NULL)
    copy->mailbox->observer->event (copy->value, copy->mailbox->data);
}

static void
on_event (const SbEvent *event, gpointer data)
{
  post_copy (data, deliver_event, event, sizeof *event, NULL);
}

static void
deliver_motor (gpointer data)
{
  g_autoptr (Copy) copy = data;

  if (copy->mailbox->observer->motor != NULL)
    copy->mailbox->observer->motor (copy->value, copy->mailbox->data);
}

static void
on_motor (const SbMotor *motor, gpointer data)
{
  post_copy (data, deliver_motor, motor, sizeof *motor, NULL);
}

static void
deliver_run (gpointer data)
{
  g_autoptr (Copy) copy = data;

  if (copy->mailbox->observer->run != NULL)
    copy->mailbox->observer->run (copy->value, copy->points, copy->mailbox->data);
}

static void
on_run (const SbRun *run, GArray *points, gpointer data)
{
  post_copy (data, deliver_run, run, sizeof *run, points);
}

gboolean
sb_mailbox_is_owner_frozen (SbMailbox *self)
{
  SB_LOCK (&self->mutex);
  gint64 now_us = sb_bus_now_us (self->bus);

  if (self->was_dispatched)
    {
      self->was_dispatched = FALSE;
      self->dispatched_us = now_us;
      self->called_us = 0;
    }
  if (self->called_us == 0 && now_us - self->dispatched_us >= OWNER_BEAT_US)
    {
      self->called_us = now_us;
      eventfd_write (self->wake_fd, 1);
    }
  return self->called_us != 0 && now_us - self->called_us > OWNER_PATIENCE_US;
}

static Mail
take_mail (SbMailbox *self)
{
  SB_LOCK (&self->mutex);
  Mail mail = self->mail;
  eventfd_t n_wakes;

  eventfd_read (self->wake_fd, &n_wakes);
  self->was_dispatched = TRUE;
  self->mail = make_mail ();
  return mail;
}

void
sb_mailbox_dispatch (SbMailbox *self)
{
  const SbObserver *observer = self->observer;
  guint n_samples = 0;
  Mail mail;

  if (self->is_dispatching)
    return;
  self->is_dispatching = TRUE;
  mail = take_mail (self);
  for (guint i = 0; i <= mail.letters->len; i++)
    {
      const Letter *letter =
          i < mail.letters->len ? &g_array_index (mail.letters, Letter, i) : NULL;
      guint end = letter != NULL ? letter->n_samples : mail.samples->len;

      for (; observer->sample != NULL && n_samples < end; n_samples++)
        observer->sample (&g_array_index (mail.samples, SbSample, n_samples), self->data);
      if (letter != NULL)
        letter->func (letter->data);
    }
  /* After the motors, which tell how their frames are read. */
  for (guint i = 0; observer->frame != NULL && i < mail.frames->len; i++)
    observer->frame (&g_array_index (mail.frames, SbFrame, i), self->data);
  clear_mail (&mail);
  self->is_dispatching = FALSE;
  if (observer->turn != NULL)
    observer->turn (self->data);
}

gboolean
sb_mailbox_is_dispatching (const SbMailbox *self)
{
  return self->is_dispatching;
}

static gboolean
on_wake (int fd, GIOCondition condition, gpointer data)
{
  sb_mailbox_dispatch (data);
  return G_SOURCE_CONTINUE;
}

SbMailbox *
sb_mailbox_new (SbBus *bus, const SbObserver *observer, gpointer data)
{
  static const SbObserver own = { on_frame, on_sample, on_event, on_motor, .run = on_run };
  SbMailbox *self = g_new (SbMailbox, 1);

  *self = (SbMailbox){ bus, observer, data, eventfd (0, EFD_CLOEXEC | EFD_NONBLOCK),
                       .mail = make_mail () };
  if (self->wake_fd < 0)
    g_error ("Cannot make an event descriptor");
  pthread_mutex_init (&self->mutex, NULL);
  self->source = g_unix_fd_source_new (self->wake_fd, G_IO_IN);
  g_source_set_callback (self->source, G_SOURCE_FUNC (on_wake), self, NULL);
  g_source_attach (self->source, g_main_context_get_thread_default ());
  sb_bus_add_observer (bus, &own, self);
  return self;
}

void
sb_mailbox_free (SbMailbox *self)
{
  sb_bus_remove_observer (self->bus, self);
  g_source_destroy (self->source);
  g_source_unref (self->source);
  clear_mail (&self->mail);
  pthread_mutex_destroy (&self->mutex);
  close (self->wake_fd);
  g_free (self);
}
