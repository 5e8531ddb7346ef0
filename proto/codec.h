/* Messages to frames and back, by a protocol's tables. */
#pragma once

#include "proto/protocol.h"

/* In any firmware, and for any block. */
gboolean sb_protocol_has_op (const SbProtocol *self, SbOp op);

/* `block` is 0 for operations that have none. */
gboolean sb_dialect_can (const SbDialect *self, SbOp op, guint8 block);

gboolean sb_dialect_enable_resumes (const SbDialect *self);

/* Whether the reply to `op` gives that field, as far as the dialect's traits tell. */
gboolean sb_dialect_reports (const SbDialect *self, SbOp op, SbField field);

/* The longest reply to expect, in bytes on the wire; 0 when none will come. */
gsize sb_dialect_get_reply_length (const SbDialect *self, const SbMessage *request);

void sb_dialect_get_scales (const SbDialect *self, const SbSeries *series, SbScales *scales);

/* Rounds to the wire's resolution. A missing or out-of-range value is SB_ERROR_REFUSED. */
gboolean
sb_encode (const SbDialect *dialect, const SbMessage *message, SbFrame *frame, GError **error);

/* Checks the kind of frame and the ID, and heeds the claims of lookalikes. `packet->is_reply` comes
 * in as the direction to try. */
gboolean sb_unwrap (const SbProtocol *protocol, const SbFrame *frame, SbPacket *packet);

/* FALSE when the frame is not one of this protocol in that direction. A sound frame with an
 * unknown command or length decodes as SB_OP_UNKNOWN, with its body as the payload. On most
 * protocols many frames decode in both directions: only their order tells which is meant. */
gboolean sb_decode_request (const SbDialect *dialect, const SbFrame *frame, SbMessage *message);
gboolean sb_decode_reply (const SbDialect *dialect, const SbFrame *frame, SbMessage *message);

/* Whether `reply` answers `request`, by ID, command, sequence and block. Both are decoded. */
gboolean sb_reply_answers (const SbMessage *reply, const SbMessage *request);
