#include "app/gui/tune/value-label.h"

#include "app/gui/common/tune-util.h"

#include <glib/gi18n.h>

#define MAX_CHARS_AT_FULL_SIZE 8
#define LEGEND_MAX_CHARS 38

struct _SbValueLabel
{
  AdwBin parent_instance;

  GtkLabel *label;
};

G_DEFINE_FINAL_TYPE (SbValueLabel, sb_value_label, ADW_TYPE_BIN)

typedef enum
{
  MARK_DIFFERS,
  MARK_SYMMETRIC,
  MARK_LAST_WRITTEN,
  MARK_ASSUMED,
  MARK_AWAITS_RESTART,
  MARK_UNPROVEN,
  MARK_PROVEN,
  MARK_DOUBTFUL,
  MARK_UNREADABLE,
  MARK_NO_REPLY,
  MARK_UNSUPPORTED,
  MARK_RAM_ONLY,
  MARK_ROM_ONLY,
  N_MARKS,
} Mark;

/* clang-format off */
/* A mark either goes around the number, or is a word in its place. None is colour alone. */
static const struct
{
  const char *before;
  const char *after;
  const char *word;
  const char *style;
  const char *info;
} marks[N_MARKS] = {
  [MARK_DIFFERS] = { "≠ ", "", NULL, "differs",
    N_("RAM differs from ROM, so a restart will change what the motor runs on.") },
  [MARK_SYMMETRIC] = { "±", "", NULL, "symmetric",
    N_("One limit for both directions: a restart sets the lowest angle from it too.") },
  [MARK_LAST_WRITTEN] = { "(", ")", NULL, "last-written",
    N_("It cannot be read. This is what was last written from here.") },
  [MARK_ASSUMED] = { "≈", "", NULL, "assumed",
    N_("Its unit or scale is assumed.") },
  [MARK_AWAITS_RESTART] = { "", " ↻", NULL, "awaits-restart",
    N_("Saved, but the motor will run on it only after a restart.") },
  [MARK_UNPROVEN] = { "", " ?", NULL, "unproven",
    N_("Saved, but not yet checked after a restart.") },
  [MARK_PROVEN] = { "", " ✓", NULL, "proven",
    N_("It has been seen to survive a restart.") },
  [MARK_DOUBTFUL] = { "", " !", NULL, "doubtful",
    N_("A save failed, so this may not be what is stored.") },
  [MARK_UNREADABLE] = { NULL, NULL, N_("unreadable"), "unreadable",
    N_("It can be written, but this drive cannot read it.") },
  [MARK_NO_REPLY] = { NULL, NULL, N_("no reply"), "no-reply",
    N_("The motor did not answer the read.") },
  [MARK_UNSUPPORTED] = { NULL, NULL, N_("unsupported"), "unsupported",
    N_("This motor’s firmware lacks it.") },
  [MARK_RAM_ONLY] = { NULL, NULL, N_("RAM only"), "ram-only",
    N_("It has no ROM form: it lasts until power-off.") },
  [MARK_ROM_ONLY] = { NULL, NULL, N_("ROM only"), "rom-only",
    N_("It has no RAM form: it acts after a save and a restart.") },
};
/* clang-format on */

static void
put_mark (GString *text, Mark mark)
{
  if (marks[mark].word != NULL)
    g_string_assign (text, _ (marks[mark].word));
  else
    g_string_append (g_string_prepend (text, marks[mark].before), marks[mark].after);
}

