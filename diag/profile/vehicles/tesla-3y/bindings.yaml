# The only routines whose bytes are publicly known on a Tesla Model 3/Y. They are those that the
# Battery-Emulator project (github.com/dalathegreat/Battery-Emulator) sends to packs out of the car.
# This project has tried none of them on a car. No key is shipped: unlock needs --key-command.
version: 1
ecus:
  bms: {request: 0x602, response: 0x612, pad: 0x00}
routines:
  identify:
    ecu: bms
    steps:
      - session: 0x03
      - {read: 0xF014, as: pack part number}
  clear-isolation:
    ecu: bms
    steps:
      - unlock: 0x05
      - send: "31 01 04 0A"   # what follows the id in the reply is not known
  reset-soc:
    ecu: bms
    steps:
      - unlock: 0x05
      - send: "31 01 04 07"
        expect: "71 01 04 07 01"   # a last byte of 00 is a failure
      - send: "11 01"
  reset-bms:
    ecu: bms
    steps:
      - unlock: 0x05
      - session: 0x03
      - session: 0x01
      - send: "11 01"
