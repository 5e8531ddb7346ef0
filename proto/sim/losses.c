#include "proto/sim/losses.h"

gboolean
sb_sim_losses_take (GArray *losses, SbSimDirection direction, guint id, guint8 command)
{
  gboolean lost = FALSE;

  for (guint i = 0; i < losses->len; i++)
    {
      SbSimLoss *loss = &g_array_index (losses, SbSimLoss, i);

      if (loss->count == 0 || loss->direction != direction || (loss->id != 0 && loss->id != id) ||
          (loss->command != 0 && loss->command != command))
        continue;
      if (loss->skip > 0)
        loss->skip--;
      else
        {
          loss->count--;
          lost = TRUE;
        }
    }
  return lost;
}
