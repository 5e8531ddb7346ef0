#include "app/gui/motors/motor-list.h"

#include "app/core/model/wording.h"
#include "app/core/service/connection.h"
#include "app/gui/common/util.h"
#include "app/gui/common/waveforms.h"
#include "app/gui/motors/motor-row.h"
#include "app/gui/motors/other-row.h"

/* In less room than this, the list is a rail of IDs. */
#define FULL_WIDTH_PX 150

struct _SbMotorList
{
  AdwBin parent_instance;

  SbSource *source;    /* the window's */
  SbMotorItem *chosen; /* the source's, and the last to have been selected */
  gboolean is_compact;
  guint adapt_id;

  GtkCheckButton *plot_all;
  GtkScrolledWindow *scroller;
  GtkListBox *motors;
  GtkWidget *findings_button;
  AdwBin *popover_slot;
  AdwBin *list_slot;
  GtkWidget *findings; /* is in one of the two slots */
  GtkWidget *others_section;
  GtkListBox *others;
  GtkLabel *remarks;
};

G_DEFINE_FINAL_TYPE (SbMotorList, sb_motor_list, ADW_TYPE_BIN)

static guint selection_changed_signal;

static void
on_row_selected (SbMotorList *self)
{
  if (sb_motor_list_get_selected (self) != NULL)
    self->chosen = sb_motor_list_get_selected (self);
  if (self->source != NULL)
    g_signal_emit (self, selection_changed_signal, 0);
}

/* NULL beyond the last. */
static SbMotorRow *
get_row (SbMotorList *self, int index)
{
  return SB_MOTOR_ROW (gtk_list_box_get_row_at_index (self->motors, index));
}

static SbWaveforms *
get_waveforms (SbMotorList *self, int index)
{
  return sb_waveforms_get (sb_motor_row_get_item (get_row (self, index)));
}

static gboolean
are_all_overlaid (SbMotorList *self)
{
  for (int i = 0; get_row (self, i) != NULL; i++)
    if (!sb_waveforms_get_overlaid (get_waveforms (self, i)))
      return FALSE;
  return get_row (self, 0) != NULL;
}

static void
on_plot_all_toggled (SbMotorList *self)
{
  gboolean overlaid = gtk_check_button_get_active (self->plot_all);

  if (overlaid == are_all_overlaid (self))
    return;
  g_signal_handlers_block_by_func (self->plot_all, on_plot_all_toggled, self);
  for (int i = 0; get_row (self, i) != NULL; i++)
    g_object_set (get_waveforms (self, i), "overlaid", overlaid, NULL);
  g_signal_handlers_unblock_by_func (self->plot_all, on_plot_all_toggled, self);
}

static void
update_plot_all (SbMotorList *self)
{
  gtk_check_button_set_active (self->plot_all, are_all_overlaid (self));
}

static GtkWidget *
create_motor_row (gpointer item, gpointer data)
{
  SbMotorList *self = data;

  /* It may have been in the list before. */
  g_signal_handlers_disconnect_by_data (sb_waveforms_get (item), self);
  g_signal_connect_object (sb_waveforms_get (item), "notify::overlaid",
                           G_CALLBACK (update_plot_all), self, G_CONNECT_SWAPPED);
  return sb_motor_row_new (self->source, item, self->is_compact);
}

static void
place_findings (SbMotorList *self)
{
  gtk_widget_set_visible (self->findings_button,
                          self->is_compact &&
                              (gtk_widget_get_visible (self->others_section) ||
                               gtk_widget_get_visible (GTK_WIDGET (self->remarks))));
  sb_widget_move_to (self->findings, self->is_compact ? self->popover_slot : self->list_slot);
}

static gboolean
adapt (gpointer data)
{
  SbMotorList *self = data;

  self->adapt_id = 0;
  self->is_compact = gtk_widget_get_width (GTK_WIDGET (self)) < FULL_WIDTH_PX;
  gtk_widget_set_visible (GTK_WIDGET (self->plot_all), !self->is_compact);
  for (int i = 0; get_row (self, i) != NULL; i++)
    sb_motor_row_set_compact (get_row (self, i), self->is_compact);
  place_findings (self);
  return G_SOURCE_REMOVE;
}

/* Later, as widgets must not come and go while they are laid out. */
static void
on_resized (SbMotorList *self)
{
  if (self->adapt_id == 0)
    self->adapt_id = g_idle_add_full (G_PRIORITY_DEFAULT, adapt, self, NULL);
}

static void
sb_motor_list_dispose (GObject *object)
{
  g_clear_handle_id (&SB_MOTOR_LIST (object)->adapt_id, g_source_remove);

  G_OBJECT_CLASS (sb_motor_list_parent_class)->dispose (object);
}

/* A motor stays selected through a change of its ID, or the next command would go to another. */
static guint
find_successor (SbMotorList *self)
{
  guint successor = self->chosen != NULL ? sb_motor_item_get_motor (self->chosen)->successor : 0;
  guint position;

  if (successor != 0 && g_list_store_find (G_LIST_STORE (sb_source_get_motors (self->source)),
                                           sb_source_get_item (self->source, successor), &position))
    return position;
  return 0;
}

