version: 1
description: The controller hangs. The BMS asks for a close, and nothing happens.
duration: 18s
timeline:
  - {at: 2s, controller: hung}
  - {at: 3s, want: support}
