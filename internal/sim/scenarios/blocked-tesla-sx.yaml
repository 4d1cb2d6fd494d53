version: 1
description: A Model S up to 2020 whose contactor fell open. That is mended, but they stay blocked until they are cleared.
duration: 12s
car: {profile: tesla-sx, running: true, want: support}
timeline:
  - {at: 0s, for: 500ms, positive: coil_open}
