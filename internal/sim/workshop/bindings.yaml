# Bindings for hvdiag's simulated car. The identifiers are made up, and mean something else or nothing on a real car.
version: 1
simulator: true   # these go to the simulator only, and need no key program. Leave this line out of your own file
ecus:
  bms: {request: 0x602, response: 0x612, pad: 0x00}
  hvc: {request: 0x610, response: 0x611, pad: 0x00}
  inverter: {request: 0x606, response: 0x616, pad: 0x00}
  gateway: {request: 0x6F0, response: 0x6F8, pad: 0x00}
routines:
  identify:
    ecu: bms
    steps:
      - {read: 0xF014, as: pack part number}
      - {read: 0xF015, as: pack serial number}
      - {ecu: hvc, read: 0xF014, as: HVC part number}
      - {ecu: inverter, read: 0xF014, as: inverter part number}
  clear-blocked-contactors:
    ecu: bms
    steps:
      - session: 0x03
      - unlock: 0x05
      - send: "31 01 FE 01"
        expect: "71 01 FE 01 01"
  clear-isolation:
    ecu: bms
    steps:
      - session: 0x03
      - unlock: 0x05
      - {send: "31 01 FE 02", expect: "71 01 FE 02 01"}
  feim:
    ecu: bms
    steps:
      - session: 0x03
      - unlock: 0x05
      - {send: "31 01 FE 03", expect: "71 01 FE 03 01"}
  force-hvil:
    ecu: hvc
    steps:
      - session: 0x03
      - unlock: 0x05
      - {send: "31 01 FE 04", expect: "71 01 FE 04 01"}
    stop:
      - {send: "31 02 FE 04", expect: "71 02 FE 04 01"}
  open-contactors:
    ecu: bms
    steps:
      - session: 0x03
      - unlock: 0x05
      - {send: "31 01 FE 05", expect: "71 01 FE 05 01"}
    stop:
      - {send: "31 02 FE 05", expect: "71 02 FE 05 01"}
  weld-test:
    ecu: hvc
    steps:
      - session: 0x03
      - unlock: 0x05
      - {send: "31 01 FE 06", expect: "71 01 FE 06 01"}
      - {read: 0xFD06, as: divider}
  reset-soh:
    ecu: bms
    steps:
      - session: 0x03
      - unlock: 0x05
      - {send: "31 01 FE 07", expect: "71 01 FE 07 01"}
  reset-soc:
    ecu: bms
    steps:
      - session: 0x03
      - unlock: 0x05
      - {send: "31 01 FE 08", expect: "71 01 FE 08 01"}
      - send: "11 01"
  reset-bms:
    ecu: bms
    steps:
      - session: 0x03
      - unlock: 0x05
      - send: "11 01"
  discharge:
    ecu: bms
    steps:
      - session: 0x03
      - unlock: 0x05
      - {send: "31 01 FE 09", expect: "71 01 FE 09 01"}
    stop:
      - {send: "31 02 FE 09", expect: "71 02 FE 09 01"}
  backup:
    ecu: hvc
    steps:
      - {ecu: gateway, read: 0xF190, as: vehicle}
      - {ecu: bms, read: 0xF015, as: pack serial number}
      - {read: 0xF013, as: HVC serial number}
      - {read: 0xFD02, as: shunt serial number}
      - {ecu: inverter, read: 0xF013, as: inverter serial number}
      - {ecu: inverter, read: 0xF015, as: drive unit serial number}
      - session: 0x03
      - unlock: 0x05
      - {read: 0xFD10, as: HVC memory}
      - {ecu: inverter, session: 0x03}
      - {ecu: inverter, unlock: 0x05}
      - {ecu: inverter, read: 0xFD10, as: inverter memory}
  replace-hvc:
    ecu: hvc
    part: HVC serial number
    prepare:
      - {ecu: gateway, session: 0x03}
      - {ecu: gateway, unlock: 0x05}
      - {ecu: gateway, send: "31 01 FE 0A 01"}
    steps:
      - session: 0x03
      - unlock: 0x05
      - restore: HVC memory
  replace-shunt:
    ecu: hvc
    part: shunt serial number
    prepare:
      - {ecu: gateway, session: 0x03}
      - {ecu: gateway, unlock: 0x05}
      - {ecu: gateway, send: "31 01 FE 0A 02"}
    steps:
      - session: 0x03
      - unlock: 0x05
      - restore: HVC memory
  replace-battery:
    ecu: hvc
    part: pack serial number
    prepare:
      - {ecu: gateway, session: 0x03}
      - {ecu: gateway, unlock: 0x05}
      - {ecu: gateway, send: "31 01 FE 0A 03"}
    steps:
      - session: 0x03
      - unlock: 0x05
      - restore: HVC memory
  replace-drive-unit:
    ecu: inverter
    part: drive unit serial number
    prepare:
      - {ecu: gateway, session: 0x03}
      - {ecu: gateway, unlock: 0x05}
      - {ecu: gateway, send: "31 01 FE 0A 04"}
    steps:
      - session: 0x03
      - unlock: 0x05
      - restore: inverter memory
  replace-inverter:
    ecu: inverter
    part: inverter serial number
    prepare:
      - {ecu: gateway, session: 0x03}
      - {ecu: gateway, unlock: 0x05}
      - {ecu: gateway, send: "31 01 FE 0A 05"}
    steps:
      - session: 0x03
      - unlock: 0x05
      - restore: inverter memory