static void
on_motors_changed (SbMotorList *self)
{
  update_plot_all (self);
  if (gtk_list_box_get_selected_row (self->motors) == NULL)
    gtk_list_box_select_row (
        self->motors, gtk_list_box_get_row_at_index (self->motors, (int) find_successor (self)));
}

static void
show_findings (SbMotorList *self, GParamSpec *pspec, SbConnection *connection)
{
  SbScanner *scanner = sb_connection_get_scanner (connection);
  const SbScan *scan = sb_scanner_get_scan (scanner);
  const GArray *others = sb_scanner_get_others (scanner);
  g_autoptr (GString) remarks = g_string_new (NULL);

  sb_list_box_clear (self->others);
  for (guint i = 0; i < others->len; i++)
    gtk_list_box_append (self->others, sb_other_row_new (sb_source_get_medium (self->source),
                                                         &g_array_index (others, SbOther, i)));
  gtk_widget_set_visible (self->others_section, others->len > 0);

  for (guint i = 0; scan != NULL && i < scan->remarks->len; i++)
    {
      g_autofree char *remark = sb_reasons_describe (&g_array_index (scan->remarks, SbReasons, i));

      g_string_append_printf (remarks, "%s%s", i > 0 ? "\n\n" : "", remark);
    }
  sb_label_show_text (self->remarks, remarks->str);
  place_findings (self);
}

static void
sb_motor_list_class_init (SbMotorListClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = sb_motor_list_dispose;

  selection_changed_signal = g_signal_new ("selection-changed", SB_TYPE_MOTOR_LIST,
                                           G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/motors/motor-list.ui");
  gtk_widget_class_bind_template_child (widget_class, SbMotorList, motors);
  gtk_widget_class_bind_template_child (widget_class, SbMotorList, plot_all);
  gtk_widget_class_bind_template_child (widget_class, SbMotorList, scroller);
  gtk_widget_class_bind_template_child (widget_class, SbMotorList, findings_button);
  gtk_widget_class_bind_template_child (widget_class, SbMotorList, popover_slot);
  gtk_widget_class_bind_template_child (widget_class, SbMotorList, list_slot);
  gtk_widget_class_bind_template_child (widget_class, SbMotorList, findings);
  gtk_widget_class_bind_template_child (widget_class, SbMotorList, others_section);
  gtk_widget_class_bind_template_child (widget_class, SbMotorList, others);
  gtk_widget_class_bind_template_child (widget_class, SbMotorList, remarks);
  gtk_widget_class_bind_template_callback (widget_class, on_row_selected);
  gtk_widget_class_bind_template_callback (widget_class, on_plot_all_toggled);
}

static void
sb_motor_list_init (SbMotorList *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect_object (gtk_scrolled_window_get_hadjustment (self->scroller),
                           "notify::page-size", G_CALLBACK (on_resized), self, G_CONNECT_SWAPPED);
}

void
sb_motor_list_set_source (SbMotorList *self, SbSource *source)
{
  self->source = source;
  self->chosen = NULL;
  gtk_widget_set_visible (self->others_section, FALSE);
  sb_label_show_text (self->remarks, NULL);
  place_findings (self);
  if (source == NULL)
    {
      gtk_list_box_bind_model (self->motors, NULL, NULL, NULL, NULL);
      return;
    }
  /* A source says nothing more once it is closed, so its handlers can stay. */
  gtk_list_box_bind_model (self->motors, sb_source_get_motors (source), create_motor_row, self,
                           NULL);
  g_signal_connect_object (sb_source_get_motors (source), "items-changed",
                           G_CALLBACK (on_motors_changed), self, G_CONNECT_SWAPPED);
  if (SB_IS_CONNECTION (source))
    g_signal_connect_object (source, "notify::scanning", G_CALLBACK (show_findings), self,
                             G_CONNECT_SWAPPED);
  on_motors_changed (self);
}

void
sb_motor_list_select (SbMotorList *self, SbMotorItem *item)
{
  GtkAllocation place;

  for (int i = 0; get_row (self, i) != NULL; i++)
    if (sb_motor_row_get_item (get_row (self, i)) == item)
      {
        gtk_list_box_select_row (self->motors, GTK_LIST_BOX_ROW (get_row (self, i)));
        gtk_widget_get_allocation (GTK_WIDGET (get_row (self, i)), &place);
        gtk_adjustment_clamp_page (gtk_scrolled_window_get_vadjustment (self->scroller), place.y,
                                   place.y + place.height);
      }
}

SbMotorItem *
sb_motor_list_get_selected (SbMotorList *self)
{
  GtkListBoxRow *row = gtk_list_box_get_selected_row (self->motors);

  return row != NULL ? sb_motor_row_get_item (SB_MOTOR_ROW (row)) : NULL;
}
