version: 1
description: The positive contactor's armature moves, but its contacts do not meet.
duration: 10s
car:
  positive: stuck_open
timeline:
  - {at: 0.5s, want: support}
