#include "app/gui/tune/step-bar.h"

#include "app/gui/common/arm-button.h"
#include "app/gui/common/fields.h"
#include "app/gui/common/plan-details.h"
#include "app/gui/common/question.h"
#include "app/gui/common/remark.h"
#include "app/gui/common/run-log.h"
#include "app/gui/common/tune-util.h"
#include "app/gui/tune/run-words.h"

#include <glib/gi18n.h>

/* Away from F5, which people press to refresh. */
#define STEP_KEY GDK_KEY_F8

/* The first sizes: a share of the envelope's speed, the way that a smaller share covers in a
 * second, and a share of its current. */
#define SPEED_SHARE (1.0 / 6)
#define POSITION_SHARE (1.0 / 108)
#define CURRENT_SHARE 0.1
#define MAX_FIRST_CURRENT_A 0.5

/* The list of tests has each kind for each loop: a member is kind × SB_N_LOOPS + loop. */
typedef enum
{
  KIND_STEP,
  KIND_SWEEP,
  KIND_AUTOTUNE,
  N_KINDS,
} Kind;

struct _SbStepBar
{
  GtkBox parent_instance;

  SbManualControl *control; /* the Drive page's */
  SbMotorItem *item;        /* that the bar is set up for; only compared */
  guint loops;
  double ratio;
  GtkEventController *keys; /* the window's, while the bar is in view */
  gboolean key_is_down;

  SbRemark *status;
  SbRemark *offer;
  GtkWidget *settings;
  GtkDropDown *loop;
  GtkEditable *size;
  GtkLabel *unit;
  GtkEditable *length;
  GtkWidget *length_unit;
  GtkWidget *travel_sign;
  GtkEditable *travel;
  GtkWidget *travel_unit;
  GtkDropDown *style;
  SbArmButton *arm;
  GtkToggleButton *square;
  GtkButton *start;
  GtkWidget *cancel;
  GtkWidget *discard;
  GtkWidget *keep;
  GtkLabel *figures;
};

G_DEFINE_FINAL_TYPE (SbStepBar, sb_step_bar, GTK_TYPE_BOX)

static Kind
get_kind (SbStepBar *self)
{
  return sb_drop_down_get_member (self->loop) / SB_N_LOOPS;
}

static SbLoop
get_loop (SbStepBar *self)
{
  return sb_drop_down_get_member (self->loop) % SB_N_LOOPS;
}

/* `extent` is a step's length, or a sweep's travel. */
static gboolean
read_fields (SbStepBar *self, double *size, double *extent, GError **error)
{
  Kind kind = get_kind (self);

  *extent = 0;
  if (!sb_entry_read_number (self->size, size, error) ||
      (kind != KIND_AUTOTUNE &&
       !sb_entry_read_number (kind == KIND_STEP ? self->length : self->travel, extent, error)))
    return FALSE;
  /* To the core, 0 is the usual one. */
  if (*extent == 0)
    *extent = -1;
  return TRUE;
}

static char *
describe_progress (SbStepBar *self)
{
  if (sb_manual_control_get_activity (self->control) == SB_ACTIVITY_STEP)
    return g_strdup (_ ("Stepping…"));
  return sb_manual_control_describe_test (self->control);
}

static const char *
get_hint (SbStepBar *self)
{
  if (!sb_manual_control_is_armed (self->control))
    return _ ("Arm the motor to measure or tune a loop.");
  if (get_kind (self) == KIND_SWEEP)
    return _ ("A sweep swings the motor ever faster, for up to 30 s, and draws a Bode plot.");
  if (get_kind (self) == KIND_AUTOTUNE)
    return _ ("Autotune tries gains in RAM for up to two minutes, and offers the best.");
  return _ ("A step moves the motor at once, and measures its response.");
}

static SbRunItem *
get_newest_run (SbStepBar *self)
{
  const SbMotor *motor = sb_manual_control_get_motor (self->control);

  if (motor == NULL)
    return NULL;
  return sb_run_log_find_newest (
      sb_run_log_get (SB_SOURCE (sb_manual_control_get_connection (self->control))), motor->handle);
}

