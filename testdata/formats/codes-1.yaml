version: 1
title: My pack
same: {SLAVE: MASTER}
known: maker
codes:
  - {code: P1234, also: ["4660"], joins: isolation.low, detail: {location: internal}, means: The pack leaks to chassis}
  - {code: P1300, to: P1310, near: battery.imbalance, means: A module is out of balance}
  - part: battery
    check: battery
    effect: less_power
    after: [battery.]
    causes: [a blocked filter]
    steps: [Clean the filter.]
    codes:
      - code: MASTER_a007_FanStalled
        rank: warning
        means: The cooling fan has stopped
        log:
          - {is: temperature, at: 16, bits: 8, signed: true, times: 0.5, add: 20, unit: degC, none: [0x80]}
          - {is: fan, at: 24, bits: 2, words: {0: left, 1: right}}
          - {is: tried again, at: 26}
          - {is: caused by, at: 32, bits: 8, names: MASTER_a}
      - {code: fan_noisy, rank: info, effect: none, means: The fan is noisy}
