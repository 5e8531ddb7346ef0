#include "app/gui/commission/step-status.h"

#include "app/gui/common/util.h"

#include <math.h>

void
sb_image_show_check_state (GtkImage *image, SbCheckState state)
{
  static const char *const icons[] = {
    [SB_CHECK_TO_DO] = "sb-check-open-symbolic",
    [SB_CHECK_OPTIONAL] = "sb-check-optional-symbolic",
    [SB_CHECK_UNAVAILABLE] = "sb-check-none-symbolic",
    [SB_CHECK_DONE] = "sb-check-done-symbolic",
    [SB_CHECK_DOUBTFUL] = "sb-check-doubtful-symbolic",
    [SB_CHECK_FAILED] = "sb-check-failed-symbolic",
  };
  GtkWidget *widget = GTK_WIDGET (image);

  sb_image_update_icon (image, icons[state]);
  sb_widget_set_css_class (widget, "dim-label", state < SB_CHECK_DONE);
  sb_widget_set_css_class (widget, "success", state == SB_CHECK_DONE);
  sb_widget_set_css_class (widget, "warning", state == SB_CHECK_DOUBTFUL);
  sb_widget_set_css_class (widget, "error", state == SB_CHECK_FAILED);
}

char *
sb_commission_status_summarize (const SbCommissionStatus *status, SbConnection *connection)
{
  const SbTimeBase *base = sb_source_get_time_base (SB_SOURCE (connection));
  g_autofree char *time =
      !isnan (status->time_s) ? sb_time_base_format_time_of_day (base, status->time_s, 0) : NULL;

  return g_strjoin (" · ", status->verdict, time, NULL);
}
