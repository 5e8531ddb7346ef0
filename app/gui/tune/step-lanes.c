#include "app/gui/tune/step-lanes.h"

#include "app/gui/common/quantity.h"
#include "app/gui/tune/run-words.h"

#include <glib/gi18n.h>

#define TARGET_ENTRIES 4
#define GUIDE_ENTRIES 24
/* Of a live lane's least span, as a step may be small. */
#define MIN_SPAN_SHARE 0.1
/* A current this near to its limit on one side has met it on that side. */
#define NEAR_LIMIT_SHARE 0.8

typedef struct
{
  SbScope *scope;
  SbLoop loop;
  guint index;
  GArray *lines; /* SbLine */
} Lane;

/* As the lane of that loop shows it. Its key is NULL if the motor has no such reading. */
static SbQuantity
get_quantity (SbRunItem *item, SbLoop loop)
{
  const SbMotor *motor = sb_run_item_get_motor (item);
  gboolean is_supply =
      loop == SB_LOOP_CURRENT && sb_motor_get_scales (motor).effort != SB_EFFORT_IQ;
  SbQuantity quantity = { 0 };

  sb_quantity_init (&quantity, motor,
                    is_supply ? SB_CHANNEL_SUPPLY_CURRENT : sb_loop_get_channel (loop));
  return quantity;
}

/* NULL if that lane has nothing of the step. */
static SbWaveform *
get_waveform (SbRunItem *item, SbLoop loop)
{
  if (sb_run_item_get_run (item)->loop == loop)
    return sb_run_item_get_response (item);
  if (loop == SB_LOOP_CURRENT && sb_waveform_get_last (sb_run_item_get_current (item), NULL, NULL))
    return sb_run_item_get_current (item);
  return NULL;
}

static void
add_target (const Lane *self, SbRunItem *item)
{
  const SbRun *run = sb_run_item_get_run (item);
  g_autoptr (SbWaveform) target = sb_waveform_new (TARGET_ENTRIES);

  sb_waveform_append (target, -run->duration_s, 0);
  sb_waveform_append (target, 0, run->to - run->from);
  sb_waveform_end_hold (target, run->duration_s);
  sb_scope_add_reference (self->scope, self->index, target, _ ("Target"),
                          sb_run_item_get_style (item),
                          get_quantity (item, self->loop).unit_factor);
}

/* A limit on a rate of change is drawn as the quickest rise that it allows. */
static void
add_guide (const Lane *self, SbRunItem *item, SbRunLimitKind kind)
{
  const SbRun *run = sb_run_item_get_run (item);
  double limit = run->limits[kind].value;
  double size = run->to - run->from;
  gboolean is_curved = self->loop == SB_LOOP_POSITION && kind == SB_RUN_LIMIT_RAMP;
  g_autoptr (SbWaveform) guide = sb_waveform_new (GUIDE_ENTRIES + 1);
  g_autofree char *name = g_strdup_printf ("%s %.6g %s", sb_run_limit_get_label (kind), limit,
                                           sb_run_limit_get_unit (kind));

  for (guint i = 0; i < GUIDE_ENTRIES; i++)
    {
      double value = size * pow ((double) i / (GUIDE_ENTRIES - 1), 2);

      sb_waveform_append (guide, is_curved ? sqrt (2 * fabs (value) / limit) : fabs (value) / limit,
                          value);
    }
  sb_scope_add_trace_full (self->scope, self->index,
                           &(SbTraceOptions){ guide, name, sb_run_item_get_style (item),
                                              get_quantity (item, self->loop).unit_factor,
                                              .is_faded = TRUE });
}

static void
add_line (const Lane *self, SbRunItem *item, SbRunLimitKind kind, double value, gboolean was_met)
{
  SbLine line = { sb_run_limit_get_label (kind),
                  value * get_quantity (item, self->loop).unit_factor,
                  kind == SB_RUN_LIMIT_CURRENT_CAP ? SB_LINE_BOUND : SB_LINE_LIMIT, was_met };

  for (guint i = 0; i < self->lines->len; i++)
    {
      SbLine *other = &g_array_index (self->lines, SbLine, i);

      if (other->label == line.label && (float) other->value == (float) line.value)
        {
          other->is_strong |= was_met;
          return;
        }
    }
  g_array_append_val (self->lines, line);
}

static void
add_current_lines (const Lane *self, SbRunItem *item, SbRunLimitKind kind)
{
  const SbRun *run = sb_run_item_get_run (item);
  SbRunLimit limit = run->limits[kind];
  SbExtremes reach = sb_waveform_get_extremes (sb_run_item_get_current (item), 0, run->duration_s);
  double sign = copysign (1, run->to - run->from);

  add_line (self, item, kind, sign * limit.value, limit.was_met);
  if ((sign > 0 ? -reach.low : reach.high) > NEAR_LIMIT_SHARE * limit.value)
    add_line (self, item, kind, -sign * limit.value, limit.was_met);
}

