#include "widgets/paged-array.h"

void
sb_paged_array_init (SbPagedArray *self, gsize element_size)
{
  *self = (SbPagedArray){ .pages = g_ptr_array_new_with_free_func (g_free),
                          .element_size = element_size };
}

void
sb_paged_array_clear (SbPagedArray *self)
{
  g_clear_pointer (&self->pages, g_ptr_array_unref);
}

gpointer
sb_paged_array_append (SbPagedArray *self)
{
  if (self->end % SB_PAGE_LENGTH == 0)
    g_ptr_array_add (self->pages, g_malloc_n (SB_PAGE_LENGTH, self->element_size));
  return sb_paged_array_get (self, self->end++);
}

void
sb_paged_array_drop_before (SbPagedArray *self, guint64 index)
{
  const guint64 page = MIN (index, self->end) / SB_PAGE_LENGTH;

  if (page <= self->first_page)
    return;
  g_ptr_array_remove_range (self->pages, 0, page - self->first_page);
  self->first_page = page;
}
