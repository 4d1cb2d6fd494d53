version: 1
description: A chafed wire opens the vehicle loop for a moment every five seconds of a drive.
duration: 20s
car:
  running: true
  want: drive
timeline:
  - {at: 3s, every: 5s, for: 1.5s, vehicle_ohm: open}
