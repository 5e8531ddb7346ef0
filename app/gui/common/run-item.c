#include "app/gui/common/run-item.h"

struct _SbRunItem
{
  GObject parent_instance;

  char *name;
  guint style;
  SbMotor motor;
  SbRun run;
  SbWaveform *response;
  gboolean ticked;
  gboolean user_chose;
};

G_DEFINE_FINAL_TYPE (SbRunItem, sb_run_item, G_TYPE_OBJECT)

enum
{
  PROP_TICKED = 1,
};

static void
set_ticked (SbRunItem *self, gboolean ticked, gboolean by_user)
{
  if (self->ticked == ticked)
    return;
  self->ticked = ticked;
  self->user_chose = by_user;
  g_object_notify (G_OBJECT (self), "ticked");
}

static void
sb_run_item_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  if (id == PROP_TICKED)
    g_value_set_boolean (value, SB_RUN_ITEM (object)->ticked);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
sb_run_item_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  if (id == PROP_TICKED)
    set_ticked (SB_RUN_ITEM (object), g_value_get_boolean (value), TRUE);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
sb_run_item_finalize (GObject *object)
{
  g_object_unref (SB_RUN_ITEM (object)->response);
  g_free (SB_RUN_ITEM (object)->name);

  G_OBJECT_CLASS (sb_run_item_parent_class)->finalize (object);
}

static void
sb_run_item_class_init (SbRunItemClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->get_property = sb_run_item_get_property;
  object_class->set_property = sb_run_item_set_property;
  object_class->finalize = sb_run_item_finalize;

  g_object_class_install_property (
      object_class, PROP_TICKED,
      g_param_spec_boolean ("ticked", NULL, NULL, FALSE,
                            G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS));
}

static void
sb_run_item_init (SbRunItem *self)
{
}

SbRunItem *
sb_run_item_new (const char *name,
                 guint style,
                 const SbMotor *motor,
                 const SbRun *run,
                 GArray *points)
{
  SbRunItem *self = g_object_new (SB_TYPE_RUN_ITEM, NULL);
  guint n_points = points != NULL ? points->len : 0;

  self->name = g_strdup (name);
  self->style = style;
  self->motor = *motor;
  self->run = *run;
  self->response = sb_waveform_new (n_points + 1);
  for (guint i = 0; i < n_points; i++)
    {
      const SbRunPoint *point = &g_array_index (points, SbRunPoint, i);

      if (!isnan (point->value))
        sb_waveform_append (self->response, point->time_s, point->value - run->from);
    }
  return self;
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

SbWaveform *
sb_run_item_get_response (SbRunItem *self)
{
  return self->response;
}

gboolean
sb_run_item_get_ticked (SbRunItem *self)
{
  return self->ticked;
}

void
sb_run_item_suggest_tick (SbRunItem *self, gboolean ticked)
{
  if (!self->user_chose)
    set_ticked (self, ticked, FALSE);
}
