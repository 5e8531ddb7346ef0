core_sources += files(
  'backup.c',
  'edit.c',
  'ledger.c',
  'memory.c',
  'plan.c',
  'plan-rom.c',
  'plan-run.c',
  'plan-words.c',
  'request.c',
  'survival.c',
  'values.c',
)
