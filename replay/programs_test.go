package replay_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/simplifiedchinese"
)

// The frames that most of the samples from other programs hold.
var five = []string{
	"0.000000 0 132#048D0F00FF0F0000", "0.010000 0 20A#F61509822001", "0.020000 0 212#0004660C02000002",
	"0.031000 0 18FF50E5#0E1000140000", "1.250000 0 132#058D0F00FF0F0000",
}

func TestLogsAsOtherProgramsWriteThem(t *testing.T) {
	padded := replacing("22001", "220010000", "140000", "1400000000")
	for name, want := range map[string][]string{
		"vehicle-spy.csv": {five[0], "0.005000 1 132#0000000000000000", "0.015000 0 132#058D0F00FF0F0000"},
		"savvycan-stale-rows.csv": {"0.000000 0 132#008D", "0.010000 0 132#018D",
			"0.010000 0 132#028D", "1.010000 0 132#038D", "2.010000 0 132#048D", "3.010000 0 132#058D"},
		"canedge-fd.asc": {"0.000000 0 123##00102030405060708090A0B0C",
			"0.001000 0 123##0000102030405060708090A0B0C0D0E0F"},
		"cabana.csv": {padded(strings.Join(five, "; "))},

		"emulator-capitals.txt": five, "cl2000.txt": five, "canalyst.csv": five, "canking.txt": five, "gvret.txt": five,
		"memorator.txt": five[:3], "pp2can.log": five[:3], "microchip.log": five[:3],
	} {
		frames, _ := readText(t, sample(t, name))
		for i := len(frames) - 1; i >= 0; i-- {
			frames[i].Time -= frames[0].Time
		}
		if got := brief(frames); got != strings.Join(want, "; ") {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
	}
}

func TestNetworksStayApart(t *testing.T) {
	const start = "Line,Abs Time(Sec),Rel Time (Sec),Status,Er,Tx,Description,Network,Node,"
	const bytes = "B1,B2,B3,B4,B5,B6,B7,B8,Value\n"
	const title = "Network Description,Hardware,Network,Protocol,Baud Rate\n" +
		"Seats,Default,LIN2,LIN,19200\nLINK,Default,HS CAN2,CAN,500000\n\n" +
		start + "ID,Cycle,Ch,B1-256,Dyn\n" + start + "PT,Trgt,Src," + bytes + start + "Arb ID,Remote/EDL-BRS-ESI,Xtd," + bytes
	runCases(t, []logCase{
		{name: "Vehicle Spy", warning: "such as LIN, were left out: 1", log: title +
			"1,1.0,0,0,F,T,a,LINK,,132,F,T,10,27,,,,,,,\n" +
			"2,1.1,0,0,F,F,a,Seats,,22,F,F,01,,,,,,,,\n" +
			"3,1.2,0,0,F,F,a,MS CAN,,132,T,F,,,,,,,,,\n" +
			"4,1.3,0,0,T,F,CAN Bus Event,MS CAN,,CAN Rx/Tx REGS - TEC: 0 - REC: 1,,,,,,,,,,,\n" +
			"5,1.4,0,0,F,F,a,LINK,,x18FF50E5,1-1-0,T,00 01 02 03 04 05 06 07 08 09 0A 0B,,,,,,,,\n",
			frames: "1.000000 0 00000132#1027 sent; 1.200000 1 132#R; 1.300000 1 20000080#0000000000000000; " +
				"1.400000 0 18FF50E5##1000102030405060708090A0B"},
		{name: "a name and a number", log: "time,bus,id,data\n1.5,Body,20A,09\n1.6,0,20A,09\n",
			frames: "1.500000 0 20A#09; 1.600000 1 20A#09"},
		{name: "a column of protocols", log: "time,protocol,id,data\n1.5,CAN,20A,09\n1.6,LIN,2A,09\n",
			frames: "1.500000 0 20A#09", warning: "left out: 1"},
	})
}

func TestAClassicFrameStaysClassic(t *testing.T) {
	runCases(t, []logCase{
		{name: "capitals before small letters", log: "(1.000) RX0 132 [1] 10\n(1.001) rx0 132 [1] 10\n",
			frames: "1.000000 0 132##010; 1.001000 0 132#10"},
		{name: "ASC with a high length code", log: "1.0 1 132 Rx d 9 01 02 03 04 05 06 07 08 Length = 1\n",
			frames: "1.000000 0 132#0102030405060708"},
		{name: "a table with a byte too many", log: "time,id,data\n1.5,20A,09\n1.6,20A,01 02 03 04 05 06 07 08 09\n",
			frames: "1.500000 0 20A#09", skipped: "line 3"},
	})
}

func TestKvasersPrograms(t *testing.T) {
	const canKing = "Chn Identifier Flg   DLC  D0...1...2...3...4...5...6..D7       Time     Dir\n"
	const memorator = "Format of data field: HEX\nFormat of id field:   DEC\n" +
		"        Time Chan   Identifier Flags        DLC  Data                           Counter\n=========\n"
	runCases(t, []logCase{
		{name: "CanKing", log: canKing +
			" 0    00000132 X       1  1A     1.000000 T\n 1    00000132 R       2     1.100000 R\n" +
			" 0    00000000            ErrorFrame     1.200000 R\n 0    00000132 FB      0    1.300000 R\n",
			frames: "1.000000 0 00000132#1A sent; 1.100000 1 132#R2; 1.200000 0 20000080#0000000000000000; " +
				"1.300000 0 132##1"},
		{name: "CanKing in decimal", log: canKing + " 0    000000306       2  16 255     1.000000 R\n",
			frames: "1.000000 0 132#10FF"},
		{name: "Memorator", log: memorator +
			"0.9  Trigger (type=0x1, active=0x00, pre-trigger=0, post-trigger=-1)\nDateTime:3/5/2024 14:07:59\n" +
			"1.0  2   306x   Rx         #  1  10     1\n1.1  1   306    TxRq          1  10     2\n" +
			"1.2  1   306    Tx       R    2  RTR    3\n1.3  1  ErrorFrame    Rx       ERROR FRAME    4\n" +
			"1.4  1   306    Rx    FB      9  00 01 02 03 04 05 06 07 08 09 0A 0B    5\n",
			frames: "1.000000 1 00000132#10 lost 1; 1.200000 0 132#R2 sent; 1.300000 0 20000080#0000000000000000; " +
				"1.400000 0 132##1000102030405060708090A0B"},
	})
}

func TestCANalyst(t *testing.T) {
	const chinese = "序号,系统时间,时间标识,CAN通道,传输方向,ID号,帧类型,帧格式,长度,数据\n" +
		`0,="00:00:09.000",无,ch1,发送,0x0132,数据帧,标准帧,0x01,x| 09` + "\n" +
		`1,="00:00:09.000",0x2710,ch2,接收,0x0132,数据帧,扩展帧,0x02,x| 10 27` + "\n" +
		`2,="00:00:09.000",0x2774,ch1,接收,0x0132,远程帧,标准帧,0x02,` + "\n"
	const frames = "1.000000 0 132#09 sent; 1.000000 1 00000132#1027; 1.010000 0 132#R2"
	inGBK := encoded(simplifiedchinese.GBK)
	runCases(t, []logCase{
		{name: "UTF-8", log: chinese, frames: frames},
		{name: "GBK", log: inGBK(chinese), frames: frames},
		{name: "no clock in the adapter", log: inGBK(replacing("0x2710", "无", "0x2774", "无")(chinese)),
			frames: replacing("1.000000", "9.000000", "1.010000", "9.000000")(frames)},
		{name: "FD edition", frames: "385.624895 0 027##101",
			log: inGBK("序号,系统时间,时间标识,CAN通道,ID号,帧类型,帧格式,CAN类型,长度,数据\n" +
				`1,="17:54:13.761949,385.624895,ch1,0x27,数据帧,标准帧,CANFD加速,1,x| 01` + "\n")},
		{name: "CANTest", frames: "1.123000 0 18DB33F1#02 sent",
			log: inGBK("序号,传输方向,时间标识,名称,帧ID(靠右对齐),帧格式,帧类型,数据长度,数据(HEX)\n" +
				"0,发送,00:00:01:123,,0x18db33f1,数据帧,扩展帧,1,02\n")},
	})
}

func TestCLLoggersTimeFormats(t *testing.T) {
	log := func(format, first, second string) string {
		return "# Time format: " + format + "\nTimestamp;Lost;Type;ID;Length;Data\n" +
			first + ";0;9;132;1;10\n" + second + ";1;0;132;1;10\n"
	}
	frames := func(first, second string) string {
		return first + " 0 00000132#10 sent; " + second + " 0 132#10 lost 1"
	}
	runCases(t, []logCase{
		{name: "0", log: log("0", "990", "010"), frames: frames("0.990000", "1.010000"), warning: "every 1s"},
		{name: "1", log: log("1", "59990", "00010"), frames: frames("59.990000", "60.010000"), warning: "every 1m"},
		{name: "2", log: log("2", "59:59.990", "00:00.010"), frames: frames("3599.990000", "3600.010000"), warning: "wraps"},
		{name: "3", log: log("3", "235959990", "10"), frames: frames("86399.990000", "86400.010000"), warning: "wraps"},
		{name: "5", log: log("5", "0305T000001000", "0305T000002000"), frames: frames("1.000000", "2.000000")},
		{name: "6", log: log("6", "2000/01/01 23.59.59,990", "2000/01/02 00.00.00,010"),
			frames: frames("946771199.990000", "946771200.010000")},
	})
}

func TestTablesWithNoHeader(t *testing.T) {
	runCases(t, []logCase{
		{name: "Microchip in seconds", log: "505.7052;RX;0x464;1;0x01;;;;;;\n505.7063;TX;0x65x;0;;;;\n",
			frames: "505.705200 0 464#01; 505.706300 0 00000065# sent"},
		{name: "GVRET's text wraps", log: "4294967000 - 132 X 1 1 10\n100 - 20 S 0 0\n", warning: "wraps",
			frames: "4294.967000 1 00000132#10; 4294.967396 0 020#"},
		{name: "PP2CAN in decimal", warning: "wraps", log: "CAN speed 1: 500k Id format: DEC | Data format: DEC\n" +
			">\t0\t23:59:59.990:0.00\tSt\t306\t0\t1\t16\t\t\t\t\t\t\t\tp:1\n" +
			">\t1\t00:00:00.010:0.00\tExt\t1599-217317\t1\t1\t\t\t\t\t\t\t\t\tp:2\n",
			frames: "86399.990000 0 132#10; 86400.010000 1 18FF50E5#R1"},
		{name: "a sketch's print", log: "10  55D  2  35 A6\n11  50  1  0\n20  55D  2  35 A6\n21  50  1  9\n", warning: "milli",
			frames: "0.010000 0 55D#35A6; 0.011000 0 050#00; 0.020000 0 55D#35A6; 0.021000 0 050#09"},
		{name: "Cabana's own", log: "time,addr,bus,data\n15.460,0x132,1,0x1027\n", frames: "15.460000 1 132#1027"},
		{name: "negative times with no sign", warning: "shifted", frames: "0.000000 0 132#; 1.000000 0 132#",
			log: savvyHeader + "18445044073709551616,00000132,false,Rx,0,0\n18445044073710551616,00000132,false,Rx,0,0\n"},
	})
}

func TestELM327(t *testing.T) {
	const start, untimed = ">ATH1\nOK\n>ATMA\n", "no times"
	runCases(t, []logCase{
		{name: "from the middle", log: "20A 09 36\n212 RTR\n", frames: "- 0 20A#0936; - 0 212#R", warning: untimed},
		{name: "lengths shown", log: start + "132 2 10 27\n18 FF 50 E5 1 0E\n20A 2 09\n", warning: untimed,
			frames: "- 0 132#1027; - 0 18FF50E5#0E", skipped: "does not match the length"},
		{name: "no blanks", log: ">AT S0\nOK\n" + start + "132102700FF00\n18FF50E50E10\n132102700FF0\n", warning: untimed,
			frames: "- 0 132#102700FF00; - 0 18FF50E5#0E10", skipped: "probably cut"},
		{name: "full buffer", log: start + "132 10 27\n132 10\nBUFFER FULL\n>ATMA\n132 10 27\n", warning: untimed,
			frames: "- 0 132#1027; - 0 132#1027 lost 1", skipped: "probably cut"},
		{name: "errors", log: start + "132 10 27 <DATA ERROR\n20A 09 <RX ERROR\n", warning: "ATCAF0",
			frames: "- 0 132#1027", skipped: "RX ERROR"},
		{name: "a terminal's times", log: "00:00:01.000 >ATMA\n[00:00:01.500] 132 10 27\n", frames: "1.500000 0 132#1027"},
	})
	_, _, err := tryAll(strings.NewReader(">ATZ\nELM327 v1.5\n>ATMA\n04 8D 0F 00 FF 0F 00 00\n"))
	if err == nil || !strings.Contains(err.Error(), "ATH1") {
		t.Errorf("a capture with no ids gives %v", err)
	}
}

func TestScanMyTeslaWithHalfItsLinesBroken(t *testing.T) {
	const line, rounds = "1321027001000000A00\n", 20
	for name, broken := range map[string]string{
		"cut in a byte": "132102\n", "cut between bytes": "1321027\n", "run together": line[:9] + line,
		"cut in two": "13210270\n01000000A00\n", "words": "BUFFER FULL\n",
	} {
		got, summary := readText(t, strings.Repeat(broken+line, rounds))
		want := strings.Repeat("; - 0 132#1027001000000A00", rounds)[2:]
		if brief(got) != want || summary.Skipped != rounds*strings.Count(broken, "\n") {
			t.Errorf("%s: got %s, %+v", name, brief(got), summary)
		}
	}
}
