/* The marks of a parameter's field. The note that puts one into words carries it too. */
#pragma once

#include "app/core/service/parameter-editor.h"

typedef enum
{
  SB_VALUE_MARK_NONE,
  SB_VALUE_MARK_UNCERTAIN, /* the number was not read from the motor */
  SB_VALUE_MARK_UNSAVED,
  SB_VALUE_MARK_EDITED,
  SB_VALUE_MARK_INVALID,
} SbValueMark;

/* The last that applies. For an invalid edit `problem`, which may be NULL, is set. */
SbValueMark
sb_value_mark_choose (SbParameterEditor *editor, const SbSetting *setting, GError **problem);
/* NULL for none. */
const char *sb_value_mark_get_icon (SbValueMark mark);
/* The sentences that go with the field: the problem, or else what RAM and ROM hold. */
char *sb_value_mark_describe (SbParameterEditor *editor, const SbSetting *setting);
