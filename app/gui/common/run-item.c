#include "app/gui/common/run-item.h"

#include "app/core/base/text.h"

struct _SbRunItem
{
  GObject parent_instance;

  char *number;
  gboolean is_foreign;
  gboolean is_replaced;
  char *name;
  guint style;
  SbMotor motor;
  SbRun run;
  SbWaveform *response;
  SbWaveform *current;
  gboolean ticked;
  gboolean user_chose;
  gboolean pinned;
};

G_DEFINE_FINAL_TYPE (SbRunItem, sb_run_item, G_TYPE_OBJECT)

enum
{
  PROP_TICKED = 1,
  PROP_PINNED,
  PROP_NAME,
  N_PROPERTIES,
};

static GParamSpec *properties[N_PROPERTIES];

static void
set_ticked (SbRunItem *self, gboolean ticked, gboolean by_user)
{
  if (self->ticked == ticked)
    return;
  self->ticked = ticked;
  self->user_chose = by_user;
  if (!ticked)
    sb_run_item_set_pinned (self, FALSE);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_TICKED]);
}

static void
sb_run_item_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  const SbRunItem *self = SB_RUN_ITEM (object);

  if (id == PROP_NAME)
    g_value_set_string (value, self->name);
  else
    g_value_set_boolean (value, id == PROP_TICKED ? self->ticked : self->pinned);
}

static void
sb_run_item_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  if (id == PROP_TICKED)
    set_ticked (SB_RUN_ITEM (object), g_value_get_boolean (value), TRUE);
  else
    sb_run_item_set_pinned (SB_RUN_ITEM (object), g_value_get_boolean (value));
}

static void
sb_run_item_finalize (GObject *object)
{
  SbRunItem *self = SB_RUN_ITEM (object);

  g_object_unref (self->response);
  g_object_unref (self->current);
  g_free (self->number);
  g_free (self->name);

  G_OBJECT_CLASS (sb_run_item_parent_class)->finalize (object);
}

static void
sb_run_item_class_init (SbRunItemClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS;

  object_class->get_property = sb_run_item_get_property;
  object_class->set_property = sb_run_item_set_property;
  object_class->finalize = sb_run_item_finalize;

  properties[PROP_TICKED] = g_param_spec_boolean ("ticked", NULL, NULL, FALSE, flags);
  properties[PROP_PINNED] = g_param_spec_boolean ("pinned", NULL, NULL, FALSE, flags);
  properties[PROP_NAME] =
      g_param_spec_string ("name", NULL, NULL, "", G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
  g_object_class_install_properties (object_class, N_PROPERTIES, properties);
}

static void
sb_run_item_init (SbRunItem *self)
{
}

SbRunItem *
sb_run_item_new (char letter, guint style, const SbMotor *motor, const SbRun *run, GArray *points)
{
  SbRunItem *self = g_object_new (SB_TYPE_RUN_ITEM, NULL);
  guint n_points = points != NULL ? points->len : 0;

  self->number = g_strdup_printf ("%s%u", (char[]){ letter, '\0' }, run->number);
  self->is_foreign = letter != '\0';
  self->name = g_strdup ("");
  self->style = style;
  self->motor = *motor;
  self->run = *run;
  self->response = sb_waveform_new (n_points + 1);
  self->current = sb_waveform_new (n_points + 1);
  for (guint i = 0; i < n_points; i++)
    {
      const SbRunPoint *point = &g_array_index (points, SbRunPoint, i);

      if (!isnan (point->value))
        sb_waveform_append (self->response, point->time_s, point->value - run->from);
      if (!isnan (point->current_a))
        sb_waveform_append (self->current, point->time_s, point->current_a);
    }
  return self;
}

const char *
sb_run_item_get_number (SbRunItem *self)
{
  return self->number;
}

gboolean
sb_run_item_is_foreign (SbRunItem *self)
{
  return self->is_foreign;
}

void
sb_run_item_set_name (SbRunItem *self, const char *name)
{
  g_free (self->name);
  self->name = g_strstrip (sb_text_make_printable (name));
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_NAME]);
}

const char *
sb_run_item_get_name (SbRunItem *self)
{
  return self->name;
}

guint
sb_run_item_get_style (SbRunItem *self)
{
  return self->style;
}

const SbRun *
sb_run_item_get_run (SbRunItem *self)
{
  return &self->run;
}

void
sb_run_item_set_run (SbRunItem *self, const SbRun *run)
{
  self->run = *run;
}

const SbMotor *
sb_run_item_get_motor (SbRunItem *self)
{
  return &self->motor;
}

gboolean
sb_run_item_take_torque_constant (SbRunItem *self, const SbMotor *motor)
{
  gboolean differs = self->motor.profile.torque_constant != motor->profile.torque_constant;

  self->motor.profile.torque_constant = motor->profile.torque_constant;
  return differs;
}

gboolean
sb_run_item_is_replaced (SbRunItem *self)
{
  return self->is_replaced;
}

void
sb_run_item_set_replaced (SbRunItem *self, gboolean is_replaced)
{
  self->is_replaced = is_replaced;
}

SbWaveform *
sb_run_item_get_response (SbRunItem *self)
{
  return self->response;
}

SbWaveform *
sb_run_item_get_current (SbRunItem *self)
{
  return self->current;
}

gboolean
sb_run_item_get_ticked (SbRunItem *self)
{
  return self->ticked;
}

void
sb_run_item_suggest_tick (SbRunItem *self, gboolean ticked)
{
  if (!self->user_chose && !self->pinned)
    set_ticked (self, ticked, FALSE);
}

gboolean
sb_run_item_get_pinned (SbRunItem *self)
{
  return self->pinned;
}

void
sb_run_item_set_pinned (SbRunItem *self, gboolean pinned)
{
  if (self->pinned == pinned)
    return;
  self->pinned = pinned;
  if (pinned)
    set_ticked (self, TRUE, FALSE);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_PINNED]);
}
