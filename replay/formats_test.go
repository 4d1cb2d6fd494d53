package replay_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"hvdiag/internal/testkit/reference"
)

const savvyHeader = "Time Stamp,ID,Extended,Dir,Bus,LEN,D1,D2,D3,D4,D5,D6,D7,D8\n"

func TestCandump(t *testing.T) {
	const good, frame = "(1.000000) can0 132#1027\n", "1.000000 0 132#1027"
	runCases(t, []logCase{
		{name: "bad first line", log: "0 132#1\n" + good, frames: frame, skipped: "line 1"},
		{name: "half a byte", log: good + "(1.000001) can0 132#102\n", frames: frame, skipped: "line 2: the data"},
		{name: "nine bytes", log: good + "(1.000001) can0 132#010203040506070809\n", frames: frame,
			skipped: "the data"},
		{name: "standard id too large", log: good + "(1.000001) can0 800#01\n", frames: frame, skipped: "the id"},
		{name: "lines run together", log: good + "(1.000001) can0 132#10" + good, frames: frame, skipped: "line 2"},
		{name: "XL", log: good + "(1.1) can0 45132#81:00:12345678#AA\n", frames: frame, skipped: "CAN XL"},
		{name: "loss before the first frame", log: "DROPCOUNT: dropped 1 CAN frame on 'can0'\n" + good,
			frames: frame + " lost 1"},
		{name: "wide times are no marks of loss", log: strings.Repeat("(00000000001.000000) can0 132#1027\n", 2),
			frames: frame + "; " + frame},
		{name: "bare frames", log: "132#1027\n20A#09\n", frames: "- 0 132#1027; - 0 20A#09", warning: "no times"},
		{name: "cut between bytes", log: good + "(1.1) can0 132#10", frames: frame, skipped: "line 2",
			warning: "cut short"},
		{name: "perhaps cut", log: good + "(1.1) can0 20A#10", frames: frame + "; 1.100000 0 20A#10",
			warning: "no line end"},
		{name: "screen with no times", log: "  can1  132   [2]  10 27\n", frames: "- 1 132#1027", warning: "no times"},
		{name: "screen in bits", log: "(1.0) can0 132 [2] 00010000 00100111\n", frames: frame},
		{name: "screen reversed", log: "(1.0) can0 132 [2] 27`10  `'.`\n", frames: frame},
		{name: "screen with a byte too many", log: "(1.0) can0 132 [2] 10 27\n(1.0) can0 132 [1] 10 27\n",
			frames:  frame,
			skipped: "does not match the length"},
		{name: "screen with deltas", warning: "candump -td",
			log: "(000.000000) can0 132 [0]\n(000.010000) can0 132 [0]\n(000.002000) can0 132 [0]\n" +
				"(000.010000) can0 132 [0]\n",
			frames: "0.000000 0 132#; 0.010000 0 132#; 0.012000 0 132#; 0.022000 0 132#"},
		{name: "Arduino's monitor", log: "14:07:09.250 -> (1.00) RX0 132 [2] 10 27\n", frames: frame},
	})
}

