#include "app/core/session/record.h"

#include "app/core/base/text.h"
#include "app/core/model/naming.h"
#include "app/core/model/reason-table.h"
#include "app/core/model/wording.h"
#include "proto/fault.h"
#include "proto/parameter-info.h"

#include <float.h>
#include <glib/gi18n.h>
#include <json-glib/json-glib.h>
#include <math.h>
#include <string.h>

#define MAX_DEPTH 8
#define MAX_ERRNO 4095

static void
put_key (GString *json, const char *key)
{
  g_string_append_printf (json, "%s\"%s\":", json->str[json->len - 1] == '{' ? "" : ",", key);
}

static void
put_text (GString *json, const char *text)
{
  g_autoptr (JsonNode) node = json_node_init_string (json_node_alloc (), text);
  g_autofree char *quoted = json_to_string (node, FALSE);

  g_string_append (json, quoted);
}

/* Not by json-glib, whose 1.6 writes 2e+73 as "2e+73.0". */
static void
put_number (GString *json, double number)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append (
      json, isfinite (number) ? g_ascii_formatd (digits, sizeof digits, "%.15g", number) : "null");
}

static void
put_fields (GString *json, const SbReasons *reasons, guint index)
{
  SbReason reason = sb_reasons_get (reasons, index);
  const SbReasonInfo *info = sb_reason_info_find (reason.name);
  const double *number = reason.numbers;
  const char *const *text = reason.texts;

  g_return_if_fail (info != NULL);
  for (const SbReasonField *field = info->fields; field->name != NULL; field++)
    {
      put_key (json, field->name);
      if (field->type >= SB_REASON_TEXT)
        put_text (json, *text++);
      else
        put_number (json, *number++);
    }
}

static void
put_side_reasons (GString *json, const char *side, const SbReasons *reasons, guint first, guint end)
{
  if (first >= end)
    return;
  put_key (json, side);
  for (guint i = first; i < end; i++)
    {
      g_string_append_printf (json, "%c{\"reason\":\"%s\"", i == first ? '[' : ',',
                              sb_reasons_get (reasons, i).name);
      put_fields (json, reasons, i);
      g_string_append_c (json, '}');
    }
  g_string_append_c (json, ']');
}

char *
sb_reasons_to_json (const SbReasons *self)
{
  g_autoptr (GString) json = g_string_new ("{");

  put_side_reasons (json, "before", self, 0, self->main);
  put_fields (json, self, self->main);
  put_side_reasons (json, "after", self, self->main + 1, self->n_reasons);
  return json->len > 1 ? g_strconcat (json->str, "}", NULL) : NULL;
}

static gboolean
is_count (double number, double min, double max)
{
  return number >= min && number <= max && number == round (number);
}

static gboolean
read_number (JsonNode *node, SbReasonType type, double *number)
{
  GType held = json_node_get_value_type (node);

  *number = held == G_TYPE_INT64 || held == G_TYPE_DOUBLE ? json_node_get_double (node) : NAN;
  switch (type)
    {
    case SB_REASON_NUMBER:
      return fabs (*number) <= FLT_MAX;
    case SB_REASON_FAULTS:
      return is_count (*number, 1, (1U << SB_N_FAULTS) - 1);
    case SB_REASON_ERRNO:
      return is_count (*number, 1, MAX_ERRNO);
    case SB_REASON_MOTOR:
      return is_count (*number, 0, G_MAXINT32);
    default:
      return fabs (*number) <= FLT_MAX || JSON_NODE_HOLDS_NULL (node);
    }
}

static const char *
get_text (JsonNode *node)
{
  return node != NULL && json_node_get_value_type (node) == G_TYPE_STRING
             ? json_node_get_string (node)
             : NULL;
}

