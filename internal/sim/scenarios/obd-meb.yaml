version: 1
description: A VW ID.4 behind its OBD socket, whose link is shorted, so that the precharge fails.
car:
  profile: vw-meb
  running: true
  want: support
  link_load_ohm: 20