func TestTimes(t *testing.T) {
	runCases(t, []logCase{
		{name: "step back", log: "(5.0) can0 132#\n(1.0) can0 132#\n", frames: "5.000000 0 132#; 1.000000 0 132#",
			warning: "steps back by 4.00 s at line 2"},
		{name: "buses out of step", log: "(5.0) can0 132#\n(4.9) can1 132#\n",
			frames: "5.000000 0 132#; 4.900000 1 132#"},
		{name: "jumps", log: "(1.0) can0 132#\n(101.0) can0 132#\n(301.0) can0 132#\n",
			frames:  "1.000000 0 132#; 101.000000 0 132#; 301.000000 0 132#",
			warning: "2 times, by up to 200 s, first at line 2"},
		{name: "below zero", log: "-0.5 1 132 Rx d 0\n0.5 1 132 Rx d 0\n", frames: "0.000000 0 132#; 1.000000 0 132#",
			warning: "shifted"},
		{name: "beyond the year 2116", log: "(1.0) can0 132#\n(99999999999.0) can0 132#\n", frames: "1.000000 0 132#",
			skipped: "the time"},
		{name: "GVRET's 32 bits", warning: "wraps: 1",
			frames: "4294.967000 0 132#; 4294.967396 0 132#; 4294.967100 1 132#",
			log: savvyHeader + "4294967000,00000132,false,Rx,0,0\n100,00000132,false,Rx,0,0\n" +
				"4294967100,00000132,false,Rx,1,0\n"},
		{name: "GVRET restarted", warning: "steps back", frames: "3000.000000 0 132#; 0.000100 0 132#",
			log: savvyHeader + "3000000000,00000132,false,Rx,0,0\n100,00000132,false,Rx,0,0\n"},
		{name: "Battery-Emulator's wrap", log: "(99999.990) rx0 132 [0]\n(10) rx0 132 [0]\n",
			frames: "99999.990000 0 132#; 100000.010000 0 132#", warning: "wraps"},
		{name: "the first CANHacker", log: "Time   ID     DLC Data   Comment\n59,990 20A 1 09 a remark\n" +
			"00,010 20A 1 36\n",
			frames: "59.990000 0 20A#09; 60.010000 0 20A#36", warning: "wraps"},
		{name: "ASC relative to any event", frames: "0.100000 0 132#; 0.600000 0 132#",
			log: "base hex timestamps relative\n0.1 1 132 Rx d 0\n0.2 CAN 1 Status:ok\n0.3 1 132 Rx d 0\n"},
		{name: "ASC after midnight", log: "date Thu Jan 1 12:00:01 am 1970\n1.0 1 132 Rx d 0\n",
			frames: "2.000000 0 132#"},
		{name: "ASC with a bad date", log: "date soon\nbase hex\n1.0 1 132 Rx d 0\n", frames: "1.000000 0 132#",
			warning: "the date"},
		{name: "ASC from channel 0", log: "1.0 0 132 Rx d 0\n1.0 1 132 Rx d 0\n",
			frames: "1.000000 0 132#; 1.000000 1 132#"},
		{name: "ASC with a late channel 0", log: "1.0 1 132 Rx d 0\n1.0 0 132 Rx d 0\n1.0 2 132 Rx d 0\n",
			frames: "1.000000 0 132#; 1.000000 1 132#; 1.000000 2 132#"},
		{name: "BusMaster relative", frames: "0.500000 0 132#; 0.750000 0 132#",
			log: "***BUSMASTER***\n***RELATIVE MODE***\n0:0:0:5000 Rx 1 0x132 s 0\n0:0:0:2500 Rx 1 0x132 s 0\n"},
		{name: "CANHacker 2", log: "@ TEXT @ 2 @\r14,687\t1\t0004\t20A\t1\t24\t00000000\t$\r",
			frames: "14.687000 0 20A#24"},
		{name: "CRTD in microseconds", log: "1500000 R11 132\n", frames: "1.500000 0 132#"},
	})
}

