package world

import "math"

// Settings is all that a scenario can say: how the car is built, what is asked of it and what
// is wrong with it. The tags are the file format, which docs/developers/simulator.md describes:
//
//	key       the name in a file
//	range     the least and greatest number; "open" as the greatest allows an open circuit
//	words     the words allowed; a string with none takes any
//	optional  it does something only on the makes that say that they have it
//	part      it stands for a part that can break; its first word, or true, is the sound one
//	fixed     it cannot change along the timeline
type Settings struct {
	Design Design // the make's, which no scenario can change

	Profile   string  `key:"profile" fixed:""`
	VIN       string  `key:"vin" fixed:""`
	Firmware  int     `key:"firmware" fixed:"" range:"2019 2026" optional:""`
	Bus       string  `key:"bus" fixed:"" words:"vehicle hv" optional:""`
	Seed      int     `key:"seed" fixed:"" range:"0 1000000000"`
	Running   bool    `key:"running" fixed:""`
	Chemistry string  `key:"chemistry" fixed:"" words:"nickel lfp"`
	Bricks    int     `key:"bricks" fixed:"" range:"60 216"`
	SOC       float64 `key:"soc_percent" part:"" fixed:"" range:"-5 110"`
	Nodes     int     `key:"hvil_nodes" fixed:"" range:"0 5"`
	Inverters int     `key:"inverters" fixed:"" range:"1 3" optional:""`
	Phase     float64 `key:"isolation_phase_s" fixed:"" range:"1 60"`

	Want       string  `key:"want" words:"sleep standby support drive ac_charge dc_charge feim weld_test"`
	Speed      float64 `key:"speed_kmh" range:"0 200"`
	Driving    string  `key:"driving" words:"steady trips"`
	Compressor string  `key:"compressor" words:"auto off" optional:""`

	DriveRail    string `key:"drive_rail" words:"auto on" optional:""`
	ParkingBrake string `key:"parking_brake" words:"auto released" optional:""`

	Notices     bool    `key:"notices"`
	ObeysLimits bool    `key:"obeys_limits"`
	Limit       float64 `key:"discharge_limit_a" range:"0 1200"`
	Alert       string  `key:"alert" optional:""`
	StoredCode  string  `key:"stored_code" optional:""`
	Silent      string  `key:"silent" part:"" words:"none bms hvc pcs" optional:""`
	Dead        string  `key:"dead" part:"" words:"none bms hvc pcs" optional:""`
	Controller  string  `key:"controller" part:"" words:"ok fault weld hung"`
	LostSensor  string  `key:"lost_sensor" part:"" words:"none pack link current bricks temperature isolation lv"`
	SOHTest     string  `key:"soh_test" words:"idle stuck"`
	Diagnostics string  `key:"diagnostics" words:"normal silent refusing pending idle restarting"`

	Temperature float64 `key:"temperature_degc" part:"" range:"-35 85"`
	OddBrick    int     `key:"odd_brick" range:"1 216"`
	OddVoltage  float64 `key:"odd_brick_v" part:"" range:"-4.5 1"`
	OddFactor   float64 `key:"odd_brick_resistance_factor" range:"0.5 10"`
	Sense       float64 `key:"odd_brick_sense_ohm" part:"" range:"0 open"`
	Pyro        string  `key:"pyro" part:"" words:"ok blown missing" optional:""`
	Stack       string  `key:"stack" part:"" words:"ok open"`
	PackSense   float64 `key:"pack_sense_percent" part:"" range:"0 130"`
	Converter   float64 `key:"converter_v" part:"" range:"0 16"`
	LV          float64 `key:"lv_v" part:"" range:"0 16"`

	Link      float64 `key:"link_f" part:"" range:"10u 0.1"`
	LinkLoad  float64 `key:"link_load_ohm" part:"" range:"0.5 open"`
	Discharge float64 `key:"discharge_ohm" part:"" range:"1 open"`
	Boost     float64 `key:"boost_w" part:"" range:"0 5k" optional:""`
	Precharge float64 `key:"precharge_ohm" part:"" range:"1 open" optional:""`
	CloseAt   float64 `key:"close_at_percent" part:"" range:"1 99"`

	Positive     string  `key:"positive" part:"" words:"ok welded stuck_open coil_open"`
	Negative     string  `key:"negative" part:"" words:"ok welded stuck_open coil_open"`
	FastPositive string  `key:"fast_positive" part:"" words:"ok welded" optional:""`
	FastNegative string  `key:"fast_negative" part:"" words:"ok welded" optional:""`
	Relay        string  `key:"precharge_relay" part:"" words:"ok welded stuck_open coil_open" optional:""`
	Contacts     float64 `key:"contact_ohm" part:"" range:"0 open"`
	WeldCurrent  float64 `key:"weld_a" part:"" range:"100 100k"`

	LoopSource float64 `key:"loop_source_a" part:"" range:"0 0.05"`
	LoopSupply bool    `key:"loop_supply" part:""`
	Bay        float64 `key:"bay_ohm" part:"" range:"0 open"`
	Vehicle    float64 `key:"vehicle_ohm" part:"" range:"0 open"`
	Node       float64 `key:"node_ohm" part:"" range:"0 open"`
	Lid        float64 `key:"lid_ohm" part:"" range:"0 open"`
	LoopLeak   float64 `key:"loop_leak_ohm" part:"" range:"1 open"`
	LoopSensed bool    `key:"loop_sensed"`
	LoopOff    float64 `key:"loop_off_s" range:"0.1 1G"`
	LoopCode   int     `key:"hvil_code" part:"" range:"0 15"`
	ChargePort string  `key:"charge_port_loop" part:"" words:"closed open" optional:""`
	Rear       string  `key:"rear_inverter" part:"" words:"ok unplugged unpowered" optional:""`
	Front      string  `key:"front_inverter" part:"" words:"ok unplugged unpowered" optional:""`
	Third      string  `key:"third_inverter" part:"" words:"ok unplugged unpowered" optional:""`

	Insulation   float64 `key:"insulation_ohm" part:"" range:"1k open"`
	Y            float64 `key:"y_f" part:"" range:"10n 100u"`
	Leak         float64 `key:"leak_ohm" part:"" range:"1 open"`
	LeakSide     string  `key:"leak_side" words:"internal external"`
	LeakPosition float64 `key:"leak_position" range:"0 1"`

	Noise  float64 `key:"noise" range:"0 10"`
	Lost   float64 `key:"lost_percent" range:"0 100"`
	Errors float64 `key:"errors_per_s" range:"0 100"`
}

