version: 1
description: A healthy Kona behind its OBD socket, with UDS in the battery and KWP in the rest.
car:
  profile: hyundai-kona
  running: true
  want: support
