/* Talking to people. */
#include "app/cli/cli.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define MAX_COLUMNS 8

static void print_line (FILE *stream, const char *format, va_list arguments) G_GNUC_PRINTF (2, 0);

static void
print_line (FILE *stream, const char *format, va_list arguments)
{
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  fprintf (stream, "%s\n", valid);
  fflush (stream);
}

void
cli_print (const Cli *cli, const char *format, ...)
{
  va_list arguments;

  if (cli->typed.json)
    return;
  va_start (arguments, format);
  print_line (stdout, format, arguments);
  va_end (arguments);
}

void
cli_log (const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  print_line (stderr, format, arguments);
  va_end (arguments);
}

gboolean
cli_confirm (const Cli *cli, const char *question, GError **error)
{
  char answer[64];

  if (cli->typed.yes)
    return TRUE;
  if (!isatty (STDIN_FILENO))
    return SB_REFUSE (error, _ ("There is no terminal to ask for confirmation, so nothing was "
                                "done. Add --yes to go ahead."));
  fprintf (stderr, _ ("%s [y/N] "), question);
  if (fgets (answer, sizeof answer, stdin) != NULL && rpmatch (g_strstrip (answer)) == 1)
    return TRUE;
  return SB_REFUSE (error, _ ("Cancelled; nothing was done."));
}

CliTable *
cli_table_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) g_strfreev);
}

void
cli_table_add (CliTable *table, const char *first, ...)
{
  g_autoptr (GStrvBuilder) row = g_strv_builder_new ();
  va_list cells;

  va_start (cells, first);
  /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): it misses va_start in a batch of files */
  for (const char *cell = first; cell != NULL; cell = va_arg (cells, const char *))
    g_strv_builder_add (row, cell);
  va_end (cells);
  g_ptr_array_add (table, g_strv_builder_end (row));
}

static guint
measure_width (const char *text)
{
  guint width = 0;

  for (; *text != '\0'; text = g_utf8_next_char (text))
    width += g_unichar_iswide (g_utf8_get_char (text)) ? 2 : 1;
  return width;
}

char *
cli_table_format (const CliTable *table)
{
  GString *text = g_string_new (NULL);
  guint widths[MAX_COLUMNS] = { 0 };

  /* A row's last cell may run on without widening its column. */
  for (guint row = 0; row < table->len; row++)
    for (char **cells = table->pdata[row], **cell = cells; cell[1] != NULL; cell++)
      widths[cell - cells] = MAX (widths[cell - cells], measure_width (*cell));

  for (guint row = 0; row < table->len; row++)
    {
      g_autoptr (GString) line = g_string_new (NULL);

      for (char **cells = table->pdata[row], **cell = cells; *cell != NULL; cell++)
        g_string_append_printf (
            line, "%s%*s", *cell,
            cell[1] != NULL ? (int) (widths[cell - cells] - measure_width (*cell)) + 2 : 0, "");
      g_string_append_printf (text, "%s%s", row > 0 ? "\n" : "", g_strchomp (line->str));
    }
  return g_string_free (text, FALSE);
}

void
cli_print_table (const Cli *cli, const CliTable *table)
{
  g_autofree char *text = cli_table_format (table);

  if (table->len > 0)
    cli_print (cli, "%s", text);
}

char *
cli_describe_motor (const Cli *cli)
{
  const SbMotor *motor = cli->motor;
  g_autofree char *label = sb_motor_get_label (motor);

  return g_strdup_printf ("%s, %s%s%s%s", label, motor->dialect.protocol->name,
                          *motor->identity.model != '\0' ? ", " : "", motor->identity.model,
                          motor->simulated ? _ (", simulated") : "");
}

void
cli_introduce_motor (Cli *cli)
{
  g_autofree char *text = cli_describe_motor (cli);

  cli_json_set_motor (cli->json, cli->motor);
  cli_print (cli, "%s", text);
}