// Design is where the circuits of makes differ.
type Design struct {
	Resistor       bool // the link is precharged through a relay and a resistor, and not by the converter
	PulseMonitor   bool // isolation is measured by pulses, and not by a switched bridge
	FastContactors bool // a DC charger has contactors of its own
}

// A sound interlock loop, from Tesla's service documentation.
const (
	LoopCurrent    = 0.02 // A
	NodeResistance = 60.0 // Ω
)

// OpenCircuit is the resistance of a break.
var OpenCircuit = math.Inf(1)

// Defaults returns a healthy car that is awake with its contactors open.
func Defaults(profile string) Settings {
	return Settings{
		Design:  Design{FastContactors: true},
		Profile: profile, Firmware: 2026, Bus: "vehicle", Seed: 1, Chemistry: "nickel", Bricks: 96, SOC: 62,
		Nodes: 2, Inverters: 2, Phase: 4,
		Want: "standby", Speed: 60, DriveRail: "auto", ParkingBrake: "auto",
		Driving: "steady", Compressor: "auto", OddFactor: 1,
		Notices: true, ObeysLimits: true, Limit: 1100, Alert: "none", Silent: "none",
		StoredCode: "none",
		Dead:       "none", Controller: "ok", LostSensor: "none", SOHTest: "idle", Diagnostics: "normal",
		Temperature: 22, OddBrick: 37, Sense: 0.2, Pyro: "ok", Stack: "ok", PackSense: 100,
		LV: 12.6, Converter: 13.8, // as on real cars
		Link: 1.3e-3, LinkLoad: OpenCircuit, Discharge: 100, Boost: 600, Precharge: OpenCircuit, CloseAt: 98,
		Positive: "ok", Negative: "ok", FastPositive: "ok", FastNegative: "ok", Relay: "ok", WeldCurrent: 10e3,
		LoopSource: LoopCurrent, LoopSupply: true, Node: NodeResistance, LoopLeak: OpenCircuit, LoopSensed: true,
		LoopOff: 60, ChargePort: "closed", Rear: "ok", Front: "ok", Third: "ok",
		// With the bridge's 10 MΩ these give the 5.1 MΩ a pole and 1.76 µF of a real Model 3.
		Insulation: 10.4e6, Y: 1.76e-6, Leak: OpenCircuit, LeakSide: "external", LeakPosition: 1,
		Noise: 1,
	}
}

// LidSensed tells whether the controller measures the loop at the lid. Teslas of 2019 do not.
func (s *Settings) LidSensed() bool { return s.Firmware > 2019 }
