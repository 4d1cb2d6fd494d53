version: 1
profile: tesla-3y
ecus:
  bms: {request: 0x602, response: 0x612, pad: 0x55}
  gateway: {request: 0x18DA10F1, response: 0x18DAF110, pad: none}
routines:
  clear-blocked-contactors:
    ecu: bms
    steps:
      - &extended {session: 0x03}
      - unlock: 0x05                 # seed and key
      - send: "31 01 12 34"
        expect: "71 01 12 34 01"     # the reply must start so
    stop: []
  backup:
    ecu: bms
    steps:
      - {ecu: gateway, send: 22F190}
      - {read: 0xF013, as: serial}
      - *extended
      - send: "27 06 0xCA 0xfe"
      - read: 0x0100
  replace-hvc:
    ecu: bms
    part: serial
    prepare:
      - send: 1101
    steps:
      - restore: bms 0100
