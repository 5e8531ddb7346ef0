subdir('guard')
subdir('core')
subdir('cli')
if get_option('gui')
  subdir('can-helper')
  subdir('gui')
endif
