#include "app/gui/common/range-form.h"

#include "app/core/base/text.h"
#include "app/gui/common/fields.h"
#include "app/gui/common/util.h"

#include <glib/gi18n.h>
#include <math.h>

/* Far beyond any reading, and far within what an axis can reckon with. */
#define MAX_VALUE 1e12

struct _SbRangeForm
{
  GtkPopover parent_instance;

  SbScope *scope;
  char *lane_name; /* the lanes may be replaced meanwhile */

  GtkLabel *heading;
  GtkEditable *high;
  GtkEditable *low;
  GtkLabel *problem;
  GtkWidget *fix_button;
};

G_DEFINE_FINAL_TYPE (SbRangeForm, sb_range_form, GTK_TYPE_POPOVER)

static char *
name_lane (SbScope *scope, guint lane)
{
  const char *title = sb_scope_get_lane_title (scope, lane);
  const char *unit = sb_scope_get_lane_unit (scope, lane);

  return *unit != '\0' ? g_strdup_printf ("%s (%s)", title, unit) : g_strdup (title);
}

static gboolean
find_lane (SbRangeForm *self, guint *lane)
{
  for (*lane = 0; *lane < sb_scope_get_n_lanes (self->scope); ++*lane)
    {
      g_autofree char *name = name_lane (self->scope, *lane);

      if (g_str_equal (name, self->lane_name))
        return TRUE;
    }
  return FALSE;
}

/* Returns what is wrong, or NULL. */
static const char *
read_range (SbRangeForm *self, double *low, double *high)
{
  gboolean has_high = sb_entry_read_number (self->high, high, NULL);
  gboolean has_low = sb_entry_read_number (self->low, low, NULL);

  if (!has_high || !has_low)
    return _ ("Enter two numbers.");
  if (fabs (*low) > MAX_VALUE || fabs (*high) > MAX_VALUE)
    return _ ("That range is too large.");
  return *low < *high ? NULL : _ ("The maximum must be above the minimum.");
}

static void
check (SbRangeForm *self)
{
  double low;
  double high;
  const char *problem = read_range (self, &low, &high);

  sb_label_show_text (self->problem, problem);
  gtk_widget_set_sensitive (self->fix_button, problem == NULL);
}

static void
fix (SbRangeForm *self)
{
  double low;
  double high;
  guint lane;

  if (read_range (self, &low, &high) != NULL)
    return;
  if (find_lane (self, &lane))
    sb_scope_fix_lane_range (self->scope, lane, low, high);
  gtk_popover_popdown (GTK_POPOVER (self));
}

static void
autoscale (SbRangeForm *self)
{
  guint lane;

  if (find_lane (self, &lane))
    sb_scope_autoscale_lane (self->scope, lane);
  gtk_popover_popdown (GTK_POPOVER (self));
}

static void
sb_range_form_closed (GtkPopover *popover)
{
  gtk_widget_grab_focus (GTK_WIDGET (SB_RANGE_FORM (popover)->scope));
}

static void
sb_range_form_finalize (GObject *object)
{
  g_free (SB_RANGE_FORM (object)->lane_name);
  G_OBJECT_CLASS (sb_range_form_parent_class)->finalize (object);
}

static void
sb_range_form_class_init (SbRangeFormClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = sb_range_form_finalize;
  GTK_POPOVER_CLASS (klass)->closed = sb_range_form_closed;

  gtk_widget_class_set_template_from_resource (widget_class,
                                               SB_RESOURCE_PATH "/common/range-form.ui");
  gtk_widget_class_bind_template_child (widget_class, SbRangeForm, heading);
  gtk_widget_class_bind_template_child (widget_class, SbRangeForm, high);
  gtk_widget_class_bind_template_child (widget_class, SbRangeForm, low);
  gtk_widget_class_bind_template_child (widget_class, SbRangeForm, problem);
  gtk_widget_class_bind_template_child (widget_class, SbRangeForm, fix_button);
  gtk_widget_class_bind_template_callback (widget_class, check);
  gtk_widget_class_bind_template_callback (widget_class, fix);
  gtk_widget_class_bind_template_callback (widget_class, autoscale);
}

static void
sb_range_form_init (SbRangeForm *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

static void
fill (SbRangeForm *self, guint lane)
{
  double low;
  double high;
  gboolean is_fixed = sb_scope_get_lane_range (self->scope, lane, &low, &high);
  /* A range that was typed keeps its digits, and an automatic one loses those that mean nothing. */
  double step = high > low ? pow (10, floor (log10 (high - low)) - (is_fixed ? 6 : 2)) : 1;

  sb_entry_set_number (self->high, round (high / step) * step + 0.0);
  sb_entry_set_number (self->low, round (low / step) * step + 0.0);
  gtk_label_set_text (self->heading, self->lane_name);
}

void
sb_range_form_ask (SbRangeForm *self, SbScope *scope, guint lane, const GdkRectangle *at)
{
  graphene_point_t corner;

  if (!gtk_widget_compute_point (GTK_WIDGET (scope), gtk_widget_get_parent (GTK_WIDGET (self)),
                                 &GRAPHENE_POINT_INIT (at->x, at->y), &corner))
    return;
  self->scope = scope;
  g_free (self->lane_name);
  self->lane_name = name_lane (scope, lane);
  fill (self, lane);
  gtk_popover_set_pointing_to (
      GTK_POPOVER (self), &(GdkRectangle){ (int) corner.x, (int) corner.y, at->width, at->height });
  gtk_popover_popup (GTK_POPOVER (self));
  gtk_widget_grab_focus (GTK_WIDGET (self->high));
}
