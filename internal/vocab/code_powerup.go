package vocab

// AreaController is for what a controller says is abnormal, even where no rule can name its cause.
const AreaController Area = "controller"

// The findings that keep a car from passing whose fault is on no list.
const (
	ContactorNotClosing Code = "contactor.not_closing"
	ControllerFault     Code = "controller.fault"
	BatteryStackOpen    Code = "battery.stack_open"
	SensorImplausible   Code = "sensor.implausible"
	LVNotCharging       Code = "lv.not_charging"
)