static void
show_figures (SbStepBar *self)
{
  SbRunItem *run = get_newest_run (self);
  g_autofree char *summary = run != NULL ? sb_run_item_summarise (run) : NULL;
  g_autofree char *details = run != NULL ? sb_run_item_explain (run) : NULL;
  g_autofree char *progress = describe_progress (self);

  sb_label_show_text (self->figures, progress != NULL ? progress
                                     : run != NULL    ? summary
                                                      : get_hint (self));
  sb_widget_set_css_class (GTK_WIDGET (self->figures), "warning",
                           progress == NULL && run != NULL &&
                               sb_run_item_get_run (run)->figures.doubts != 0);
  sb_widget_explain (GTK_WIDGET (self->figures), details);
}

static void
show_status (SbStepBar *self, const GError *mistake)
{
  SbTone tone;
  const char *status = sb_manual_control_get_status (self->control, &tone);

  if (mistake != NULL)
    sb_remark_show (self->status, SB_TONE_FAILURE, mistake->message);
  else
    sb_remark_show (self->status, tone, status);
}

static void
show_controls (SbStepBar *self)
{
  static const char *const labels[N_KINDS] = { N_ ("Step (F8)"), N_ ("Sweep… (F8)"),
                                               N_ ("Autotune… (F8)") };
  g_autofree char *offer = sb_manual_control_describe_offer (self->control);
  g_autofree char *progress = sb_manual_control_describe_test (self->control);
  gboolean testing = progress != NULL;
  Kind kind = get_kind (self);
  const struct
  {
    gpointer widget;
    gboolean visible;
  } controls[] = {
    { self->length, kind == KIND_STEP },
    { self->length_unit, kind == KIND_STEP },
    { self->travel_sign, kind == KIND_SWEEP },
    { self->travel, kind == KIND_SWEEP },
    { self->travel_unit, kind == KIND_SWEEP },
    { self->style, kind == KIND_AUTOTUNE },
    { self->square, kind == KIND_STEP },
    { self->start, !testing && offer == NULL },
    { self->cancel, testing },
    { self->discard, offer != NULL },
    { self->keep, offer != NULL },
  };

  for (guint i = 0; i < G_N_ELEMENTS (controls); i++)
    gtk_widget_set_visible (controls[i].widget, controls[i].visible);
  if (g_strcmp0 (gtk_button_get_label (self->start), _ (labels[kind])) != 0)
    gtk_button_set_label (self->start, _ (labels[kind]));
  sb_remark_show (self->offer, SB_TONE_SUCCESS, offer);
}

static void
update (SbStepBar *self)
{
  g_autoptr (GError) mistake = NULL;
  double size;
  double extent;
  gboolean waving;
  gboolean is_free;
  gboolean can_start;

  if (self->control == NULL)
    return;
  show_controls (self);
  waving = sb_manual_control_get_activity (self->control) == SB_ACTIVITY_WAVE;
  is_free = self->loops != 0 && gtk_widget_get_visible (GTK_WIDGET (self->start));
  can_start = is_free && read_fields (self, &size, &extent, &mistake) &&
              sb_manual_control_can_move (self->control);

  gtk_widget_action_set_enabled (GTK_WIDGET (self), "step.run", can_start);
  gtk_toggle_button_set_active (self->square, waving);
  gtk_widget_set_sensitive (GTK_WIDGET (self->square), waving || can_start);
  gtk_widget_set_sensitive (self->settings, is_free && !waving);
  sb_widget_set_css_class (GTK_WIDGET (self->arm), "armed",
                           sb_manual_control_is_armed (self->control));
  show_status (self, mistake);
  show_figures (self);
}

static double
suggest_size (const SbMotor *motor, SbLoop loop)
{
  if (loop == SB_LOOP_CURRENT)
    return MIN (motor->envelope.bounds[SB_BOUND_CURRENT] * CURRENT_SHARE, MAX_FIRST_CURRENT_A);
  return sb_motor_share_speed_dps (motor, loop == SB_LOOP_SPEED ? SPEED_SHARE : POSITION_SHARE);
}

