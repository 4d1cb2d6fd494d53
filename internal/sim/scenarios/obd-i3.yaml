version: 1
description: A BMW i3 behind its OBD socket, with its interlock loop open.
car:
  profile: bmw-i3
  running: true
  want: support
  vehicle_ohm: open
