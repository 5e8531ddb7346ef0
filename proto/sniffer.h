/* Tells requests from replies in traffic that is only sniffed, and learns who is talking.
 *
 * On most of these motors both have one CAN ID and one command byte, and a log's direction marks
 * are often missing or all alike. So a frame is classified by its bytes first, and by its place in
 * the conversation only where they fit both. In doubt it is a request, which never becomes a
 * sample. */

#pragma once

#include "proto/codec.h"
#include "proto/identity.h"

typedef enum
{
  SB_ROLE_OTHER, /* not known to be a motor's traffic */
  SB_ROLE_REQUEST,
  SB_ROLE_REPLY,
} SbRole;

/* One ID on one interface. */
typedef struct
{
  guint8 interface;
  guint8 id;
  SbDialect dialect;   /* the likeliest */
  gboolean is_certain; /* of its protocol */
  gboolean is_foreign;
  gboolean has_replied; /* with data */
  SbIdentity identity;
  guint user; /* for the owner; 0 at first */
} SbPeer;

typedef struct
{
  SbRole role;
  SbPeer *peer;      /* lives as long as the sniffer; NULL for what is addressed to no one motor */
  SbDialect dialect; /* in which the frame decodes */
  SbMessage message;
} SbSniffed;

typedef struct SbSniffer SbSniffer;

/* `named` may be NULL. Without `timed`, frames' times only give their order. */
SbSniffer *sb_sniffer_new (SbMedium medium, const SbProtocol *named, gboolean timed);
void sb_sniffer_free (SbSniffer *self);

/* A request to several motors has no peer. */
void sb_sniffer_on_frame (SbSniffer *self, const SbFrame *frame, SbSniffed *sniffed);
/* Forgets where each conversation stood, but not what it has learnt, to go over frames again. */
void sb_sniffer_rewind (SbSniffer *self);
/* The one that speaks that protocol or its kin, whether or not it has been heard. */
SbPeer *
sb_sniffer_get_peer (SbSniffer *self, const SbProtocol *protocol, guint8 interface, guint8 id);
/* For a motor that is known by other means. */
void sb_sniffer_introduce (SbSniffer *self, guint8 interface, guint8 id, const SbDialect *dialect);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbSniffer, sb_sniffer_free)
