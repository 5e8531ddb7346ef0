#include "app/core/operations/analyse.h"

#include "app/core/operations/define.h"

/* The spectrum's window gives both ends together 1 % of its weight, so a start or a stop there does
 * not blur its peaks. */
#define END_SHARE 0.1

struct _SbAnalyseOperation
{
  SbOperation parent_instance;

  SbAnalysisRequest request;
  char *path;
  SbExcerpt *excerpt;
  SbAnalysis analysis;
};

static GArray *
scale (const SbExcerpt *excerpt, SbAnalysisInput input)
{
  GArray *points = g_array_copy (excerpt->points[input.track]);

  for (guint i = 0; i < points->len; i++)
    g_array_index (points, SbStepPoint, i).value *= input.factor;
  return points;
}

static void
find_spectrum (SbAnalyseOperation *self)
{
  const SbMotor *motor = &self->request.motor;
  const double turn_deg = sb_motor_get_turn_deg (motor);
  g_autoptr (GArray) points = scale (self->excerpt, self->request.y);
  SbSpectrum *spectrum = sb_spectrum_new ((const SbStepPoint *) points->data, points->len);
  double end_s;

  if (spectrum == NULL)
    return;
  end_s = END_SHARE * (spectrum->to_s - spectrum->from_s);
  self->analysis.spectrum = spectrum;
  self->analysis.rotation = sb_rotation_measure (
      self->excerpt->points[SB_CHANNEL_ANGLE], self->excerpt->points[SB_CHANNEL_SPEED],
      spectrum->from_s + end_s, spectrum->to_s - end_s, turn_deg);
  self->analysis.is_output = sb_motor_reports_output (motor) && turn_deg >= 360;
}

static void
match_pairs (SbAnalyseOperation *self)
{
  g_autoptr (GArray) xs = scale (self->excerpt, self->request.x);
  g_autoptr (GArray) ys = scale (self->excerpt, self->request.y);

  self->analysis.pairs = sb_pairs_match (xs, ys);
}

static SbExcerpt *
read_excerpt (const SbAnalysisRequest *request, const char *path, GError **error)
{
  g_autoptr (SbSession) session = sb_session_open (path, FALSE, error);

  if (session == NULL)
    return NULL;
  return sb_excerpt_read (session, request->motor.handle, request->from_s, request->to_s, error);
}

static gboolean
run (SbOperation *operation, SbBus *bus, GError **error)
{
  SbAnalyseOperation *self = SB_ANALYSE_OPERATION (operation);

  if (self->excerpt == NULL)
    self->excerpt = read_excerpt (&self->request, self->path, error);
  if (self->excerpt == NULL)
    return FALSE;
  self->analysis.is_cut = self->excerpt->is_cut;
  if (self->request.kind == SB_ANALYSIS_SPECTRUM)
    find_spectrum (self);
  else
    match_pairs (self);
  g_clear_pointer (&self->excerpt, sb_excerpt_free);
  return TRUE;
}

static void
clear (SbAnalyseOperation *self)
{
  g_free (self->path);
  g_clear_pointer (&self->excerpt, sb_excerpt_free);
  g_clear_pointer (&self->analysis.pairs, g_array_unref);
  g_clear_pointer (&self->analysis.spectrum, sb_spectrum_free);
}

SB_DEFINE_OPERATION (SbAnalyseOperation, sb_analyse_operation, NULL, run, clear)

static SbOperation *
create (const SbAnalysisRequest *request, const char *path, SbExcerpt *excerpt)
{
  SbAnalyseOperation *self = sb_operation_new (SB_TYPE_ANALYSE_OPERATION, 0, 0);

  self->request = *request;
  self->path = g_strdup (path);
  self->excerpt = excerpt;
  return SB_OPERATION (self);
}

SbOperation *
sb_analyse_operation_new (const SbAnalysisRequest *request, const char *path)
{
  return create (request, path, NULL);
}

SbOperation *
sb_analyse_operation_new_for_excerpt (const SbAnalysisRequest *request, SbExcerpt *excerpt)
{
  return create (request, NULL, excerpt);
}

const SbAnalysis *
sb_analyse_operation_get_analysis (SbAnalyseOperation *self)
{
  return &self->analysis;
}