func TestTables(t *testing.T) {
	const frames = "1.000000 0 20A#1027; 1.010000 0 20A#11AB"
	runCases(t, []logCase{
		{name: "single blanks", log: "Time (s) CAN ID DLC Data\n1.00 20A 2 10 27\n1.01 20A 2 11 AB\n", frames: frames},
		{name: "bars", log: "| time_us | id | payload |\n| 1000000 | 20Ah | 10-27 |\n| 1010000 | 20Ah | 11-AB |\n",
			frames: frames},
		{name: "data that spills", log: "millis,id,dlc,data\n1000,20A,2,10,27\n1010,20A,2,11,AB\n", frames: frames},
		{name: "bytes from 0", log: "t,id,B0,B1,B2\n1.0,20A,10,27,\n1.01,20A,11,AB,--\n", frames: frames},
		{name: "row of units", log: "time,id,data\nms,,\n1000,20A,1027\n1010,20A,11AB\n", frames: frames},
		{name: "decimal by name", log: "time,ID (dec),data\n1.0,522,\"[16, 39]\"\n1.01,522,\"[17, 171]\"\n",
			frames: frames},
		{name: "ASAM's names", frames: frames,
			log: "TimestampEpoch;BusChannel;ID;IDE;DLC;DataLength;Dir;EDL;BRS;DataBytes\n" +
				"1.0;1;20A;0;2;2;0;0;0;1027\n1.01;1;20A;0;2;2;0;0;0;11AB\n"},
		{name: "dates", log: "time,id,data\n1970-01-01 00:00:01.000,20A,1027\n" +
			"1970-01-01T01:00:01.01+01:00,20A,11AB\n", frames: frames},
		{name: "unit guessed", log: "time,id,data\n1000,20A,1027\n1010,20A,11AB\n", frames: frames,
			warning: "milliseconds fit best"},
		{name: "unit from the date", log: "time,id,data\n1709647629000,20A,1027\n",
			frames: "1709647629.000000 0 20A#1027"},
		{name: "base unknown", log: "time,id,data\n1.5,132,AB\n", frames: "1.500000 0 132#AB", warning: "read as hex"},
		{name: "too large for hex", log: "time,id,data\n1.5,1025,AB\n", frames: "1.500000 0 401#AB",
			warning: "look decimal"},
		{name: "bytes by letter", log: "Time_s,Frame_ID,Data_Length,ByteA,ByteB\n1.0,20A,2,10,27\n1.01,20A,2,11,AB\n",
			frames: frames},
		{name: "full-width brackets", log: "Time （ms）,ID,Data\n1000.0,20A,1027\n1010.0,20A,11AB\n", frames: frames},
		{name: "CL loggers", log: "# Logger type: CL2000\nTimestamp;Type;ID;Data\n05T000001000;0;20a;1027\n" +
			"05T000001010;0;20a;11ab\n", frames: frames},
		{name: "length codes", log: "time,id,dlc,data\n1.5,20A,9,000102030405060708090A0B\n" +
			"1.6,20A,F,0001020304050607\n",
			frames: "1.500000 0 20A##0000102030405060708090A0B; 1.600000 0 20A#0001020304050607"},
		{name: "no times", log: "id,data\n20A,09\n", frames: "- 0 20A#09", warning: "no times"},
		{name: "extended by width", log: "time,id,data\n1.5,20A,09\n1.6,0000020A,09\n",
			frames: "1.500000 0 20A#09; 1.600000 0 0000020A#09"},
		{name: "SavvyCAN with no header", log: "1500,00000132,false,Rx,0,1,10,00,\n", frames: "0.001500 0 132#10"},
		{name: "SavvyCAN joined", log: strings.Repeat(savvyHeader+"1500,00000132,false,Rx,0,0\n", 2),
			frames: "0.001500 0 132#; 0.001500 0 132#"},
		{name: "SavvyCAN's cut FD", log: savvyHeader + "1500,00000132,false,Rx,0,12,01,02,03,04,05,06,07,08,\n",
			frames: "0.001500 0 132##00102030405060708", warning: "only the first 8"},
		{name: "SavvyCAN's empty byte", log: savvyHeader + "1500,00000132,false,Rx,0,0\n" +
			"1600,00000132,false,Rx,0,3,01,,03\n",
			frames: "0.001500 0 132#", skipped: "line 3: the data does not match"},
		{name: "SavvyCAN's rows run together", frames: "0.001500 0 132#", skipped: "more columns",
			log: savvyHeader + "1500,00000132,false,Rx,0,0\n" +
				"1600,00000132,false,Rx,0,0,00,00,00,00,00,00,00,00,1700,00000132,false,Rx,0,0\n"},
	})
}

func TestScanMyTeslaDistrustsOddLengths(t *testing.T) {
	const line, frame = "1321027000000000A00\n", "- 0 132#1027000000000A00"
	log := line + "1321027\n" + line + "132102\n7000000000A00\n" + line + line + line
	got, summary := readText(t, log)
	if brief(got) != strings.Repeat(frame+"; ", 4)+frame || summary.Skipped != 3 {
		t.Errorf("got %s, %+v", brief(got), summary)
	}
}

// A real capture with its times divided by 1000 must be found to count milliseconds, and no
// beginning of a real one may be, though loggers empty their buffers in bursts.
func TestSavvyCANInMilliseconds(t *testing.T) {
	for _, name := range []string{"tesla/vehicle-bus.csv", "tesla/controller-on-bench.csv", "kona/off-ready-off.csv",
		"bmw-i3/shut-down.csv"} {
		lines := strings.SplitAfter(string(readFile(t, reference.Path(t, "captures/"+name))), "\n")[:3000]
		var want time.Duration
		for n := 2; n < len(lines); n += 1 + n/4 {
			frames, summary := readText(t, strings.Join(lines[:n], ""))
			if want = frames[0].Time; len(summary.Warnings) > 0 {
				t.Errorf("%s, %d lines: %v", name, n, summary.Warnings)
			}
		}
		for i, line := range lines[1:] {
			comma := strings.IndexByte(line, ',')
			lines[1+i] = line[:comma-3] + line[comma:]
		}
		frames, summary := readText(t, strings.Join(lines, ""))
		if frames[0].Time != want.Truncate(time.Millisecond) ||
			!strings.Contains(fmt.Sprint(summary.Warnings), "milliseconds") {
			t.Errorf("%s in milliseconds starts at %v, want %v: %v", name, frames[0].Time, want, summary.Warnings)
		}
	}
}
