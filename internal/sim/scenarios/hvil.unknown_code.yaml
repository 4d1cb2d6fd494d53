version: 1
description: The controller sends an interlock code that no source explains.
duration: 10s
timeline:
  - {at: 0.5s, want: support}
  - {at: 4.5s, hvil_code: 15}
