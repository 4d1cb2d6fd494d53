version: 1
description: The loop's source gives 13 mA in place of 20 mA.
duration: 10s
timeline:
  - {at: 0.5s, want: support}
  - {at: 4.5s, loop_source_a: 13m}
