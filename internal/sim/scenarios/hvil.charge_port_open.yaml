version: 1
description: The charge port's own loop is open, so a charge does not start.
duration: 10s
timeline:
  - {at: 0.5s, want: support}
  - {at: 3s, charge_port_loop: open}
  - {at: 6s, want: ac_charge}
