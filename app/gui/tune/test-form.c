#include "app/gui/tune/test-form.h"

#include "app/gui/common/fields.h"
#include "app/gui/common/settings.h"
#include "app/gui/common/util.h"
#include "app/gui/tune/choice-bar.h"
#include "app/gui/tune/run-words.h"
#include "proto/error.h"

#include <glib/gi18n.h>

/* The first sizes: a share of the envelope's speed, the way that a smaller share covers in a
 * second, and a share of its current. */
#define SPEED_SHARE (1.0 / 6)
#define POSITION_SHARE (1.0 / 108)
#define CURRENT_SHARE 0.1
#define MAX_FIRST_CURRENT_A 0.5

typedef struct
{
  double size; /* 0 until that loop has been shown */
  double duration_s;
  double travel_deg;
} Sizes;

/* A motor's item has it. */
typedef struct
{
  double ratio; /* that the sizes were meant for */
  Sizes loops[SB_N_LOOPS];
} Memory;

struct _SbTestForm
{
  GtkGrid parent_instance;

  SbMotorItem *item; /* weak */
  SbTestKind kind;
  guint loops; /* that are possible */
  gboolean is_filling;

  SbChoiceBar *loop;
  GtkEditable *size;
  GtkLabel *unit;
  GtkWidget *duration_field;
  GtkEditable *duration;
  GtkWidget *travel_field;
  GtkEditable *travel;
  GtkWidget *step_options;
  GtkCheckButton *returns;
  GtkCheckButton *repeats;
  GtkWidget *style_label;
  SbChoiceBar *style;
};

G_DEFINE_FINAL_TYPE (SbTestForm, sb_test_form, GTK_TYPE_GRID)

static guint changed_signal;

static Memory *
get_memory (SbTestForm *self)
{
  Memory *memory = g_object_get_data (G_OBJECT (self->item), "sb-test-sizes");

  if (memory == NULL)
    {
      memory = g_new0 (Memory, 1);
      g_object_set_data_full (G_OBJECT (self->item), "sb-test-sizes", memory, g_free);
    }
  return memory;
}

static Sizes
suggest_sizes (const SbMotor *motor, SbLoop loop)
{
  double size =
      loop == SB_LOOP_CURRENT
          ? MIN (motor->envelope.bounds[SB_BOUND_CURRENT] * CURRENT_SHARE, MAX_FIRST_CURRENT_A)
          : sb_motor_share_speed_dps (motor, loop == SB_LOOP_SPEED ? SPEED_SHARE : POSITION_SHARE);

  return (Sizes){ size, sb_loop_get_usual_duration_s (loop),
                  sb_sweep_get_usual_travel_deg (loop, size) };
}

static void
fill (SbTestForm *self)
{
  const SbMotor *motor = sb_motor_item_get_motor (self->item);
  SbLoop loop = sb_choice_bar_get_choice (self->loop);
  Memory *memory = get_memory (self);
  Sizes sizes;

  if (memory->ratio != sb_motor_get_ratio (motor))
    *memory = (Memory){ sb_motor_get_ratio (motor) };
  sizes = memory->loops[loop].size != 0 ? memory->loops[loop] : suggest_sizes (motor, loop);
  self->is_filling = TRUE;
  gtk_label_set_label (self->unit, sb_loop_get_unit (loop));
  sb_entry_set_number (self->size, sizes.size);
  sb_entry_set_number (self->duration, sizes.duration_s);
  sb_entry_set_number (self->travel, sizes.travel_deg);
  self->is_filling = FALSE;
}

static void
emit_changed (SbTestForm *self)
{
  g_signal_emit (self, changed_signal, 0);
}

static void
on_typed (SbTestForm *self)
{
  Sizes sizes;

  if (self->is_filling || self->item == NULL)
    return;
  if (sb_entry_read_number (self->size, &sizes.size, NULL) &&
      sb_entry_read_number (self->duration, &sizes.duration_s, NULL) &&
      sb_entry_read_number (self->travel, &sizes.travel_deg, NULL))
    get_memory (self)->loops[sb_choice_bar_get_choice (self->loop)] = sizes;
  emit_changed (self);
}

static void
on_loop_chosen (SbTestForm *self)
{
  g_settings_set_enum (sb_settings_get_layout (), "test-loop",
                       (int) sb_choice_bar_get_choice (self->loop));
  if (self->item != NULL)
    fill (self);
  emit_changed (self);
}

static void
on_style_chosen (SbTestForm *self)
{
  g_settings_set_enum (sb_settings_get_layout (), "autotune-style",
                       (int) sb_choice_bar_get_choice (self->style));
}

static void
show_fields (SbTestForm *self)
{
  gtk_widget_set_visible (self->duration_field, self->kind == SB_TEST_STEP);
  gtk_widget_set_visible (self->step_options, self->kind == SB_TEST_STEP);
  gtk_widget_set_visible (self->travel_field, self->kind == SB_TEST_SWEEP);
  gtk_widget_set_visible (self->style_label, self->kind == SB_TEST_AUTOTUNE);
  gtk_widget_set_visible (GTK_WIDGET (self->style), self->kind == SB_TEST_AUTOTUNE);
}

