version: 1
description: The PCS falls silent while the contactors are closed.
duration: 12s
timeline:
  - {at: 0.5s, want: support}
  - {at: 4.5s, silent: pcs}
