version: 1
description: A Model S up to 2020 that wakes, precharges and drives.
duration: 15s
car: {profile: tesla-sx, drive_rail: "on"}
timeline:
  - {at: 2s, want: drive}
