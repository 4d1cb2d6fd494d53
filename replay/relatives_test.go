package replay_test

import (
	"fmt"
	"strings"
	"testing"
)

const textEdit = `{\rtf1\ansi\ansicpg1252\cocoartf2822
\cocoatextscaling0{\fonttbl\f0\fswiss\fcharset0 Helvetica;}
{\*\expandedcolortbl;;}
\pard\tx720\partightenfactor0

\f0\fs24 \cf0 (1.00) RX0 132 [2] 10 27\
\
(1.01)\'a0RX0 20A [1] 09}`

func TestALogSavedAsRichText(t *testing.T) {
	const frames = "1.000000 0 132#1027; 1.010000 0 20A#09"
	runCases(t, []logCase{
		{name: "TextEdit", log: textEdit, frames: frames},
		{name: "WordPad", frames: frames,
			log: `{\rtf1\ansi{\fonttbl{\f0\fnil Calibri;}}` + "\r\n" + `{\*\generator Riched20}\pard\sl-240 ` +
				`Time\tab ID\tab Data\par` + "\r\n" + `1.00\tab 0x132\tab 10 {\b 27}\par 1.01\tab 0x20A\tab 09\par}` + "\x00"},
	})
}

func TestOVMSInItsOtherForms(t *testing.T) {
	runCases(t, []logCase{
		{name: "its console", frames: "1.500000 1 132#1027; 1.600000 0 20A#09",
			log: "\x1B[0;32mV (41) canlog-monitor: 1.500000 2R11 132 10 27\x1B[0m\n" +
				"V (42) canlog-monitor: 1.600000 1R11 20A 09\n"},
		{name: "lawicel, whose clock has only milliseconds", log: "t1322102703de\nt20a1090000\nt20a109000a\n",
			frames: "0.990000 0 132#1027; 1.000000 0 20A#09; 1.010000 0 20A#09", warning: "names no bus"},
		{name: "lawicel with no times", log: "t13221027\rt20A109\r", frames: "- 0 132#1027; - 0 20A#09",
			warning: "no times"},
		{name: "lawicel that lost bytes", log: "t132210270001\nt13220002\n", frames: "0.001000 0 132#1027",
			skipped: "line 2: the time"},
	})
}

func TestBusesUnderAnyNameStayApart(t *testing.T) {
	table := func(name, first, second string) string {
		return fmt.Sprintf("Time,%s,ID,Data\n1.5,%s,20A,09\n1.6,%s,20A,0A\n", name, first, second)
	}
	const apart, together = "1.500000 0 20A#09; 1.600000 1 20A#0A", "1.500000 0 20A#09; 1.600000 0 20A#0A"
	runCases(t, []logCase{
		{name: "by a part of the name", log: table("Bus Nr.", "0", "1"), frames: apart},
		{name: "CAN", log: table("CAN", "0", "1"), frames: apart},
		{name: "Chinese", log: table("第几路CAN", "0", "1"), frames: apart},
		{name: "by the cells", log: table("Source", "PT-CAN", "K-CAN"), frames: apart},
		{name: "under a row of units", log: "Time,Source,ID,Data\n(s),,(hex),\n1.5,CAN0,20A,09\n1.6,CAN1,20A,0A\n",
			frames: apart},
		{name: "senders are no buses", log: table("Source", "BMS", "VCU"), frames: together},
		{name: "nor is a load", log: table("Bus load", "31", "32"), frames: together},
		{name: "one bus stays bus 0", log: table("CAN", "1", "1"), frames: together},
	})
}

func TestCANalystsRelatives(t *testing.T) {
	runCases(t, []logCase{
		{name: "tenths of a millisecond set apart", frames: "1.250300 0 132#0A27",
			log: "序号,传输方向,时间戳,ID,帧格式,帧类型,长度,数据,\n0,接收,00:00:01.250.3,0x00000132,标准帧,数据帧,0x02,0A 27 ,\n"},
		{name: "short names", frames: "1.000000 0 00000132#1027",
			log: "序号,传输方向,时间标识,帧ID,格式,类型,DLC,数据\n0,接收,0x00002710,0x00000132,数据帧,扩展帧,0x02,10 27\n"},
		{name: "hex times under another header", frames: "1.000000 0 132#0A27", warning: "0.1 ms",
			log: "Time Stamp,Frame ID,Frame Type,Data\n0x00002710,0x132,Standard frame,0A 27\n"},
		{name: "an x after a blank", log: "时间标识,帧ID,数据\n1.5,0x132 x,0A 27\n", frames: "1.500000 0 00000132#0A27"},
	})
}

