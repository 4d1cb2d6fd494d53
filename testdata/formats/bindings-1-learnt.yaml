# Learnt by hvdiag from another tester on a Tesla Model 3/Y.
# The bus showed the routine's proof after these requests. They hold no seed and no key.
version: 1
profile: "tesla-3y"
ecus:
  "bms": {request: 0x602, response: 0x612, pad: 0x00}
routines:
  reset-soh:
    ecu: "bms"
    steps:
      - session: 0x03
      - unlock: 0x05
      - send: "31 01 FE 07"
        expect: "71 01 FE 07 01"
learnt:
  vin: "0HVTEST00000000A1"
  simulated: true   # so these bytes go to no real ECU
  firmware:   # by CAN id: the length, and the layouts in use
    "118": "8 DI_systemStatus"
    "132": "6 BMS_hvBusStatus BMS_hvBusCurrent"
    "20A": "6 HVP_contactorState"
    "212": "8 BMS_status BMS_state"
    "224": "8 PCS_dcdcStatus"
    "22A": "4 HVP_pcsControl"
    "232": "8 BMS_contactorRequest"
    "252": "8 BMS_dischargePower BMS_powerAvailable"
    "257": "8 DI_speed"
    "279": "8 DIR_hvStatus"
    "27A": "8 DIF_hvStatus"
    "292": "8 BMS_socStatus"
    "2A4": "8 PCS_thermalStatus"
    "2A7": "8 CMPD_state"
    "2B4": "6 PCS_dcdcRailStatus"
    "2D2": "8 BMS_driveLimits"
    "31E": "8 CP_alertMatrix"
    "320": "8 BMS_alertMatrix"
    "32A": "5 BMS_vehicleNotifications"
    "332": "6 BMS_bmbMinMax"
    "3A4": "8 PCS_alertMatrix"
    "3AA": "8 HVP_alertMatrix"
    "401": "8 BMS_brickVoltages"
    "405": "8 VIN_info"
    "492": "7 BMS_stateOfHealth"
    "77A": "8 HVP_log1hz"
    "7AA": "8 HVP_debugMessage"
    "7FF": "8 GTW_carConfig"
