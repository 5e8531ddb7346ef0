#include "proto/probe.h"

#include <glib/gi18n.h>

GPtrArray *
sb_identifiers_list (SbMedium medium, const SbProtocol *named)
{
  GPtrArray *identifiers = g_ptr_array_new ();

  for (const SbProtocol *const *protocol = sb_protocols_list (); *protocol != NULL; protocol++)
    {
      const SbIdentifier *own = (*protocol)->identifier;
      const SbIdentifier *asker = own->precedes != NULL ? own->precedes : own;

      if ((*protocol)->medium == medium && (named == NULL || named == *protocol) &&
          !g_ptr_array_find (identifiers, asker, NULL))
        g_ptr_array_add (identifiers, (gpointer) asker);
    }
  return identifiers;
}

/* NULL once all have had their turn. */
static const SbIdentifier *
find_next (const SbProbe *self)
{
  const SbOpening *opening = &self->opening;
  gboolean is_due = self->identifier == NULL;

  for (const SbIdentifier *const *each = sb_lookalikes_list (); *each != NULL; each++)
    {
      if (is_due && (*each)->precedes == opening->asker)
        return *each;
      is_due |= *each == self->identifier;
    }
  /* Whatever a lookalike has made of a reply that it claimed, the asker's reads are not safe. */
  return is_due && !opening->reply.foreign ? opening->asker : NULL;
}

static void
begin_turn (SbProbe *self, const SbIdentifier *identifier)
{
  SbOpening opening = self->opening;
  gboolean is_named = opening.named != NULL && opening.named->identifier == identifier;

  *self = (SbProbe){
    opening,
    identifier,
    is_named ? opening.named : NULL,
    .dialect = identifier->dialect.protocol != NULL ? identifier->dialect : opening.asker->dialect,
    .request = { .op = opening.reply.foreign ? opening.asker->probe_ops[0] : opening.reply.op,
                 .motor_id = opening.reply.motor_id },
  };
  identifier->advance (self, &opening.reply, &opening.frame);
}

static void
pass_on (SbProbe *self)
{
  while (self->verdict == SB_VERDICT_DECLINED)
    {
      const SbIdentifier *next = find_next (self);

      if (next != NULL)
        begin_turn (self, next);
      else
        {
          self->verdict = SB_VERDICT_UNIDENTIFIED;
          self->reason = _ ("Unidentified: it answers, but matches no known protocol.");
        }
    }
}

void
sb_probe_start (SbProbe *self,
                const SbIdentifier *asker,
                const SbProtocol *named,
                const SbMessage *reply,
                const SbFrame *frame)
{
  *self = (SbProbe){ { asker, named, *reply, *frame }, .verdict = SB_VERDICT_DECLINED };
  pass_on (self);
}

void
sb_probe_advance (SbProbe *self, const SbMessage *reply, const SbFrame *frame)
{
  self->identifier->advance (self, reply, frame);
  pass_on (self);
}

void
sb_probe_ask (SbProbe *self, SbOp op, guint8 block)
{
  g_assert (sb_op_is_read (op));

  self->request = (SbMessage){ .op = op, .motor_id = self->request.motor_id, .block = block };
}
