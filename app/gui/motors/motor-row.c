#include "app/gui/motors/motor-row.h"

#include "app/gui/common/util.h"
#include "app/gui/common/waveforms.h"
#include "app/gui/motors/motor-cells.h"
#include "app/gui/motors/motor-words.h"
#include "proto/fault.h"
#include "widgets/swatch.h"

#include <glib/gi18n.h>
#include <math.h>

struct _SbMotorRow
{
  GtkListBoxRow parent_instance;

  SbSource *source;
  SbMotorItem *item;
  gboolean is_compact;

  SbSwatch *swatch;
  GtkLabel *id;
  GtkLabel *title;
  GtkImage *alert;
  GtkLabel *reading;
  GtkWidget *simulated;
  GtkCheckButton *overlay;
  GtkWidget *tags;
  GtkWidget *armed;
  GtkWidget *unsaved;
  GtkLabel *trouble;
};

G_DEFINE_FINAL_TYPE (SbMotorRow, sb_motor_row, GTK_TYPE_LIST_BOX_ROW)

static void
update_reading (SbMotorRow *self)
{
  g_auto (SbCell) angle = sb_cell_read (self->source, self->item, SB_CELL_ANGLE);

  sb_label_show_text (self->reading, self->is_compact ? NULL : angle.text);
}

/* NULL for none. */
static char *
describe_trouble (const SbMotor *motor, const SbMotorWords *words)
{
  g_autoptr (GString) text = g_string_new (NULL);
  g_autofree char *faults = sb_faults_to_text (motor->faults);

  if (words->style != NULL)
    g_string_append_printf (text, "%s\n%s", words->state,
                            words->advice != NULL ? words->advice : "");
  if (motor->faults != 0)
    {
      g_string_append (text, words->advice != NULL ? "\n" : "");
      g_string_append_printf (text, _ ("Fault: %s"), faults);
    }
  return text->len > 0 ? g_strchomp (g_strdup (text->str)) : NULL;
}

static void
update (SbMotorRow *self)
{
  const SbMotor *motor = sb_motor_item_get_motor (self->item);
  SbMotorWords words = sb_motor_put_in_words (motor);
  gboolean is_grave = motor->faults != 0 || g_strcmp0 (words.style, "error") == 0;
  gboolean is_full = !self->is_compact;
  g_auto (SbCell) unsaved = sb_cell_read (self->source, self->item, SB_CELL_UNSAVED);
  g_autofree char *id = g_strdup_printf ("%u", motor->id);
  g_autofree char *label = sb_motor_get_label (motor);
  g_autofree char *overlay = g_strdup_printf (_ ("Overlay %s"), label);
  g_autofree char *trouble = describe_trouble (motor, &words);
  g_autofree char *kind =
      g_strjoin (" ", motor->identity.model, motor->dialect.protocol->name, NULL);
  g_autofree char *details = g_strjoin ("\n", label, g_strstrip (kind), trouble, NULL);
  const char *name = motor->profile.name[0] != '\0'     ? motor->profile.name
                     : motor->identity.model[0] != '\0' ? motor->identity.model
                                                        : label;

  sb_label_show_text (self->id, is_full && name == label ? NULL : id);
  sb_label_show_text (self->title, is_full ? name : NULL);
  sb_label_show_text (self->trouble, is_full ? trouble : NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->alert), !is_full && trouble != NULL);
  gtk_widget_set_visible (self->simulated, is_full && motor->simulated);
  gtk_widget_set_visible (self->armed, motor->device.armed);
  gtk_widget_set_visible (self->unsaved, unsaved.rank < 0);
  gtk_widget_set_visible (self->tags, is_full && (motor->device.armed || unsaved.rank < 0));
  sb_widget_explain (self->unsaved, unsaved.tooltip);
  sb_widget_set_css_class (GTK_WIDGET (self), "armed", motor->device.armed);
  sb_widget_set_css_class (GTK_WIDGET (self), "grave", is_grave);
  sb_widget_explain (GTK_WIDGET (self), details);
  sb_accessible_set_name (self, label);
  sb_accessible_set_name (self->overlay, overlay);
  update_reading (self);
}

static void
sb_motor_row_finalize (GObject *object)
{
  g_clear_object (&SB_MOTOR_ROW (object)->source);
  g_clear_object (&SB_MOTOR_ROW (object)->item);

  G_OBJECT_CLASS (sb_motor_row_parent_class)->finalize (object);
}

static void
sb_motor_row_class_init (SbMotorRowClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_motor_row_finalize;

  g_type_ensure (SB_TYPE_SWATCH);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/motors/motor-row.ui");
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, swatch);
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, id);
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, title);
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, alert);
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, reading);
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, simulated);
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, overlay);
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, tags);
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, armed);
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, unsaved);
  gtk_widget_class_bind_template_child (widget_class, SbMotorRow, trouble);
}

static void
sb_motor_row_init (SbMotorRow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

GtkWidget *
sb_motor_row_new (SbSource *source, SbMotorItem *item, gboolean is_compact)
{
  SbMotorRow *self = g_object_new (SB_TYPE_MOTOR_ROW, NULL);

  self->source = g_object_ref (source);
  self->item = g_object_ref (item);
  g_object_bind_property (sb_waveforms_get (item), "style", self->swatch, "style",
                          G_BINDING_SYNC_CREATE);
  g_object_bind_property (sb_waveforms_get (item), "overlaid", self->overlay, "active",
                          G_BINDING_SYNC_CREATE | G_BINDING_BIDIRECTIONAL);
  g_signal_connect_object (item, "changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (item, "values-changed", G_CALLBACK (update), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (source, "tick", G_CALLBACK (update_reading), self, G_CONNECT_SWAPPED);
  sb_motor_row_set_compact (self, is_compact);
  return GTK_WIDGET (self);
}

SbMotorItem *
sb_motor_row_get_item (SbMotorRow *self)
{
  return self->item;
}

void
sb_motor_row_set_compact (SbMotorRow *self, gboolean is_compact)
{
  self->is_compact = is_compact;
  gtk_widget_set_hexpand (GTK_WIDGET (self->overlay), is_compact);
  update (self);
}
