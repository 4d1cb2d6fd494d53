# hvdiag's settings, each at its default. settings.md says where this file goes.
version: 1

profile: auto      # a name or a file; for a vehicle with an insulation monitor: [bench, bender-iso175]
hvil_nodes: auto   # nodes in the interlock loop, with the controller's own: 1 to 6
bus: all           # or one bus, counting from 0
bitrate: auto      # such as 250k; auto is 500k, or what a SocketCAN interface is set to
from: 0            # times after the first frame: 90, 1.5m or 1:30
until: auto
duration: auto     # auto is all of a log; check reads an adapter for 10 s

format: auto       # of check's report: text, json, junit or html; auto goes by the ending of --output
require: auto      # checks that a pass needs: [hvil, battery], or all; auto is hvil, isolation and contactors, where the vehicle has them
fail_on: fault     # or warning
ascii: false

# The thresholds of a profile that sets none. One that you set here replaces every profile's own.
# A ratio is of pack voltage unless it says otherwise. Loosen one marked "guard", and routines refuse to run.
limits:
  # hvil_current_a: 0.02                # the interlock's source
  # hvil_node_ohm: 60
  # hvil_tolerance_ratio: 0.1           # of the expected voltage; guard
  # hvil_open_v: 7.5                    # above this the loop is open; guard
  # discharged_v: 60                    # the link must be under this after an interlock fault,
  # discharge_s: 1                      # within this time

  # isolation_low_ohm_per_v: 500        # guard
  # isolation_degraded_ohm_per_v: 1000
  # pole_ratio: 0.25                    # a pole this near chassis is the leaking one
  # touch_energy_j: 0.2

  # precharge_done_ratio: 0.95
  # precharge_rise_ratio: 0.05          # less is no rise at all
  # precharge_early_ratio: 0.9          # closing under this is early
  # precharge_tau_factor: 2             # times the expected time constant, either way
  # boost_s: 3                          # the longest boost precharge
  # precharge_per_minute_max: 5

  # weld_ratio: 0.02                    # a link this near pack voltage while open is a weld, (guard)
  # weld_s: 5                           # if it stays so long (guard)
  # stuck_open_ratio: 0.1               # a link this far under while closed
  # open_current_a: 20                  # opening above this is under load; guard
  # close_s: 10                         # from the request to closed contactors

  # brick_max_v: 4.22
  # brick_max_phosphate_v: 3.8          # the same, for an iron-phosphate pack
  # brick_min_v: 2.5                    # guard
  # imbalance_v: 0.05                   # between bricks, at rest
  # rest_current_a: 10
  # temperature_degc: 60                # guard
  # bleed_drop_v: 0.15                  # under a bleed resistor
  # max_current_a: 1200
  # stack_ratio: 0.1                    # pack voltage this far from the sum of its bricks
  # lv_min_v: 10.5                      # the low-voltage battery; guard
  # lv_support_v: 12                    # the least with high voltage up,
  # lv_support_s: 30                    # from this long after closing
  # load_step_a: 50                     # within a second, for the pack's resistance
  # weak_brick_sag_v: 0.1               # under the rest, under load
  # weak_brick_factor: 1.5              # times their resistance
  # weak_brick_min_percent: 15          # not judged with less charge
  # weak_brick_min_degc: 0              # or when colder
  # isolation_fall_factor: 4
  # isolation_fallen_ohm: 1000000       # a fall must end under this