static gboolean
read_reason (SbReasons *self, const char *name, JsonObject *object)
{
  const SbReasonInfo *info = sb_reason_info_find (name);
  g_autoptr (GPtrArray) texts = g_ptr_array_new_with_free_func (g_free);
  SbReason reason = { 0 };
  guint n_numbers = 0;

  if (info == NULL || self->n_reasons == SB_MAX_REASONS)
    return FALSE;
  reason.name = info->name;
  for (const SbReasonField *field = info->fields; field->name != NULL; field++)
    {
      JsonNode *node = json_object_get_member (object, field->name);
      const char *text = get_text (node);

      if (field->type < SB_REASON_TEXT)
        {
          if (node == NULL || !read_number (node, field->type, &reason.numbers[n_numbers++]))
            return FALSE;
          continue;
        }
      if (text == NULL ||
          (field->type == SB_REASON_EVIDENCE && sb_evidence_from_name (text) == SB_EVIDENCE_NONE))
        return FALSE;
      g_ptr_array_add (texts, sb_text_make_paragraphs (text));
      reason.texts[texts->len - 1] = texts->pdata[texts->len - 1];
    }
  sb_reasons_add (self, &reason);
  return TRUE;
}

static gboolean
read_side_reasons (SbReasons *self, JsonNode *side)
{
  JsonArray *array =
      side != NULL && JSON_NODE_HOLDS_ARRAY (side) ? json_node_get_array (side) : NULL;

  if (array == NULL)
    return side == NULL;
  for (guint i = 0; i < json_array_get_length (array); i++)
    {
      JsonNode *node = json_array_get_element (array, i);
      JsonObject *object = JSON_NODE_HOLDS_OBJECT (node) ? json_node_get_object (node) : NULL;

      if (object == NULL ||
          !read_reason (self, get_text (json_object_get_member (object, "reason")), object))
        return FALSE;
    }
  return TRUE;
}

/* json-glib 1.6 takes more than JSON, recurses without a bound, leaks on a second document, and
 * aborts on an escaped surrogate that has no partner. We write no surrogate at all. */
static gboolean
is_safe_to_parse (const char *json)
{
  gboolean is_quoted = FALSE;
  guint depth = 0;

  if (*json != '{')
    return FALSE;
  for (; *json != '\0'; json++)
    if (is_quoted && *json == '\\')
      {
        if (*++json == '\0' || g_ascii_strncasecmp (json, "ud", 2) == 0)
          return FALSE;
      }
    else if (is_quoted || *json == '"')
      is_quoted ^= *json == '"';
    else if (*json == '}' || *json == ']')
      {
        if (--depth == 0)
          return json[1 + strspn (json + 1, " \n")] == '\0';
      }
    else if (*json == '{' || *json == '[' ? ++depth > MAX_DEPTH : strchr ("'/#", *json) != NULL)
      return FALSE;
  return FALSE;
}

gboolean
sb_reasons_from_json (SbReasons *self, const char *name, const char *json)
{
  g_autoptr (JsonParser) parser = json_parser_new ();
  JsonObject *object;

  *self = (SbReasons){ 0 };
  json = json != NULL ? json : "{}";
  if (!is_safe_to_parse (json) || !json_parser_load_from_data (parser, json, -1, NULL))
    return FALSE;
  object = json_node_get_object (json_parser_get_root (parser));
  if (!read_side_reasons (self, json_object_get_member (object, "before")))
    return FALSE;
  self->main = self->n_reasons;
  return read_reason (self, name, object) &&
         read_side_reasons (self, json_object_get_member (object, "after"));
}

/* Format 1 has no reasons. These are the events of which its other columns tell everything. */
static SbReason
infer_reason (const SbRecord *self)
{
  static const char *const only_reasons[SB_N_EVENT_KINDS] = {
    [SB_EVENT_LINK_BACK] = "link-back",
    [SB_EVENT_MOTOR_BACK] = "answers-again",
    [SB_EVENT_STOP] = "stop",
    [SB_EVENT_STOP_ESCALATED] = "escalated",
    [SB_EVENT_RESTART] = "restart",
    [SB_EVENT_ARMED] = "armed",
    [SB_EVENT_DISARMED] = "disarmed",
    [SB_EVENT_BUSY] = "busy",
    [SB_EVENT_CALIBRATION] = "calibration-sent",
  };
  double faults = self->new_value;
  gboolean reports_faults = is_count (faults, 0, (1U << SB_N_FAULTS) - 1);

  if (self->kind == SB_EVENT_FAULTS && reports_faults)
    return (SbReason){ faults > 0 ? "faults" : "faults-gone", { faults } };
  if (self->kind == SB_EVENT_CLEAR && reports_faults)
    return (SbReason){ faults > 0 ? "not-cleared" : "cleared", { faults } };
  if (self->kind == SB_EVENT_RESTARTED && sb_evidence_from_name (self->result) != SB_EVIDENCE_NONE)
    return (SbReason){ "restarted", .texts = { self->result } };
  return (SbReason){ self->result == NULL ? only_reasons[self->kind] : NULL };
}