static void
on_loop_changed (SbStepBar *self)
{
  SbLoop loop = get_loop (self);
  double size;

  if (self->item == NULL)
    return;
  sb_label_show_text (self->unit, sb_loop_get_unit (loop));
  size = suggest_size (sb_manual_control_get_motor (self->control), loop);
  sb_entry_set_number (self->size, size);
  sb_entry_set_number (self->travel, sb_sweep_get_usual_travel_deg (loop, size));
  sb_entry_set_number (self->length, sb_loop_get_usual_duration_s (loop));
  update (self);
}

static const char *
name_test (guint member)
{
  static const char *const names[N_KINDS][SB_N_LOOPS] = {
    { N_ ("Speed step"), N_ ("Position step"), N_ ("Current step") },
    { N_ ("Speed sweep"), N_ ("Position sweep") },
    { N_ ("Tune speed"), N_ ("Tune position") },
  };

  return _ (names[member / SB_N_LOOPS][member % SB_N_LOOPS]);
}

static const char *
name_style (guint style)
{
  static const char *const names[SB_N_STYLES] = { N_ ("Gentle"), N_ ("Balanced"), N_ ("Stiff") };

  return _ (names[style]);
}

static guint
list_tests (guint loops)
{
  guint outer = loops & ~(1U << SB_LOOP_CURRENT);

  return loops | outer << KIND_SWEEP * SB_N_LOOPS | outer << KIND_AUTOTUNE * SB_N_LOOPS;
}

static void
on_control_changed (SbStepBar *self)
{
  const SbMotor *motor = sb_manual_control_get_motor (self->control);
  double ratio = motor != NULL ? sb_motor_get_ratio (motor) : 1;
  guint loops = 0;

  for (SbLoop loop = 0; motor != NULL && loop < SB_N_LOOPS; loop++)
    loops |= sb_motor_has_loop (motor, loop) << loop;
  if (sb_manual_control_get_item (self->control) != self->item || loops != self->loops ||
      ratio != self->ratio)
    {
      self->item = sb_manual_control_get_item (self->control);
      self->loops = loops;
      self->ratio = ratio;
      sb_drop_down_offer (self->loop, list_tests (loops), name_test, SB_LOOP_SPEED);
      on_loop_changed (self);
    }
  gtk_widget_set_visible (GTK_WIDGET (self), motor != NULL);
  update (self);
}

static void
begin (SbStepBar *self, gboolean repeats)
{
  SbLoop loop = get_loop (self);
  double size;
  double extent;

  if (!read_fields (self, &size, &extent, NULL))
    return;
  if (get_kind (self) == KIND_STEP)
    sb_manual_control_step (self->control, &(SbStepOptions){ loop, size, extent }, repeats);
  else if (get_kind (self) == KIND_SWEEP)
    sb_manual_control_sweep (self->control, &(SbSweepOptions){ loop, size, extent });
  else
    sb_manual_control_autotune (
        self->control, &(SbAutotuneOptions){ loop, size, sb_drop_down_get_member (self->style) });
}

static void
on_test_changed (SbStepBar *self, GParamSpec *pspec, SbOperation *test)
{
  g_autofree char *progress = sb_manual_control_describe_test (self->control);

  if (progress != NULL)
    gtk_widget_activate_action (GTK_WIDGET (self), "workspace.show-live", NULL);
}

static void
on_asked (SbStepBar *self, SbOperation *test)
{
  g_autofree char *title = sb_motor_get_title (sb_operation_get_motor (test));
  g_autofree char *heading =
      g_strdup_printf (SB_IS_SWEEP_OPERATION (test) ? _ ("Sweep %s?") : _ ("Tune %s?"), title);
  SbQuestion question = { heading, sb_motion_operation_get_plan (SB_MOTION_OPERATION (test)),
                          .dismiss = _ ("_Cancel"), .accept = _ ("_Start"), .destructive = TRUE };

  g_signal_connect_object (test, "notify::state", G_CALLBACK (on_test_changed), self,
                           G_CONNECT_SWAPPED);
  sb_question_ask_operation (&question, GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))), test);
}

