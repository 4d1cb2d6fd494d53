# The iso175's own flags. Ranks, causes and steps are model-labelled.
version: 1
title: Bender iso175
known: maker
part: battery
codes:
  - rank: warning
    check: isolation
    causes: [a loose or broken lead]
    steps: ["Check the monitor's leads to both poles, and both of its earth wires."]
    codes:
      - {code: monitor_device_error, means: The insulation monitor has an error of its own, causes: [a failed monitor]}
      - {code: monitor_earth_connection, means: The insulation monitor has lost its earth}
      - {code: monitor_positive_connection, means: The insulation monitor has lost its lead to the positive pole}
      - {code: monitor_negative_connection, means: The insulation monitor has lost its lead to the negative pole}
  - {code: unbalance_alarm, rank: info, after: [isolation.], means: One pole is much nearer to the chassis than the other,
     causes: [a leak from that pole], steps: [Compare the poles' resistances on the Isolation tab.]}
  - {code: undervoltage_alarm, rank: info, means: The monitor sees less voltage than it is set to expect,
     causes: [the contactors are open], steps: [Check which side of the contactors the monitor is connected to.]}
