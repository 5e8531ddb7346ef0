#include "app/gui/tune/slider.h"

#include "app/gui/common/util.h"
#include "proto/parameter-label.h"

#include <glib/gi18n.h>

/* It runs from 0 to this many times the value that it starts from, in raw numbers. */
#define REACH 2
#define MIN_REACH_COUNTS 10
#define STEPS_PER_PAGE 5

struct _SbSlider
{
  AdwBin parent_instance;

  GtkLabel *title;
  GtkRange *scale;
  GtkAdjustment *adjustment;

  SbParameterEditor *editor;
  const SbParameter *parameter;
  double raw; /* what its position stands for; NAN while it is hidden */
  gboolean updating;
};

G_DEFINE_FINAL_TYPE (SbSlider, sb_slider, ADW_TYPE_BIN)

static gboolean
is_float (const SbParameter *parameter)
{
  return parameter->registers[SB_STORE_RAM].type == SB_F32;
}

/* A float of 0 gives no hint of what is a lot. */
static gboolean
can_slide (const SbSetting *setting)
{
  const SbParameter *parameter = setting->parameter;
  double raw = setting->in[SB_STORE_RAM].basis;

  return raw >= parameter->min && raw <= parameter->max && (raw > 0 || !is_float (parameter));
}

static void
centre_on (SbSlider *self, double raw)
{
  const SbParameter *parameter = self->parameter;
  double reach = is_float (parameter) ? REACH * raw : MAX (REACH * raw, MIN_REACH_COUNTS);
  double step = is_float (parameter) ? pow (10, floor (log10 (reach / 50))) : 1;
  g_autofree char *name = g_strdup_printf (_ ("%s, live"), sb_parameter_get_label (parameter));

  self->raw = raw;
  self->updating = TRUE;
  gtk_adjustment_configure (self->adjustment, raw, parameter->min, MIN (reach, parameter->max),
                            step, STEPS_PER_PAGE * step, 0);
  self->updating = FALSE;
  gtk_label_set_text (self->title, sb_parameter_get_label (parameter));
  sb_accessible_set_name (self->scale, name);
}

void
sb_slider_update (SbSlider *self, SbParameterEditor *editor, const SbSetting *setting)
{
  double raw = setting->in[SB_STORE_RAM].basis;
  /* The motor lags behind a drag, and must not pull the slider back. */
  gboolean in_place =
      editor == self->editor && setting->parameter == self->parameter &&
      (raw == self->raw || (!isnan (self->raw) && sb_parameter_editor_is_busy (editor)));
  gboolean shown = sb_parameter_editor_get_live (editor) && (in_place || can_slide (setting));

  g_set_object (&self->editor, editor);
  self->parameter = setting->parameter;
  gtk_widget_set_visible (GTK_WIDGET (self), shown);
  if (!shown)
    self->raw = NAN;
  else if (!in_place)
    centre_on (self, raw);
}

static void
on_value_changed (SbSlider *self)
{
  double step = gtk_adjustment_get_step_increment (self->adjustment);
  double raw;

  if (self->updating || isnan (self->raw))
    return;
  raw = round (gtk_adjustment_get_value (self->adjustment) / step) * step;
  raw = MIN (raw, self->parameter->max);
  if (is_float (self->parameter))
    raw = (float) raw;
  if (raw == self->raw)
    return;
  self->raw = raw;
  sb_parameter_editor_slide (self->editor, self->parameter, raw);
}

/* GtkRange claims its gestures, so only a raw event tells when a drag is over. */
static gboolean
on_event (SbSlider *self, GdkEvent *event)
{
  GdkEventType type = gdk_event_get_event_type (event);

  if (type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_END || type == GDK_KEY_RELEASE)
    sb_parameter_editor_end_drag (self->editor);
  return GDK_EVENT_PROPAGATE;
}

/* The wheel then scrolls the page, and changes no value. */
static void
ignore_wheel (GtkWidget *widget)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (widget);

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++)
    {
      g_autoptr (GtkEventController) controller = g_list_model_get_item (controllers, i);

      if (GTK_IS_EVENT_CONTROLLER_SCROLL (controller))
        gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_NONE);
    }
}

static void
sb_slider_finalize (GObject *object)
{
  g_clear_object (&SB_SLIDER (object)->editor);
  G_OBJECT_CLASS (sb_slider_parent_class)->finalize (object);
}

static void
sb_slider_class_init (SbSliderClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_slider_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/tune/slider.ui");
  gtk_widget_class_bind_template_child (widget_class, SbSlider, title);
  gtk_widget_class_bind_template_child (widget_class, SbSlider, scale);
  gtk_widget_class_bind_template_child (widget_class, SbSlider, adjustment);
  gtk_widget_class_bind_template_callback (widget_class, on_value_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_event);
}

static void
sb_slider_init (SbSlider *self)
{
  self->raw = NAN;
  gtk_widget_init_template (GTK_WIDGET (self));
  ignore_wheel (GTK_WIDGET (self->scale));
}
