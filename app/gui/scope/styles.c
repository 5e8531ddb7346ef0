#include "app/gui/scope/styles.h"

#include "app/gui/common/waveforms.h"
#include "widgets/palette.h"

static guint
get_style (SbMotorItem *item)
{
  return sb_waveforms_get_style (sb_waveforms_get (item));
}

static guint
get_color_bit (guint style)
{
  return 1U << style % SB_PALETTE_N_COLORS;
}

static gboolean
is_in_use (GListModel *motors, guint style)
{
  for (guint i = 0; i < g_list_model_get_n_items (motors); i++)
    {
      g_autoptr (SbMotorItem) item = g_list_model_get_item (motors, i);

      if (get_style (item) == style)
        return TRUE;
    }
  return FALSE;
}

void
sb_styles_tell_apart (GListModel *motors, GPtrArray *plotted, GPtrArray *before)
{
  const guint all_colors = (1U << SB_PALETTE_N_COLORS) - 1;
  guint colors = 0;

  for (guint i = 0; i < plotted->len; i++)
    if (g_ptr_array_find (before, plotted->pdata[i], NULL))
      colors |= get_color_bit (get_style (plotted->pdata[i]));
  for (guint i = 0; i < plotted->len && colors != all_colors; i++)
    {
      SbMotorItem *item = plotted->pdata[i];
      guint style = get_style (item);

      if (g_ptr_array_find (before, item, NULL))
        continue;
      if (colors & get_color_bit (style))
        {
          while ((colors & get_color_bit (style)) || is_in_use (motors, style))
            style++;
          g_object_set (sb_waveforms_get (item), "style", style, NULL);
        }
      colors |= get_color_bit (style);
    }
}
