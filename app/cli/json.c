/* Talking to scripts. */
#include "app/cli/cli.h"

#include <stdio.h>

void
cli_json_set_number (JsonObject *object, const char *key, double value)
{
  if (isfinite (value))
    json_object_set_double_member (object, key, value);
  else
    json_object_set_null_member (object, key);
}

void
cli_json_set_text (JsonObject *object, const char *key, const char *text)
{
  g_autofree char *valid = text != NULL && *text != '\0' ? g_utf8_make_valid (text, -1) : NULL;

  json_object_set_string_member (object, key, valid);
}

void
cli_json_set_raw (JsonObject *object,
                  const char *key,
                  double raw,
                  const SbParameter *parameter,
                  const SbMotor *motor)
{
  SbGearing gearing = sb_motor_get_gearing (motor);
  double value = sb_parameter_to_value (parameter, &gearing, raw);

  /* A float's 0.1 is given as 0.1, not as 0.1000000015. */
  if (isfinite (value) && raw != round (raw))
    {
      g_autofree char *text = sb_parameter_format (parameter, &gearing, raw);

      value = g_ascii_strtod (text, NULL);
    }
  cli_json_set_number (object, key, value);
}

void
cli_json_set_motor (JsonObject *object, const SbMotor *motor)
{
  SbScales scales = sb_motor_get_scales (motor);

  json_object_set_int_member (object, "id", motor->id);
  cli_json_set_text (object, "protocol", motor->dialect.protocol->name);
  cli_json_set_text (object, "name", motor->profile.name);
  cli_json_set_text (object, "model", motor->identity.model);
  cli_json_set_text (object, "driver", motor->identity.driver);
  cli_json_set_text (object, "hardware", motor->identity.hardware);
  cli_json_set_text (object, "serial",
                     motor->identity.serial[0] != '\0' ? motor->identity.serial
                                                       : motor->unit.label);
  cli_json_set_text (object, "firmware", motor->identity.firmware);
  cli_json_set_text (object, "series", sb_series_get_name (sb_motor_get_series (motor)));
  cli_json_set_number (object, "ratio", sb_motor_get_gear_ratio (motor));
  cli_json_set_number (object, "suggested_ratio",
                       motor->identity.ratio > 0 ? motor->identity.ratio : NAN);
  cli_json_set_number (object, "torque_constant",
                       motor->profile.torque_constant > 0 ? motor->profile.torque_constant : NAN);
  json_object_set_int_member (object, "encoder_bits", scales.encoder_bits);
  json_object_set_boolean_member (object, "encoder_bits_assumed", scales.encoder_assumed);
  json_object_set_boolean_member (object, "current_scale_assumed", scales.current_assumed);
  json_object_set_boolean_member (object, "simulated", motor->simulated);
}

JsonObject *
cli_json_add_object (JsonObject *object, const char *key)
{
  JsonObject *member = json_object_new ();

  json_object_set_object_member (object, key, member);
  return member;
}

JsonArray *
cli_json_add_array (JsonObject *object, const char *key)
{
  JsonArray *member = json_array_new ();

  json_object_set_array_member (object, key, member);
  return member;
}

JsonObject *
cli_json_append_object (JsonArray *array)
{
  JsonObject *element = json_object_new ();

  json_array_add_object_element (array, element);
  return element;
}

static void print_node (JsonNode *node, int depth);

static void
print_object (JsonObject *object, int depth)
{
  g_autoptr (GList) keys = json_object_get_members (object);

  putchar ('{');
  for (const GList *key = keys; key != NULL; key = key->next)
    {
      /* Keys are our own words, which need no escaping. */
      printf ("%s\n%*s\"%s\": ", key != keys ? "," : "", 2 * depth + 2, "",
              (const char *) key->data);
      print_node (json_object_get_member (object, key->data), depth + 1);
    }
  printf ("\n%*s}", 2 * depth, "");
}

/* The library's generator writes 48.72 as 48.719999999999999, and 1e20 as the invalid 1e+20.0. */
static void
print_node (JsonNode *node, int depth)
{
  g_autofree char *text = NULL;

  if (JSON_NODE_HOLDS_OBJECT (node))
    print_object (json_node_get_object (node), depth);
  else if (JSON_NODE_HOLDS_ARRAY (node))
    {
      JsonArray *array = json_node_get_array (node);

      putchar ('[');
      for (guint i = 0; i < json_array_get_length (array); i++)
        {
          fputs (i > 0 ? ", " : "", stdout);
          print_node (json_array_get_element (array, i), depth);
        }
      putchar (']');
    }
  else
    {
      text = json_node_get_value_type (node) == G_TYPE_DOUBLE
                 ? sb_format_number (json_node_get_double (node))
                 : json_to_string (node, FALSE);
      fputs (text, stdout);
    }
}

void
cli_json_print (JsonObject *object)
{
  print_object (object, 0);
  putchar ('\n');
}

void
cli_json_set_texts (JsonObject *object, const char *key, GStrv texts)
{
  JsonArray *array = cli_json_add_array (object, key);

  for (; *texts != NULL; texts++)
    json_array_add_string_element (array, *texts);
}
