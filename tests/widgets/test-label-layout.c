#include "widgets/label-layout.h"

#define N_LABELS 8

static gboolean
overlap (SbBox a, SbBox b)
{
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

static void
assert_clear (const SbPointLabel *labels, guint index, SbBox bounds)
{
  const SbBox box = labels[index].box;

  g_assert_true (box.x >= bounds.x && box.x + box.width <= bounds.x + bounds.width);
  g_assert_true (box.y >= bounds.y && box.y + box.height <= bounds.y + bounds.height);
  for (guint i = 0; i < N_LABELS; i++)
    {
      g_assert_false (overlap (box, (SbBox){ labels[i].x - 1, labels[i].y - 1, 2, 2 }));
      g_assert_false (i != index && labels[i].is_placed && overlap (box, labels[i].box));
    }
}

static void
test_crowds (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  for (guint i = 0; i < 500; i++)
    {
      const gboolean is_roomy = i % 2 == 0;
      const SbBox bounds = { 40, 20, is_roomy ? 900 : 150, is_roomy ? 500 : 80 };
      SbPointLabel labels[N_LABELS];

      for (guint j = 0; j < N_LABELS; j++)
        labels[j] = (SbPointLabel){ bounds.x + g_rand_double_range (rand, 0, 150),
                                    bounds.y + bounds.height * g_rand_double_range (rand, 0.7, 1),
                                    { .width = 70, .height = 32 } };
      sb_point_labels_place (labels, N_LABELS, bounds);
      g_assert_true (labels[0].is_placed);
      for (guint j = 0; j < N_LABELS; j++)
        {
          g_assert_true (labels[j].is_placed || !is_roomy);
          if (labels[j].is_placed)
            assert_clear (labels, j, bounds);
        }
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/label-layout/crowds", test_crowds);
  return g_test_run ();
}