static void
add_limit (const Lane *self, SbRunItem *item, SbRunLimitKind kind)
{
  const SbRun *run = sb_run_item_get_run (item);
  SbRunLimit limit = run->limits[kind];

  if (kind == SB_RUN_LIMIT_TORQUE || kind == SB_RUN_LIMIT_CURRENT_CAP)
    {
      if (self->loop == SB_LOOP_CURRENT)
        add_current_lines (self, item, kind);
    }
  else if (self->loop == SB_LOOP_SPEED && kind != SB_RUN_LIMIT_RAMP)
    add_line (self, item, kind, copysign (limit.value, run->to - run->from) - run->from,
              limit.was_met);
  else if (self->loop != SB_LOOP_CURRENT && limit.was_met)
    add_guide (self, item, kind);
}

/* It holds no step back unless the command carries it, but it stops one. Sessions do not keep it.
 */
static void
add_envelope (const Lane *self, SbRunItem *item)
{
  const SbRun *run = sb_run_item_get_run (item);
  double bound_a = sb_motor_get_bound (sb_run_item_get_motor (item), SB_BOUND_CURRENT);

  if (run->motor != 0)
    add_line (self, item, SB_RUN_LIMIT_CURRENT_CAP, copysign (bound_a, run->to - run->from), FALSE);
}

static gboolean
has_later_target (GPtrArray *steps, guint index)
{
  const SbRun *run = sb_run_item_get_run (steps->pdata[index]);

  for (guint i = index + 1; i < steps->len; i++)
    {
      const SbRun *later = sb_run_item_get_run (steps->pdata[i]);

      if (later->loop == run->loop &&
          (float) (later->to - later->from) == (float) (run->to - run->from))
        return TRUE;
    }
  return FALSE;
}

static void
fill (const Lane *self, GPtrArray *steps)
{
  for (guint i = 0; i < steps->len; i++)
    {
      SbRunItem *item = steps->pdata[i];
      const SbRun *run = sb_run_item_get_run (item);
      g_autofree char *label = sb_run_item_get_label (item);

      sb_scope_add_trace (self->scope, self->index, get_waveform (item, self->loop), label,
                          sb_run_item_get_style (item),
                          get_quantity (item, self->loop).unit_factor);
      if (run->loop == self->loop && !has_later_target (steps, i))
        add_target (self, item);
      /* The newest also shows how much room it had. */
      for (SbRunLimitKind kind = 0; kind < SB_N_RUN_LIMITS; kind++)
        if (run->limits[kind].was_met || (i + 1 == steps->len && run->limits[kind].value > 0))
          add_limit (self, item, kind);
      if (i + 1 == steps->len && self->loop == SB_LOOP_CURRENT)
        add_envelope (self, item);
    }
  sb_scope_set_lane_lines (self->scope, self->index, (const SbLine *) self->lines->data,
                           self->lines->len);
}

static void
add_lane (SbScope *scope, GPtrArray *steps, SbLoop loop)
{
  g_autoptr (GArray) lines = g_array_new (FALSE, FALSE, sizeof (SbLine));
  SbQuantity quantity = get_quantity (steps->pdata[0], loop);
  gboolean is_position = loop == SB_LOOP_POSITION;
  guint index =
      sb_scope_add_lane (scope, is_position ? _ ("Travel") : quantity.label, quantity.unit,
                         MIN_SPAN_SHARE * quantity.min_span, quantity.decimals + is_position);

  sb_scope_set_lane_key (scope, index, quantity.key);
  sb_scope_set_lane_note (scope, index, quantity.note);
  fill (&(Lane){ scope, loop, index, lines }, steps);
}

/* Currents share a lane only if they are the same quantity: iq, torque, or the supply's. */
static void
add_lanes (SbScope *scope, GPtrArray *steps, SbLoop loop)
{
  g_autoptr (GPtrArray) keys = g_ptr_array_new ();

  for (guint i = 0; i < steps->len; i++)
    {
      const char *key = get_quantity (steps->pdata[i], loop).key;
      g_autoptr (GPtrArray) shown = g_ptr_array_new ();

      if (key == NULL || g_ptr_array_find_with_equal_func (keys, key, g_str_equal, NULL))
        continue;
      g_ptr_array_add (keys, (gpointer) key);
      for (guint k = i; k < steps->len; k++)
        if (get_waveform (steps->pdata[k], loop) != NULL &&
            g_strcmp0 (get_quantity (steps->pdata[k], loop).key, key) == 0)
          g_ptr_array_add (shown, steps->pdata[k]);
      if (shown->len > 0)
        add_lane (scope, shown, loop);
    }
}

void
sb_step_lanes_add (SbScope *scope, GPtrArray *steps)
{
  for (SbLoop loop = 0; loop < SB_N_LOOPS; loop++)
    add_lanes (scope, steps, loop);
}
