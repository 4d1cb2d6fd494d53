version: 1
description: The compressor switches on, and damp in its windings takes the isolation from 5 megohms to 600 kilohms.
duration: 75s
car:
  firmware: 2023
  running: true
  want: support
  compressor: "off"
timeline:
  - {at: 50s, compressor: auto, leak_ohm: 700k}