func TestVehicleSpyWithSignals(t *testing.T) {
	runCases(t, []logCase{{
		name: "under the header of another network", frames: "1.500000 0 132#1027",
		log: "Line,Abs Time(Sec),Rel Time (Sec),Status,Er,Tx,Description,Network,Node,PT,Trgt,Src," +
			"B1,B2,B3,B4,B5,B6,B7,B8,Value,Trigger,Signals\n" +
			"1,1.5,0,0,F,F,Pack,HS CAN,BMS,132,F,F,10,27,,,,,,,,,Volts,360.5 V,Amps,10.5 A\n",
	}})
}

func TestPiecesWithNoHeader(t *testing.T) {
	var sketch, frames []string
	for i := range 10 {
		sketch = append(sketch, fmt.Sprintf("%d  59%d  2  9C 1 \n", 1000+10*i, i))
		frames = append(frames, fmt.Sprintf("1.0%d0000 0 59%d#9C01", i, i))
	}
	runCases(t, []logCase{
		{name: "a sketch's ids with no letter", log: strings.Join(sketch, ""), frames: strings.Join(frames, "; "),
			warning: `start it with a line such as "Time  ID  Len  Data"`},
		{name: "Microchip in decimal", log: "1,5;RX;306;2;16;200;;;;;;;\n", frames: "1.500000 0 132#10C8"},
		{name: "CanKing", log: " 1    00000132 X       2  0A  27          1.500000 R\n", frames: "1.500000 1 00000132#0A27"},
	})
}

func TestAnELM327sPrompt(t *testing.T) {
	runCases(t, []logCase{
		{name: "an answer right after it", log: "ELM327 v1.5\n>7EC 02 50 03\n>0100\n7E8 02 41 00\n",
			frames: "- 0 7EC#025003; - 0 7E8#024100", warning: "no times"},
		{name: "a request on the next line", log: ">ATH1\nOK\n>\n02 10 03 00 00 00 00 00\n7EC 02 50 03\n",
			frames: "- 0 7EC#025003", skipped: "probably a request", warning: "no times"},
	})
}

// Wherever a capture begins, the frames of its whole lines are the same.
func TestALogThatStartsInMidLine(t *testing.T) {
	for _, lines := range [][2]string{
		{"(1.00) RX0 2EE [2] FC 00\n", "booting\n(1.01) RX0 E9 [1] 0A\n(1.02) TX1 132 [1] 0A\n"},
		{"(1.000000) can0 2EE#FC00\n", "(1.010000) can0 132#0A\n"},
		{" (1.000000)  can0  2EE   [2]  FC 00\n", " (1.010000)  can0  132   [1]  0A\n"},
		{"  can0  2EE   [2]  FC 00\n", "  can0  132   [1]  0A\n"},
	} {
		want, whole := readText(t, lines[1])
		for cut := len("  c"); cut < len(lines[0])-1; cut++ {
			got, summary := readText(t, lines[0][cut:]+lines[1])
			if brief(got) != brief(want) || summary.Format != whole.Format {
				t.Errorf("from %q: got %s as %s", lines[0][cut:], brief(got), summary.Format)
			}
		}
	}
}

func TestBatteryEmulatorWithItsTimesTakenOut(t *testing.T) {
	runCases(t, []logCase{
		{name: "all", log: "RX0 150 [1] 23\nTX1 E9 [1] B0\n", frames: "- 0 150#23; - 0 0E9#B0 sent", warning: "no times"},
		{name: "one", log: "(1.00) RX0 150 [1] 23\nRX0 E9 [1] B0\n", frames: "1.000000 0 150#23", skipped: "the time"},
	})
}
