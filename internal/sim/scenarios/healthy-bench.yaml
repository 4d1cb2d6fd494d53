version: 1
description: A healthy home-built pack passes the divider test, precharges through its resistor and closes.
duration: 25s
car:
  profile: bench
timeline:
  - {at: 0.5s, want: weld_test}
  - {at: 6s, want: support}
