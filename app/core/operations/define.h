/* What every final subclass of SbOperation would repeat. */
#pragma once

#include "app/core/operations/operation.h"

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types */
/* `preview_stage` may be NULL, and so may `clear`, which frees what an instance holds. */
#define SB_DEFINE_OPERATION(TypeName, type_name, preview_stage, run_stage, clear)                  \
  SB_DEFINE_OPERATION_OF (SB_TYPE_OPERATION, TypeName, type_name, preview_stage, run_stage, clear)

#define SB_DEFINE_OPERATION_OF(parent_type, TypeName, type_name, preview_stage, run_stage, clear)  \
  G_DEFINE_FINAL_TYPE (TypeName, type_name, parent_type)                                           \
                                                                                                   \
  static void type_name##_finalize (GObject *object)                                               \
  {                                                                                                \
    void (*clear_instance) (TypeName *) = clear;                                                   \
                                                                                                   \
    if (clear_instance != NULL)                                                                    \
      clear_instance ((TypeName *) object);                                                        \
    G_OBJECT_CLASS (type_name##_parent_class)->finalize (object);                                  \
  }                                                                                                \
                                                                                                   \
  static void type_name##_class_init (TypeName##Class *klass)                                      \
  {                                                                                                \
    G_OBJECT_CLASS (klass)->finalize = type_name##_finalize;                                       \
    SB_OPERATION_CLASS (klass)->preview = preview_stage;                                           \
    SB_OPERATION_CLASS (klass)->run = run_stage;                                                   \
  }                                                                                                \
                                                                                                   \
  static void type_name##_init (TypeName *self) {}
/* NOLINTEND(bugprone-macro-parentheses) */
