/* One function for each parser, which takes any bytes and aborts when a property fails. */
#pragma once

#include <glib.h>

typedef void FuzzFunc (const guint8 *bytes, gsize length);

typedef struct
{
  const char *name; /* also that of its folder of inputs */
  FuzzFunc *run;
  guint n_mutants; /* in the ordinary test */
} FuzzTarget;

/* Ended by a NULL name. */
extern const FuzzTarget fuzz_targets[];

FuzzFunc fuzz_backup, fuzz_fields, fuzz_framer, fuzz_frames, fuzz_import, fuzz_log, fuzz_profile,
    fuzz_session, fuzz_slcan, fuzz_words;

/* A path in the user's cache folder, at which there is no file. */
char *fuzz_make_path (const char *name);
/* Returns the path. */
char *fuzz_write_input (const guint8 *bytes, gsize length);

/* Valid UTF-8 on one line, with nothing that a terminal would obey. */
void fuzz_assert_line (const char *text);
/* The error is set if and only if it failed, and is then a refusal that is fit to show. */
void fuzz_assert_outcome (gboolean succeeded, const GError *error);
