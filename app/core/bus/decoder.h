/* Turns frames that are only sniffed, on a bus or in a log, into motors, samples and events. */

#pragma once

#include "app/core/base/text.h"
#include "app/core/model/observer.h"

typedef struct SbDecoder SbDecoder;

typedef struct
{
  SbMedium medium;
  const SbProtocol *protocol; /* named by the user, or NULL */
  SbIdSet ids;
  gboolean timed;
  /* Optional: fills in the profile of a motor that is new, or whose identity has been learnt. */
  void (*prepare) (SbMotor *motor, guint interface, gpointer data);
  const SbObserver *observer; /* gets the motors, samples and events */
  gpointer data;
} SbDecoderOptions;

SbDecoder *sb_decoder_new (const SbDecoderOptions *options);
void sb_decoder_free (SbDecoder *self);

/* Learns what it can from frames that are yet to come, and emits nothing. */
void sb_decoder_preview (SbDecoder *self, const SbFrame *frames, gsize n_frames);
/* TRUE when the frame makes a sample. */
gboolean sb_decoder_on_frame (SbDecoder *self, const SbFrame *frame);
/* Lets go of the samples that have waited long enough for their angle, and notices silences. */
void sb_decoder_tick (SbDecoder *self, gint64 now_us);
void sb_decoder_flush (SbDecoder *self);

/* The motors that have replied, but whose traffic fits more than one protocol. */
SbIdSet sb_decoder_list_doubtful (const SbDecoder *self);
/* The IDs on which an unsupported device replied. */
SbIdSet sb_decoder_list_foreign (const SbDecoder *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SbDecoder, sb_decoder_free)
