# The identifier is published by the Battery-Emulator project (github.com/dalathegreat/Battery-Emulator).
# This project has not tried it on a car. No key is shipped: unlock needs --key-command.
# The other published identifiers are left out on purpose: among them are those that clear a weld or hide a cell fault.
version: 1
ecus:
  bms: {request: 0x602, response: 0x612, pad: 0x00}
routines:
  clear-blocked-contactors:
    ecu: bms
    steps:
      - session: 0x03
      - unlock: 0x05
      - send: "31 01 04 01"   # what follows the id in the reply is not known
