version: 1
description: A healthy 800 V Hyundai E-GMP behind its OBD socket, for hvdiag scan.
car:
  profile: hyundai-egmp
  running: true
  want: support