static gboolean
get_reasons (const SbRecord *self, SbReasons *reasons)
{
  SbReason inferred = infer_reason (self);

  if (self->reason != NULL)
    return sb_reasons_from_json (reasons, self->reason, self->fields);
  *reasons = (SbReasons){ 0 };
  sb_reasons_add (reasons, &inferred);
  return inferred.name != NULL;
}

static gboolean
put_limit (const GMatchInfo *match, GString *text, gpointer data)
{
  const SbRecord *self = data;
  g_autofree char *number = g_match_info_fetch (match, 0);
  const double rotor_deg = g_ascii_strtod (number, NULL) * MAX (self->ratio, 1);
  const gboolean is_lowest = g_str_equal (self->parameter, sb_parameter_info_angle_min.name);

  g_string_append (text, (is_lowest ? -rotor_deg : rotor_deg) >= SB_NO_LIMIT_DEG
                             ? C_ ("parameter", "None")
                             : number);
  return FALSE;
}

/* Format 1 stored a lifted angle limit as the number that stands for it. */
static char *
name_lifted_limits (const SbRecord *self, const char *text)
{
  const SbParameterInfo *info = sb_parameter_info_find (self->parameter);
  g_autoptr (GRegex) angle = NULL;
  char *named;

  if (sb_naming_get () != SB_NAMING_LABELS ||
      (info != &sb_parameter_info_angle_min && info != &sb_parameter_info_angle_max))
    return g_strdup (text);
  angle = g_regex_new ("-?[0-9]+(\\.[0-9]+)?(e\\+[0-9]+)?( ?°)?", 0, 0, NULL);
  named = g_regex_replace_eval (angle, text, -1, 0, 0, put_limit, (gpointer) self, NULL);
  return named != NULL ? named : g_strdup (text);
}

/* From that byte of its text on. Only a parameter's events are sure to have no words of a user's.
 */
static char *
describe_stored (const SbRecord *self, size_t offset)
{
  const char *text = self->text + offset;
  const char *key = self->parameter != NULL ? g_strrstr (text, self->parameter) : NULL;
  g_autofree char *values = key != NULL ? name_lifted_limits (self, key) : NULL;
  g_autofree char *rest = key != NULL ? sb_naming_apply (values) : NULL;

  return key != NULL ? g_strdup_printf ("%.*s%s", (int) (key - text), text, rest) : g_strdup (text);
}

char *
sb_record_describe (const SbRecord *self)
{
  SbEvent event = { .motor_id = self->motor_id };

  if (!get_reasons (self, &event.reasons))
    return describe_stored (self, 0);
  if (self->motor_name != NULL)
    sb_text_copy (event.motor_name, self->motor_name, sizeof event.motor_name);
  return sb_event_describe (&event);
}

char *
sb_record_describe_reasons (const SbRecord *self)
{
  g_autofree char *label =
      sb_format_motor_label (self->motor_id, self->motor_name != NULL ? self->motor_name : "");
  g_autofree char *opening = g_strconcat (label, ": ", NULL);
  SbReasons reasons;

  if (get_reasons (self, &reasons))
    return sb_reasons_describe (&reasons);
  return describe_stored (self, g_str_has_prefix (self->text, opening) ? strlen (opening) : 0);
}

gboolean
sb_record_is_expected (const SbRecord *self)
{
  return self->kind == SB_EVENT_RESTART || self->kind == SB_EVENT_EXPECTED_SILENCE ||
         g_strcmp0 (self->reason, "restarted-as-asked") == 0;
}
