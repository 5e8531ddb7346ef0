#pragma once

#include <glib.h>

G_BEGIN_DECLS

#define SB_PAGE_LENGTH 512

/* An array that grows at the back and is dropped from the front. Elements keep their index and
 * never move, so growing does not stall to copy a long history. */
typedef struct
{
  GPtrArray *pages;
  gsize element_size;
  guint64 first_page;
  guint64 end;
} SbPagedArray;

void sb_paged_array_init (SbPagedArray *self, gsize element_size);
void sb_paged_array_clear (SbPagedArray *self);

/* Returns the new element, for the caller to fill. */
gpointer sb_paged_array_append (SbPagedArray *self);

/* Frees the pages that lie wholly before @index. */
void sb_paged_array_drop_before (SbPagedArray *self, guint64 index);

static inline gpointer
sb_paged_array_get (const SbPagedArray *self, guint64 index)
{
  guint8 *page = g_ptr_array_index (self->pages, index / SB_PAGE_LENGTH - self->first_page);

  return page + index % SB_PAGE_LENGTH * self->element_size;
}

G_END_DECLS