void
sb_value_label_show (SbValueLabel *self,
                     const SbSetting *setting,
                     SbStore store,
                     const SbMotor *motor)
{
  const SbValue *value = &setting->in[store];
  const gboolean applies[N_MARKS] = {
    [MARK_DIFFERS] =
        store == SB_STORE_ROM && sb_setting_differs (setting) && !value->awaits_restart,
    [MARK_SYMMETRIC] = value->raw > 0 && setting->parameter->registers[store].symmetric,
    [MARK_LAST_WRITTEN] = value->state == SB_VALUE_REMEMBERED,
    [MARK_ASSUMED] = !isnan (value->raw) && sb_setting_is_assumed (setting, store, motor),
    [MARK_AWAITS_RESTART] = value->awaits_restart,
    [MARK_UNPROVEN] = value->unproven && !value->awaits_restart,
    [MARK_PROVEN] = value->proven,
    [MARK_DOUBTFUL] = value->doubtful,
    [MARK_UNREADABLE] = value->state == SB_VALUE_UNREADABLE,
    [MARK_NO_REPLY] = value->state == SB_VALUE_NO_REPLY,
    [MARK_UNSUPPORTED] = value->state == SB_VALUE_UNSUPPORTED,
    [MARK_RAM_ONLY] = value->state == SB_VALUE_ABSENT && store == SB_STORE_ROM,
    [MARK_ROM_ONLY] = value->state == SB_VALUE_ABSENT && store == SB_STORE_RAM,
  };
  GtkWidget *label = GTK_WIDGET (self->label);
  g_autofree char *number = sb_value_to_text (value, setting->parameter, motor);
  g_autoptr (GString) text = g_string_new (number);
  g_autoptr (GString) explanation = g_string_new (NULL);
  const char *place = store == SB_STORE_RAM ? _ ("RAM") : _ ("ROM");
  g_autofree char *name = NULL;

  g_string_assign (explanation, store == SB_STORE_RAM ? _ ("RAM: what the motor runs on now.")
                                                      : _ ("ROM: what the motor wakes up with."));
  for (Mark mark = 0; mark < N_MARKS; mark++)
    {
      sb_widget_set_css_class (label, marks[mark].style, applies[mark]);
      if (applies[mark])
        g_string_append_printf (explanation, "\n%s", _ (marks[mark].info));
      if (applies[mark] && mark != MARK_DIFFERS)
        put_mark (text, mark);
    }
  /* Outermost, for it stands between the two columns. */
  if (applies[MARK_DIFFERS])
    put_mark (text, MARK_DIFFERS);

  sb_widget_set_css_class (label, "long", g_utf8_strlen (text->str, -1) > MAX_CHARS_AT_FULL_SIZE);
  sb_widget_explain (label, explanation->str);
  if (g_str_equal (gtk_label_get_text (self->label), text->str))
    return;
  gtk_label_set_text (self->label, text->str);
  name = g_strdup_printf (_ ("%s in %s: %s"), setting->parameter->info->name, place, text->str);
  sb_accessible_set_name (label, name);
}

static void
add_to_legend (GtkGrid *legend, int row, GtkWidget *sample, const char *info)
{
  gtk_widget_set_halign (sample, GTK_ALIGN_CENTER);
  gtk_widget_set_valign (sample, GTK_ALIGN_CENTER);
  gtk_grid_attach (legend, sample, 0, row, 1, 1);
  gtk_grid_attach (legend,
                   g_object_new (GTK_TYPE_LABEL, "label", info, "xalign", 0.0, "wrap", TRUE,
                                 "width-chars", LEGEND_MAX_CHARS, "max-width-chars",
                                 LEGEND_MAX_CHARS, NULL),
                   1, row, 1, 1);
}

GtkWidget *
sb_value_label_new_legend (void)
{
  GtkGrid *legend = g_object_new (GTK_TYPE_GRID, "column-spacing", 12, "row-spacing", 4, NULL);

  gtk_widget_add_css_class (GTK_WIDGET (legend), "tune-legend");
  add_to_legend (legend, 0, gtk_image_new_from_icon_name ("document-edit-symbolic"),
                 _ ("Edited, and not yet sent to the motor."));
  for (Mark mark = 0; mark < N_MARKS; mark++)
    {
      g_autoptr (GString) text = g_string_new ("40");
      GtkWidget *sample;

      put_mark (text, mark);
      sample = gtk_label_new (text->str);
      gtk_widget_add_css_class (sample, "tune-value");
      gtk_widget_add_css_class (sample, marks[mark].style);
      add_to_legend (legend, (int) mark + 1, sample, _ (marks[mark].info));
    }
  return GTK_WIDGET (legend);
}

static void
sb_value_label_class_init (SbValueLabelClass *klass)
{
}

static void
sb_value_label_init (SbValueLabel *self)
{
  /* The style gives the width. A number that is longer still wraps, and is never cut. */
  self->label =
      g_object_new (GTK_TYPE_LABEL, "xalign", 1.0, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                    "max-width-chars", 1, "justify", GTK_JUSTIFY_RIGHT, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self->label), "tune-value");
  adw_bin_set_child (ADW_BIN (self), GTK_WIDGET (self->label));
}
