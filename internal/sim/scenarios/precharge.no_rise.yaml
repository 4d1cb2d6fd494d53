version: 1
description: The PCS cannot boost, so the link stays at 0 V.
duration: 8s
car:
  boost_w: 0
timeline:
  - {at: 1s, want: support}
