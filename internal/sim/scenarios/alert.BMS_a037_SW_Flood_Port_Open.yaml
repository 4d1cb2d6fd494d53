version: 1
description: The BMS raises an alert that has no code of its own. This one stands for them all.
duration: 10s
timeline:
  - {at: 0.5s, want: support}
  - {at: 3s, alert: BMS_a037_SW_Flood_Port_Open}
