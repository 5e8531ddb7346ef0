/* Help texts name no protocol, series or rate, but have a word in braces that the registry fills.
 */
#pragma once

#include <glib.h>

/* A GTranslateFunc, which also fills those in. NULL for NULL. */
const char *cli_word_help (const char *text, gpointer data);