static void
on_cancel (SbStepBar *self)
{
  sb_manual_control_release (self->control, SB_ACTIVITY_TEST);
}

static void
on_answer (SbStepBar *self, GtkWidget *button)
{
  sb_manual_control_answer_offer (self->control, button == self->keep);
}

static void
on_step (GtkWidget *widget, const char *name, GVariant *parameter)
{
  begin (SB_STEP_BAR (widget), FALSE);
}

static void
on_square_toggled (SbStepBar *self)
{
  if (gtk_toggle_button_get_active (self->square))
    begin (self, TRUE);
  else
    sb_manual_control_release (self->control, SB_ACTIVITY_WAVE);
}

/* Not a shortcut, which would step again and again while the key is held. */
static gboolean
on_key_pressed (SbStepBar *self, guint keyval, guint keycode, GdkModifierType state)
{
  if (keyval != STEP_KEY || (state & gtk_accelerator_get_default_mod_mask ()) != 0)
    return GDK_EVENT_PROPAGATE;
  if (!self->key_is_down)
    gtk_widget_activate_action (GTK_WIDGET (self), "step.run", NULL);
  self->key_is_down = TRUE;
  return GDK_EVENT_STOP;
}

static void
on_key_released (SbStepBar *self, guint keyval)
{
  if (keyval == STEP_KEY)
    self->key_is_down = FALSE;
}

static void
sb_step_bar_map (GtkWidget *widget)
{
  SbStepBar *self = SB_STEP_BAR (widget);

  GTK_WIDGET_CLASS (sb_step_bar_parent_class)->map (widget);

  self->key_is_down = FALSE;
  self->keys = gtk_event_controller_key_new ();
  gtk_event_controller_set_propagation_phase (self->keys, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (self->keys, "key-pressed", G_CALLBACK (on_key_pressed), self);
  g_signal_connect_swapped (self->keys, "key-released", G_CALLBACK (on_key_released), self);
  gtk_widget_add_controller (GTK_WIDGET (gtk_widget_get_root (widget)), self->keys);
}

static void
sb_step_bar_unmap (GtkWidget *widget)
{
  gtk_widget_remove_controller (GTK_WIDGET (gtk_widget_get_root (widget)),
                                g_steal_pointer (&SB_STEP_BAR (widget)->keys));

  GTK_WIDGET_CLASS (sb_step_bar_parent_class)->unmap (widget);
}

static void
sb_step_bar_class_init (SbStepBarClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  widget_class->map = sb_step_bar_map;
  widget_class->unmap = sb_step_bar_unmap;

  gtk_widget_class_install_action (widget_class, "step.run", NULL, on_step);

  g_type_ensure (SB_TYPE_ARM_BUTTON);
  g_type_ensure (SB_TYPE_REMARK);

  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/tune/step-bar.ui");
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, status);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, settings);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, loop);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, size);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, unit);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, length);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, length_unit);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, travel_sign);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, travel);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, travel_unit);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, style);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, offer);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, start);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, cancel);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, discard);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, keep);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, arm);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, square);
  gtk_widget_class_bind_template_child (widget_class, SbStepBar, figures);
  gtk_widget_class_bind_template_callback (widget_class, on_answer);
  gtk_widget_class_bind_template_callback (widget_class, on_cancel);
  gtk_widget_class_bind_template_callback (widget_class, on_loop_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_square_toggled);
  gtk_widget_class_bind_template_callback (widget_class, update);
}

static void
sb_step_bar_init (SbStepBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  sb_drop_down_set_name (self->loop, _ ("Test"));
  sb_drop_down_offer (self->style, (1U << SB_N_STYLES) - 1, name_style, SB_STYLE_BALANCED);
  sb_drop_down_set_name (self->style, _ ("Style"));
}

void
sb_step_bar_set_control (SbStepBar *self, SbManualControl *control)
{
  self->control = control;
  sb_arm_button_set_control (self->arm, control);
  g_signal_connect_object (control, "changed", G_CALLBACK (on_control_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (control, "asked", G_CALLBACK (on_asked), self, G_CONNECT_SWAPPED);
  on_control_changed (self);
}
