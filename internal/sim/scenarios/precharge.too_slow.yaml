version: 1
description: A tired PCS takes four seconds to raise the link.
duration: 10s
car:
  boost_w: 32
timeline:
  - {at: 1s, want: support}
