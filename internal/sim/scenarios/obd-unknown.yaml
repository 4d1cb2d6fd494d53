version: 1
description: A make that no profile knows, with a stored P0A0A.
car:
  profile: generic-obd
  running: true
  want: support
  stored_code: P0A0A