void
sb_test_form_set_up (SbTestForm *self, SbMotorItem *item, SbTestKind kind)
{
  const SbMotor *motor = item != NULL ? sb_motor_item_get_motor (item) : NULL;
  guint loops = 0;

  for (SbLoop loop = 0; motor != NULL && loop < SB_N_LOOPS; loop++)
    loops |= sb_motor_has_test (motor, kind, loop) << loop;
  if (item == self->item && kind == self->kind && loops == self->loops &&
      (item == NULL || get_memory (self)->ratio == sb_motor_get_ratio (motor)))
    return;
  /* Motion without end is asked for anew for each motor. */
  if (item != self->item)
    gtk_check_button_set_active (self->repeats, FALSE);
  g_set_weak_pointer (&self->item, item);
  self->kind = kind;
  self->loops = loops;
  sb_choice_bar_set_choice (self->loop,
                            g_settings_get_enum (sb_settings_get_layout (), "test-loop"));
  sb_choice_bar_set_possible (self->loop, loops);
  show_fields (self);
  if (item != NULL)
    fill (self);
}

/* To the core, 0 is the usual value. */
static gboolean
read_extent (GtkEditable *entry, double *value, GError **error)
{
  if (!sb_entry_read_number (entry, value, error))
    return FALSE;
  if (*value == 0)
    *value = -1;
  return TRUE;
}

gboolean
sb_test_form_read (SbTestForm *self, SbTest *test, GError **error)
{
  *test = (SbTest){ self->kind, sb_choice_bar_get_choice (self->loop),
                    .returns = gtk_check_button_get_active (self->returns),
                    .repeats = gtk_check_button_get_active (self->repeats),
                    .style = sb_choice_bar_get_choice (self->style) };
  if (self->loops == 0)
    return SB_REFUSE (error, _ ("This motor has no loop for this test."));
  return sb_entry_read_number (self->size, &test->size, error) &&
         (self->kind != SB_TEST_STEP || read_extent (self->duration, &test->duration_s, error)) &&
         (self->kind != SB_TEST_SWEEP || read_extent (self->travel, &test->travel_deg, error));
}

static void
sb_test_form_dispose (GObject *object)
{
  g_clear_weak_pointer (&SB_TEST_FORM (object)->item);

  G_OBJECT_CLASS (sb_test_form_parent_class)->dispose (object);
}

static void
sb_test_form_class_init (SbTestFormClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sb_test_form_dispose;
  changed_signal = g_signal_new ("changed", SB_TYPE_TEST_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);

  g_type_ensure (SB_TYPE_CHOICE_BAR);

  gtk_widget_class_set_template_from_resource (widget_class, SB_RESOURCE_PATH "/tune/test-form.ui");
  gtk_widget_class_bind_template_child (widget_class, SbTestForm, loop);
  gtk_widget_class_bind_template_child (widget_class, SbTestForm, size);
  gtk_widget_class_bind_template_child (widget_class, SbTestForm, unit);
  gtk_widget_class_bind_template_child (widget_class, SbTestForm, duration_field);
  gtk_widget_class_bind_template_child (widget_class, SbTestForm, duration);
  gtk_widget_class_bind_template_child (widget_class, SbTestForm, travel_field);
  gtk_widget_class_bind_template_child (widget_class, SbTestForm, travel);
  gtk_widget_class_bind_template_child (widget_class, SbTestForm, step_options);
  gtk_widget_class_bind_template_child (widget_class, SbTestForm, returns);
  gtk_widget_class_bind_template_child (widget_class, SbTestForm, repeats);
  gtk_widget_class_bind_template_child (widget_class, SbTestForm, style_label);
  gtk_widget_class_bind_template_child (widget_class, SbTestForm, style);
  gtk_widget_class_bind_template_callback (widget_class, on_loop_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_style_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_typed);
}

static void
sb_test_form_init (SbTestForm *self)
{
  GSettings *settings = sb_settings_get_layout ();

  gtk_widget_init_template (GTK_WIDGET (self));
  sb_entry_select_on_click (GTK_ENTRY (self->size));
  sb_entry_select_on_click (GTK_ENTRY (self->duration));
  sb_entry_select_on_click (GTK_ENTRY (self->travel));
  for (SbLoop loop = 0; loop < SB_N_LOOPS; loop++)
    sb_choice_bar_add (self->loop, sb_loop_get_label (loop), NULL);
  sb_choice_bar_add (self->style, _ ("Gentle"), _ ("Slower, with Almost No Overshoot"));
  sb_choice_bar_add (self->style, _ ("Balanced"), _ ("Settles Fastest, with a Little Overshoot"));
  sb_choice_bar_add (self->style, _ ("Stiff"),
                     _ ("Holds Best Against a Load, with More Overshoot"));
  sb_choice_bar_set_choice (self->style, g_settings_get_enum (settings, "autotune-style"));
  g_settings_bind (settings, "step-returns", self->returns, "active", G_SETTINGS_BIND_DEFAULT);
  show_fields (self);
}
